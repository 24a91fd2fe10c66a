// Tells which visual changes are a mere part of a new design. Scripts and CSS can also add, hide or strike out words.

import { groupBy } from '../../../base/group-by.js';
import { splitIntoWords } from '../../../compare/drawn-edit-sources.js';
import type { LocatedChange } from '../../../groups/change-with-locations.js';

/** An image's name and hash, and the attributes of a drawn SVG shape. */
const NO_WORDS = /\S+ \((?:image \w+|missing)[^)]*\)|[\w:-]+="[^"]*"?/g;

function readWords({ change }: LocatedChange, side: 'before' | 'after'): string[] {
  const { kind, subject, summary } = change;
  const value = change[side] ?? '';
  if (kind !== 'look') return /^(?:text|added|removed)$/.test(kind) ? splitIntoWords(value) : [];
  const isContent = subject.type === 'drawn-element' && !summary && value !== subject.selector;
  return isContent ? splitIntoWords(value.replace(NO_WORDS, ' ')) : [];
}

/**
 * Gives a test of whether the words that a visual change adds or removes are known otherwise: the page draws them
 * elsewhere, or its markup adds or removes them too.
 */
function createDrawnWordsTest(members: LocatedChange[]): (look: LocatedChange) => boolean {
  const byPath = groupBy(
    members.flatMap((member) => member.paths.map((path) => ({ path, member }))),
    ({ path }) => path,
  );
  const known = new Map<string, Set<string>>();
  const listKnownWords = (path: string, side: 'before' | 'after'): Set<string> => {
    const otherSide = side === 'before' ? 'after' : 'before';
    const words =
      known.get(side + path) ??
      new Set(
        byPath.get(path)?.flatMap(({ member }) => {
          if (member.change.kind === 'look') return readWords(member, otherSide);
          // A long value is cut, but what the page lost and gained is noted in full.
          const noted = member.locations.flatMap(
            ({ redesign }) => redesign?.[side === 'before' ? 'lost' : 'gained'] ?? [],
          );
          return [
            ...noted.flatMap(splitIntoWords),
            ...readWords(member, side),
            ...(member.isDrawn ? readWords(member, otherSide) : []),
          ];
        }),
      );
    known.set(side + path, words);
    return words;
  };
  return (look) =>
    look.paths.every((path) =>
      (['before', 'after'] as const).every((side) =>
        readWords(look, side).every((word) => listKnownWords(path, side).has(word)),
      ),
    );
}

function hidesOrStrikes({ change: { subject, after, effect } }: LocatedChange): boolean {
  const properties = 'properties' in subject ? subject.properties : 'property' in subject ? [subject.property] : [];
  const styles = [
    `${properties.join()}: ${after}`,
    ...(effect?.values ?? []).map(([name, , now]) => `${name}: ${now}`),
  ];
  return styles.some((style) => /display: none|visibility: hidden|line-through/.test(style));
}

/** Styles, pixels, and content whose words are known otherwise are design. Damage and images are not. */
export function createDesignTest(members: LocatedChange[]): (member: LocatedChange) => boolean {
  const areWordsKnown = createDrawnWordsTest(members);
  return (member) => {
    const { kind, subject } = member.change;
    if (kind !== 'look' || hidesOrStrikes(member)) return false;
    if (subject.type === 'drawn-element') return areWordsKnown(member);
    return subject.type === 'computed-style' || subject.type === 'css-rule';
  };
}
