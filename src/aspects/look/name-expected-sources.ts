// Says which edit of the markup or of a file would explain a visual change, so that the two become one change.

import type { Edit } from '../../compare/change.js';
import { type ExpectedSource, splitIntoWords } from '../../compare/drawn-edit-sources.js';
import type { Observer } from '../aspect.js';

/** An image's hash after its name, and what a browser says of a field though the markup does not. */
const NOT_IN_MARKUP = /\S*\/(?=\S+ \((?:image \w+|missing))| \((?:image \w+|missing)[^)]*\)|\b(?:text|textarea)\b/g;

const readImageHash = (content: string | null): string | undefined => /^image (\w+)$/.exec(content ?? '')?.[1];

function expectSource(edit: Edit): ExpectedSource | undefined {
  const { kind, subject, before, after, summary } = edit;
  // Damage and a class that lost its rule are findings in their own right, as is the effect of an edited stylesheet.
  if (kind !== 'look' || edit.spot?.lostClass || edit.effect?.declarations.length) return undefined;
  if (subject.type === 'file')
    return /^(?:image |missing)/.test(after ?? '')
      ? { type: 'image', file: subject.name, before: readImageHash(before), after: readImageHash(after) }
      : undefined;
  if (summary || !('selector' in subject) || !subject.selector || subject.selector.includes('::')) return undefined;
  const [tag, ...classes] = subject.selector.split('.');
  if (subject.type === 'computed-style') {
    const properties = subject.properties.map((name) => name.split('-')[0]);
    return { type: 'restyled', tag, classes, properties, value: after ?? '' };
  }
  if (subject.type !== 'drawn-element') return undefined;
  if (before !== null && after !== null) return { type: 'text', tag, before, after };
  const content = before ?? after ?? '';
  const words = content === subject.selector ? [] : splitIntoWords(content.replace(NOT_IN_MARKUP, ' '));
  return { type: before === null ? 'added' : 'removed', tag, words };
}

export const withExpectedSources = (observer: Observer): Observer => ({
  tallies: () => observer.tallies(),
  async observe(path, pages) {
    const observation = await observer.observe(path, pages);
    return {
      ...observation,
      edits: observation.edits.map((edit) => ({ ...edit, expectedSource: expectSource(edit) })),
    };
  },
});
