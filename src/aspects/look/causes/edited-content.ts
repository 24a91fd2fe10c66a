import { bothSides, type Pair } from '../../../base/sides.js';
import type { DrawnNode } from '../../../browser/page-capture.js';
import { swappedWords } from '../../../compare/swapped-words.js';
import { withoutGenerated } from '../../../noise/generated-names.js';
import { type Cause, causeAt, type DrawnPair, drawnElement, imageCause, MISSING } from '../aligned-pages.js';
import { differs } from '../computed-style-diff.js';
import { loneCauses } from './added-and-removed-nodes.js';

/** Edited words, images and fields, and what has come, gone or moved. */
export function contentCauses(drawn: DrawnPair): Cause[] {
  const edited = [...drawn.pairs()].flatMap((nodes) => {
    if (nodes.before.isHidden || nodes.after.isHidden) return [];
    // Generated content is a style.
    if (nodes.before.name.startsWith('::') && nodes.after.name.startsWith('::')) return [];
    if (nodes.before.name !== '#text') return shownCauses(drawn, nodes);
    return textCauses(drawn, nodes).map((cause) => ({
      ...cause,
      isUnseen: nodes.before.isUnseen && nodes.after.isUnseen,
    }));
  });
  return [...edited, ...loneCauses(drawn)];
}

function shownCauses(drawn: DrawnPair, nodes: Pair<DrawnNode>): Cause[] {
  const files = bothSides((side) => drawn.files[side](nodes[side].source ?? ''));
  const contents = bothSides((side) => files[side].content);
  const images = differs(contents) ? [imageCause(files, nodes)] : [];
  // A missing image shows its `alt`, which is no further change.
  const isLostOrFound = images.length > 0 && Object.values(contents).includes(MISSING);
  const states = bothSides((side) => nodes[side].state || null);
  if (isLostOrFound || !differs(states)) return images;
  const { label } = nodes.after;
  return [causeAt({ subject: drawnElement(label), context: withoutGenerated(label), ...states }, nodes), ...images];
}

function textCauses(drawn: DrawnPair, nodes: Pair<DrawnNode>): Cause[] {
  const { before, after } = nodes;
  if (before.text === after.text && before.joins === after.joins) return [];
  const label = drawn.parentOf('after', after)?.label ?? '';
  const [subject, context] = [drawnElement(label), withoutGenerated(label)];
  if (before.text !== after.text) {
    const swapped = swappedWords(before.text, after.text);
    return [causeAt({ subject, context, before: before.text, after: after.text, swapped }, nodes)];
  }
  const [word] = after.text.split(' ');
  const [old, now] = [before, after].map((node) => node.joins ?? '');
  const isOnlySpacing = old !== '' && now !== '' && old.trim() === now.trim();
  return isOnlySpacing ? [causeAt({ subject, context, before: old + word, after: now + word }, nodes)] : [];
}
