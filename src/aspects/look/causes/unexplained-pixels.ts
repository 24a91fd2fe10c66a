import { contentHash } from '../../../base/hash.js';
import type { Pair } from '../../../base/sides.js';
import type { Box, DrawnNode } from '../../../browser/drawn-page-types.js';
import type { ChangeSubject } from '../../../compare/change-subject-types-and-labels.js';
import type { VisualCause } from '../aligned-pages.js';
import { clipBox, growBox, type PixelDifference } from '../pixel-diff.js';

/** For differing pixels that nothing explains. `screenshotBoxes` are the after nodes' boxes in the screenshot. */
export function createUnexplainedCause(
  found: PixelDifference[],
  sizes: Pair<number[]>,
  nodes: DrawnNode[],
  screenshotBoxes: Box[],
): VisualCause {
  const findEnclosingNode = (box: Box): number =>
    nodes.findLastIndex(
      ({ name }, at) => name !== '#text' && clipBox(box, growBox(screenshotBoxes[at], 1))?.join() === box.join(),
    );
  const boxes = found.map(({ box: [x, y, width, height] }): Box => {
    const at = findEnclosingNode([x, y, 1, 1]);
    const [right, down] = [0, 1].map((axis) => (at < 0 ? 0 : nodes[at].box[axis] - screenshotBoxes[at][axis]));
    return [x + right, y + down, width, height];
  });
  const summary = 'It looks otherwise, for no cause that was found';
  const [first] = found;
  const fingerprint = contentHash(found.map((difference) => difference.fingerprint).join()).slice(0, 8);
  const values = first
    ? { before: null, after: `${first.box[2]}×${first.box[3]} other pixels (${fingerprint})` }
    : { before: `a page of ${sizes.before.join('×')}`, after: `a page of ${sizes.after.join('×')}` };
  const selector = first && nodes[findEnclosingNode(first.box)]?.label;
  const subject: ChangeSubject = { type: 'drawn-element', ...(selector && { selector }) };
  return { edit: { kind: 'look', subject, summary, ...values }, before: boxes, after: boxes };
}
