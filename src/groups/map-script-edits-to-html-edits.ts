import { withoutQuery } from '../base/url-paths.js';
import { findSwappedWords } from '../compare/removed-and-added-words.js';
import type { LocatedChange } from './change-with-locations.js';

/** `/guide/soil` for `/guide/soil.html`, `/guide/soil/` and `/guide/soil.txt?_rsc=1`. */
const toStem = (path: string): string => withoutQuery(path).replace(/(?:\/index)?\.\w+$|\/$/, '');

/** The pages that load the changed file, and the page whose data it is: routers prefetch that on other pages. */
function listRelatedStems({ change: { file }, paths }: LocatedChange): string[] {
  const owners = file ? [toStem(file), toStem(withoutQuery(file).replace(/[^/]*$/, ''))] : [];
  return [...paths.map(toStem), ...owners];
}

/** Maps each change in a script or its data that only repeats an edit of a page's HTML to that HTML change. */
export function findScriptRepeats(changes: LocatedChange[]): Map<LocatedChange, LocatedChange> {
  const originals = new Map<LocatedChange, LocatedChange>();
  const scriptChanges = changes.filter(({ change }) => change.swapped);
  if (scriptChanges.length === 0) return originals;
  const stems = new Set(scriptChanges.flatMap(listRelatedStems));
  const sources = new Map<string, { located: LocatedChange; words: Set<string> }[]>();
  for (const located of changes) {
    const { kind, before, after, swapped } = located.change;
    if (swapped || !/^(?:text|attribute|added|removed)$/.test(kind) || located.hasEverywhere('script')) continue;
    const sharedPaths = located.paths.map(toStem).filter((stem) => stems.has(stem));
    const words = new Set(sharedPaths.length > 0 ? toDiffTokens(findSwappedWords(before ?? '', after ?? '')) : []);
    for (const path of sharedPaths) sources.set(path, [...(sources.get(path) ?? []), { located, words }]);
  }
  for (const located of scriptChanges) {
    const words = toDiffTokens(located.change.swapped);
    for (const path of listRelatedStems(located)) {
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
