import { bothSides } from '../base/sides.js';
import type { Edit } from './change.js';
import { collectChanges } from './collect-changes.js';
import type { PageDifference } from './compare-pages.js';
import { diffLines } from './line-diff.js';

/** Puts edits that lie outside a page's text before those within it. */
export function withEdits(own: PageDifference | undefined, edits: Edit[]): PageDifference | undefined {
  if (edits.length === 0) return own;
  const nothing = bothSides(() => '');
  const { changes, spots } = collectChanges(edits, nothing);
  return {
    ...(own ?? { diff: diffLines(nothing, false), isHtml: false, passages: {} }),
    changes: [...changes, ...(own?.changes ?? [])],
    spots: [...spots, ...(own?.spots ?? [])],
  };
}
