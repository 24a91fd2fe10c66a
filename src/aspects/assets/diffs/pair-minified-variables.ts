// Minified names all look alike to the diff. So each variable must have one counterpart on the other side, and a use of
// any other is an edit: `a - b` is not `b - a`.
import { walkDiff } from '../../../base/align-sequences.js';
import type { DiffSpan } from '../../../base/sequence-diff.js';
import type { ScriptToken } from './tokenize-script.js';

export interface BindingPairs {
  /** A before token for each after binding. */
  counterparts: Map<object, ScriptToken>;
  mismatches: DiffSpan[];
}

type TokenTest = (token: ScriptToken) => boolean;

export interface Pairing {
  /** Tokens that pass an earlier test pair their bindings first. All others come last. */
  priorities: TokenTest[];
  /** Whether public and pinned names take part. */
  heedsFixedNames: boolean;
}

const isDeclaration: TokenTest = (token) => !!token.isDeclaration;

/**
 * Pairs variables by position, declarations first. It must not change: the change ids in users' `accepted.yaml` depend
 * on which variables it pairs.
 */
export const BY_POSITION: Pairing = { priorities: [isDeclaration], heedsFixedNames: false };

/**
 * Pairs variables whose spelling matters first, so that `min` in `{min, max}` is never mistaken for a renamed `max`.
 */
export const BY_FIXED_NAMES: Pairing = {
  priorities: [({ exposure, pinnedKey }) => !!exposure || !!pinnedKey, isDeclaration],
  heedsFixedNames: true,
};

export function pairBindings(
  a: ScriptToken[],
  b: ScriptToken[],
  differing: DiffSpan[],
  { priorities, heedsFixedNames }: Pairing,
): BindingPairs {
  const counterparts = new Map<object, ScriptToken>();
  const taken = new Set<object>();
  const mismatches: DiffSpan[] = [];
  for (const isDue of [...priorities, undefined]) {
    walkDiff(differing, a.length, (x, y) => {
      const [old, now] = [a[x].binding, b[y].binding];
      if ((!old && !now) || (isDue && !isDue(a[x]))) return;
      if (!heedsFixedNames && (a[x].exposure || b[y].exposure)) return;
      const canPair = old && now && (!heedsFixedNames || a[x].pinnedKey === b[y].pinnedKey);
      if (canPair && !counterparts.has(now) && !taken.has(old)) {
        counterparts.set(now, a[x]);
        taken.add(old);
      } else if (!isDue && !(canPair && counterparts.get(now)?.binding === old)) {
        mismatches.push({ aStart: x, aEnd: x + 1, bStart: y, bEnd: y + 1 });
      }
    });
  }
  return { counterparts, mismatches };
}
