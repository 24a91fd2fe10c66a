import { bothSides, type Pair } from '../../../base/sides.js';
import type { DrawnNode } from '../../../browser/drawn-page-types.js';
import { findSwappedWords } from '../../../compare/removed-and-added-words.js';
import { withoutGenerated } from '../../../noise/detect-build-hashes-in-names.js';
import {
  type AlignedPages,
  createCause,
  createImageCause,
  drawnElement,
  MISSING,
  type VisualCause,
} from '../aligned-pages.js';
import { differs } from '../computed-style-diff.js';
import { findUnmatchedNodeCauses } from './added-and-removed-nodes.js';

/** Finds edited text, images and form fields, and nodes that were added, removed or moved. */
export function findContentCauses(drawn: AlignedPages): VisualCause[] {
  const edited = [...drawn.pairs()].flatMap((nodes) => {
    if (nodes.before.isHidden || nodes.after.isHidden) return [];
    // A pseudo-element's content is compared as a style.
    if (nodes.before.name.startsWith('::') && nodes.after.name.startsWith('::')) return [];
    if (nodes.before.name !== '#text') return findImageAndFieldCauses(drawn, nodes);
    return findTextCauses(drawn, nodes).map((cause) => ({
      ...cause,
      isUnseen: nodes.before.isUnseen && nodes.after.isUnseen,
    }));
  });
  return [...edited, ...findUnmatchedNodeCauses(drawn)];
}

function findImageAndFieldCauses(drawn: AlignedPages, nodes: Pair<DrawnNode>): VisualCause[] {
  const files = bothSides((side) => drawn.files[side](nodes[side].source ?? ''));
  const contents = bothSides((side) => files[side].content);
  const images = differs(contents) ? [createImageCause(files, nodes)] : [];
  // A missing image shows its `alt`, which is no further change.
  const isLostOrFound = images.length > 0 && Object.values(contents).includes(MISSING);
  const states = bothSides((side) => nodes[side].state || null);
  if (isLostOrFound || !differs(states)) return images;
  const { label } = nodes.after;
  return [createCause({ subject: drawnElement(label), context: withoutGenerated(label), ...states }, nodes), ...images];
}

function findTextCauses(drawn: AlignedPages, nodes: Pair<DrawnNode>): VisualCause[] {
  const { before, after } = nodes;
  if (before.text === after.text && before.previousWord === after.previousWord) return [];
  const label = drawn.getParent('after', after)?.label ?? '';
  const [subject, context] = [drawnElement(label), withoutGenerated(label)];
  if (before.text !== after.text) {
    const swapped = findSwappedWords(before.text, after.text);
    return [createCause({ subject, context, before: before.text, after: after.text, swapped }, nodes)];
  }
  const [word] = after.text.split(' ');
  const [old, now] = [before, after].map((node) => node.previousWord ?? '');
  const isOnlySpacing = old !== '' && now !== '' && old.trim() === now.trim();
  return isOnlySpacing ? [createCause({ subject, context, before: old + word, after: now + word }, nodes)] : [];
}
