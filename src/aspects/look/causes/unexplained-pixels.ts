import { contentHash } from '../../../base/hash.js';
import type { Pair } from '../../../base/sides.js';
import type { Box, DrawnNode } from '../../../browser/page-capture.js';
import type { Subject } from '../../../compare/subject.js';
import type { Cause } from '../aligned-pages.js';
import { grown, type OtherPixels, within } from '../pixel-diff.js';

/** `places` are the after nodes' boxes as they were when the pixels were compared. */
export function unexplainedCause(
  found: OtherPixels[],
  sizes: Pair<number[]>,
  nodes: DrawnNode[],
  places: Box[],
): Cause {
  const holderOf = (box: Box): number =>
    nodes.findLastIndex(({ name }, at) => name !== '#text' && within(box, grown(places[at], 1))?.join() === box.join());
  const boxes = found.map(({ box: [x, y, width, height] }): Box => {
    const at = holderOf([x, y, 1, 1]);
    const [right, down] = [0, 1].map((axis) => (at < 0 ? 0 : nodes[at].box[axis] - places[at][axis]));
    return [x + right, y + down, width, height];
  });
  const summary = 'It looks otherwise, for no cause that was found';
  const [first] = found;
  const print = contentHash(found.map((one) => one.print).join()).slice(0, 8);
  const values = first
    ? { before: null, after: `${first.box[2]}×${first.box[3]} other pixels (${print})` }
    : { before: `a page of ${sizes.before.join('×')}`, after: `a page of ${sizes.after.join('×')}` };
  const selector = first && nodes[holderOf(first.box)]?.label;
  const subject: Subject = { type: 'drawn-element', ...(selector && { selector }) };
  return { edit: { kind: 'look', subject, summary, ...values }, before: boxes, after: boxes };
}
