import { withoutQuery } from '../base/url-paths.js';
import { findSwappedWords } from '../compare/removed-and-added-words.js';
import type { LocatedChange } from './change-with-locations.js';
import { findKeyValue } from './detect-amounts-and-addresses.js';
import { parseReplacements } from './split-change-into-replacements.js';

/** An amount is never taken for a replacement. */
const mayBeAmount = (located: LocatedChange): boolean =>
  findKeyValue(located) === 'amount' || !parseReplacements(located);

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
      // A fee in a script may go from 15.18 to 15.20 just as the version in the page does.
      if (!first || (findKeyValue(located) === 'amount' && !mayBeAmount(first))) continue;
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
