import { withoutGenerated } from '../assets/names/generated.js';
import { bothSides, SIDES, type SideName } from '../base/sides.js';
import { swappedWords } from '../compare/swapped-words.js';
import type { DrawnNode } from './capture.js';
import { type Cause, causeAt, type DrawnPair } from './drawn-pair.js';

/** They show although they hold no words. */
const DRAWS_ITSELF =
  /^(?:img|svg|canvas|video|iframe|object|input|select|textarea|button|progress|meter|hr|br|li|tr|td|th|::.*|path|circle|rect|line|polygon|polyline|ellipse|use)$/;
const BOX_PROPERTY =
  /^(?:background-(?:color|image)|(?:margin|padding)-\w+|border-\w+-style|height|box-shadow|transform|translate|opacity|filter)$/;
const NOTHING = /^(?:0(?:px)?|none|auto|1|rgba\(0, 0, 0, 0\))$/;

/** Edited words, images and fields, and what has come or gone. */
export function contentCauses(drawn: DrawnPair): Cause[] {
  const causes: Cause[] = [];
  for (const nodes of drawn.pairs()) {
    const { before, after } = nodes;
    if (before.isHidden || after.isHidden) continue;
    if (before.name === '#text' && before.text !== after.text) causes.push(textCause(drawn, before, after));
    if (before.state !== after.state)
      causes.push(
        causeAt(
          {
            where: after.label,
            context: withoutGenerated(after.label),
            before: before.state || null,
            after: after.state || null,
          },
          nodes,
        ),
      );
    const files = bothSides((side) => drawn.files[side](nodes[side].source ?? ''));
    if (files.before.content !== files.after.content)
      causes.push(
        causeAt(
          {
            where: files.after.name || after.label,
            context: '',
            summary: 'An image looks otherwise',
            before: files.before.content,
            after: files.after.content,
          },
          nodes,
        ),
      );
  }
  return [...causes, ...SIDES.flatMap((side) => loneCauses(drawn, side))];
}

function textCause(drawn: DrawnPair, before: DrawnNode, after: DrawnNode): Cause {
  const where = drawn.parentOf('after', after)?.label ?? '';
  const swapped = swappedWords(before.text, after.text);
  return causeAt(
    { where, context: withoutGenerated(where), before: before.text, after: after.text, swapped },
    { before, after },
  );
}

/** Each outermost node that only one side has. A wrapper that draws nothing is none, and what it holds is its own affair. */
function loneCauses(drawn: DrawnPair, side: SideName): Cause[] {
  const nodes = drawn.nodes[side];
  const hasBox = ({ styles }: DrawnNode): boolean =>
    drawn.query.properties.some((name, index) => BOX_PROPERTY.test(name) && !NOTHING.test(styles[index]));
  const tops = new Int32Array(nodes.length).fill(-1);
  const found = new Map<number, { words: string[]; shows: boolean }>();
  for (const [position, node] of nodes.entries()) {
    if (drawn.twins[side][position] >= 0 || node.isHidden) continue;
    // What lies in an element that the other side hides goes with that.
    const top = tops[node.parent] ?? -1;
    tops[position] = top !== -1 ? top : drawn.twinOf(side, node.parent)?.isHidden ? -2 : position;
    if (tops[position] < 0) continue;
    const own = found.get(tops[position]) ?? { words: [], shows: false };
    found.set(tops[position], own);
    const words = node.name === '#text' ? node.text : node.source ? drawn.files[side](node.source).content : node.state;
    if (words) own.words.push(words);
    own.shows ||= node.name === '#text' || DRAWS_ITSELF.test(node.name) || hasBox(node);
  }
  return [...found].flatMap(([position, { words, shows }]) => {
    const node = nodes[position];
    const where = node.label || (drawn.parentOf(side, node)?.label ?? '');
    const styles = drawn.query.properties.flatMap((name, index) =>
      BOX_PROPERTY.test(name) && !NOTHING.test(node.styles[index] ?? '0')
        ? [`${name}: ${node.styles[index].replace(/url\(.*\)/, 'url()')}`]
        : [],
    );
    const text = words.join(' ');
    const values = bothSides((one) => (one === side ? text || where : null));
    const swapped = swappedWords(side === 'before' ? text : '', side === 'after' ? text : '');
    return shows
      ? [
          causeAt(
            { where, context: [withoutGenerated(where), ...styles.sort()].join('; '), ...values, swapped },
            { [side]: node },
          ),
        ]
      : [];
  });
}
