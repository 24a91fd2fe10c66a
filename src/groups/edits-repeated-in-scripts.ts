import { findSwappedWords } from '../compare/removed-and-added-words.js';
import type { LocatedChange } from './located-change.js';

/** Maps each change in a script or its data that only repeats an edit of the same page's HTML to that HTML change. */
export function findScriptRepeats(changes: LocatedChange[]): Map<LocatedChange, LocatedChange> {
  const originals = new Map<LocatedChange, LocatedChange>();
  const scriptChanges = changes.filter(({ change }) => change.swapped);
  if (scriptChanges.length === 0) return originals;
  const paths = new Set(scriptChanges.flatMap(({ paths }) => paths));
  const sources = new Map<string, { located: LocatedChange; words: Set<string> }[]>();
  for (const located of changes) {
    const { kind, before, after, swapped } = located.change;
    if (swapped || !/^(?:text|attribute|added|removed)$/.test(kind) || located.hasEverywhere('script')) continue;
    const sharedPaths = located.paths.filter((path) => paths.has(path));
    const words = new Set(sharedPaths.length > 0 ? toDiffTokens(findSwappedWords(before ?? '', after ?? '')) : []);
    for (const path of sharedPaths) sources.set(path, [...(sources.get(path) ?? []), { located, words }]);
  }
  for (const located of scriptChanges) {
    const words = toDiffTokens(located.change.swapped);
    for (const path of located.paths) {
      const findSource = (word: string) => sources.get(path)?.find((candidate) => candidate.words.has(word))?.located;
      const first = words.every(findSource) && findSource(words[0]);
      if (!first) continue;
      originals.set(located, first);
      break;
    }
  }
  return originals;
}

const toDiffTokens = ([removed, added]: string[][] = [[], []]): string[] => [
  ...removed.map((word) => `-${word}`),
  ...added.map((word) => `+${word}`),
];
