import { groupBy } from '../base/group-by.js';
import type { Pair } from '../base/sides.js';
import { unescapePrinted } from '../html/escape.js';
import { isFlaw } from '../html/marks.js';
import { applyPageRules } from '../sanitize/normalize.js';
import type { Rules } from '../sanitize/rules.js';
import { elementSubject } from './edit-context.js';
import type { Joint } from './joints.js';
import type { Piece } from './outline.js';
import type { OutlinedPair } from './outlined-pair.js';
import { insertion, type UnprintedEdit } from './unprinted.js';

const WORD_LENGTH = 40;

const isSpaced = ({ space }: Joint): boolean => space !== undefined;

/** Words that run together or come apart, between two texts that both sides have. */
export function spacingEdits(pair: OutlinedPair): UnprintedEdit[] {
  if (pair.areEqualIn(({ what }) => !isFlaw(what))) return [];
  if (areInStep(pair.jointsThatMayDiffer())) return [];
  const [before, after] = [pair.joints.before(), pair.joints.after()];
  if (areInStep({ before, after })) return [];

  const jointsBefore = groupBy(before, ({ right }) => right);
  return after.flatMap((now) => {
    const left = pair.counterpartOf(now.left);
    const old = jointsBefore.get(pair.counterpartOf(now.right) as Piece)?.find((joint) => joint.left === left);
    if (!old || isSpaced(old) === isSpaced(now)) return [];
    // Beside an image or a field no words run together, so only a space that was part of a text counts.
    const isBesideBox = now.left.isElement || now.right.isElement;
    return isBesideBox && (old.space ?? now.space)?.what !== 'trimmed' ? [] : [toEdit(old, now, pair)];
  });
}

/** Whether a pattern is meant to take out the space between two tags, although it never gets to see one. */
export function hidesSpacing(rules: Rules): boolean {
  const after = (text: string): string => applyPageRules({ text, marks: [] }, rules).text;
  return after('<b>a</b> <i>b</i>') === after('<b>a</b><i>b</i>');
}

/** The usual case, which needs no pairing of all the pieces. */
function areInStep({ before, after }: Pair<Joint[]>): boolean {
  const isAlike = (old: Joint, now: Joint): boolean =>
    isSpaced(old) === isSpaced(now) && (old.left.source === now.left.source || old.right.source === now.right.source);
  return before.length === after.length && before.every((joint, index) => isAlike(joint, after[index]));
}

function toEdit(old: Joint, now: Joint, pair: OutlinedPair): UnprintedEdit {
  const [side, spaced] = isSpaced(old) ? (['before', old] as const) : (['after', now] as const);
  return {
    kind: 'spacing',
    subject: elementSubject(holderOf(now)),
    summary: isSpaced(old) ? 'Words run together' : 'Words come apart',
    before: wordsAt(old),
    after: wordsAt(now),
    spot: pair.locators().before.spotOf(old.right),
    patches: [insertion(side, pair.forms[side].text, spaced.space?.at ?? 0, '␣')],
  };
}

function holderOf({ left, right }: Joint): Piece {
  let holder = right.parent as Piece;
  while (holder.parent && holder.start > left.start) holder = holder.parent;
  return holder;
}

function wordsAt(joint: Joint): string {
  const [left, right] = [joint.left, joint.right].map(({ source, name, isElement }) => [
    ...(isElement ? `<${name}>` : unescapePrinted(source)),
  ]);
  const last = left
    .slice(-WORD_LENGTH)
    .join('')
    .split(/[ \t\n\f]/)
    .at(-1);
  const [first] = right
    .slice(0, WORD_LENGTH)
    .join('')
    .split(/[ \t\n\f]/);
  return `${last}${isSpaced(joint) ? ' ' : ''}${first}`;
}
