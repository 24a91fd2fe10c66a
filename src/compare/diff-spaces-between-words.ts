import { groupBy } from '../base/group-by.js';
import type { Pair } from '../base/sides.js';
import { isMarkupError } from '../html/error-and-whitespace-marks.js';
import { unescapePrinted } from '../html/escape.js';
import { applyPageRules } from '../sanitize/apply-rules-to-page.js';
import type { Rules } from '../sanitize/rule-types.js';
import { toElementSubject } from './describe-edited-element.js';
import { createInsertion, type UnprintedEdit } from './doctype-edits-and-diff-patches.js';
import type { WordBoundary } from './find-spaces-across-tags.js';
import type { NormalFormPair } from './lazy-before-and-after-trees.js';
import type { NormalFormNode } from './sanitized-html-tree.js';

const MAX_WORD_LENGTH = 40;

const isSpaced = ({ space }: WordBoundary): boolean => space !== undefined;

/** Words that run together or come apart, between two texts that both sides have. */
export function findSpacingEdits(pair: NormalFormPair): UnprintedEdit[] {
  if (pair.haveEqualTextAndMarks(({ what }) => !isMarkupError(what))) return [];
  if (areInStep(pair.findBoundariesThatMayDiffer())) return [];
  const [before, after] = [pair.wordBoundaries.before(), pair.wordBoundaries.after()];
  if (areInStep({ before, after })) return [];

  const oldBoundaries = groupBy(before, ({ right }) => right);
  return after.flatMap((now) => {
    const left = pair.findCounterpart(now.left);
    const old = oldBoundaries
      .get(pair.findCounterpart(now.right) as NormalFormNode)
      ?.find((boundary) => boundary.left === left);
    if (!old || isSpaced(old) === isSpaced(now)) return [];
    // Beside an image or a field no words run together, so only a space that was part of a text counts.
    const isBesideBox = now.left.isElement || now.right.isElement;
    return isBesideBox && (old.space ?? now.space)?.what !== 'trimmed' ? [] : [toEdit(old, now, pair)];
  });
}

/**
 * Whether a rule's pattern is meant to remove the space between two tags. Patterns never see that space, so the rules
 * are tried on a sample.
 */
export function hidesSpacing(rules: Rules): boolean {
  const applyRules = (text: string): string => applyPageRules({ text, marks: [] }, rules).text;
  return applyRules('<b>a</b> <i>b</i>') === applyRules('<b>a</b><i>b</i>');
}

/** Whether both sides have the same spacing at each boundary. This usual case needs no pairing of all nodes. */
function areInStep({ before, after }: Pair<WordBoundary[]>): boolean {
  const isAlike = (old: WordBoundary, now: WordBoundary): boolean =>
    isSpaced(old) === isSpaced(now) && (old.left.source === now.left.source || old.right.source === now.right.source);
  return before.length === after.length && before.every((boundary, index) => isAlike(boundary, after[index]));
}

function toEdit(old: WordBoundary, now: WordBoundary, pair: NormalFormPair): UnprintedEdit {
  const [side, spaced] = isSpaced(old) ? (['before', old] as const) : (['after', now] as const);
  return {
    kind: 'spacing',
    subject: toElementSubject(findCommonAncestor(now)),
    summary: isSpaced(old) ? 'Words run together' : 'Words come apart',
    before: quoteAdjacentWords(old),
    after: quoteAdjacentWords(now),
    spot: pair.locators().before.locate(old.right),
    patches: [createInsertion(side, pair.forms[side].text, spaced.space?.at ?? 0, '␣')],
  };
}

function findCommonAncestor({ left, right }: WordBoundary): NormalFormNode {
  let ancestor = right.parent as NormalFormNode;
  while (ancestor.parent && ancestor.start > left.start) ancestor = ancestor.parent;
  return ancestor;
}

function quoteAdjacentWords(boundary: WordBoundary): string {
  const [left, right] = [boundary.left, boundary.right].map(({ source, name, isElement }) => [
    ...(isElement ? `<${name}>` : unescapePrinted(source)),
  ]);
  const last = left
    .slice(-MAX_WORD_LENGTH)
    .join('')
    .split(/[ \t\n\f]/)
    .at(-1);
  const [first] = right
    .slice(0, MAX_WORD_LENGTH)
    .join('')
    .split(/[ \t\n\f]/);
  return `${last}${isSpaced(boundary) ? ' ' : ''}${first}`;
}
