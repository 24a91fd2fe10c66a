import { bothSides } from '../base/sides.js';
import type { Edit } from './change.js';
import type { PageDifference } from './compare-pages.js';
import { diffLines } from './line-diff.js';
import { mergeDrawnEdits } from './merge-drawn-edits-into-sources.js';
import { collectChanges } from './merge-edits-into-changes.js';

/**
 * Adds edits from outside a page's text, such as a changed header, in front of the page's own changes. A drawn edit
 * that one of those changes covers merges into that change.
 */
export function prependEdits(difference: PageDifference | undefined, edits: Edit[]): PageDifference | undefined {
  if (edits.length === 0) return difference;
  const emptyTexts = bothSides(() => '');
  const own = mergeDrawnEdits(difference ?? { changes: [], spots: [] }, edits);
  const { changes, spots } = collectChanges(own.rest, emptyTexts);
  return {
    ...(difference ?? { diff: diffLines(emptyTexts, false), isHtml: false, passages: {} }),
    changes: [...changes, ...own.changes],
    spots: [...spots, ...own.spots],
  };
}
