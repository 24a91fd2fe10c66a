import { alignByKeys, keyedBy } from '../../../base/align.js';
import { groupBy } from '../../../base/group-by.js';
import { differences } from '../../../base/sequence.js';
import type { Pair } from '../../../base/sides.js';
import type { Edit } from '../../../compare/change.js';
import { fingerprint, toLabel } from '../../../compare/spots.js';
import { cssRuleSubject } from '../../../compare/subject.js';
import { type Declaration, rulesOf, type StyleRule } from '../../../css/parse-rules.js';
import { unlessTooDeep } from './catch-stack-overflow.js';
import { asOneIfMany } from './collapse-edits.js';

const MOST_EDITS = 5000;

const textOf = ([property, value]: Declaration): string => `${property}: ${value}`;

const meaningOf = ([property, , meaning]: Declaration): string => `${property}: ${meaning}`;

const ruleMeaning = ({ meaning, declarations }: StyleRule): string =>
  [meaning, ...declarations.map(meaningOf)].join('\0');

const ruleText = ({ selector, declarations }: StyleRule): string =>
  declarations.length > 0 ? `${selector} { ${declarations.map(textOf).join('; ')} }` : selector;

/** An item of each side that stands for the other, or one that has none, with its position. */
type Step<T> = { old?: T; now?: T; x: number; y: number };

/** What differs between two lists. Items with one name are set side by side, as long as that keeps their order. */
function* steps<T>(a: T[], b: T[], whole: (item: T) => string, name: (item: T) => string): Iterable<Step<T>> {
  for (const span of differences(a.map(whole), b.map(whole))) {
    let [x, y] = [span.aStart, span.bStart];
    for (const [old, now] of alignByKeys(a.slice(x, span.aEnd), b.slice(y, span.bEnd), [keyedBy(name)])) {
      yield { old, now, x, y };
      if (old) x++;
      if (now) y++;
    }
  }
}

/** Joins the removal and the addition of an equal item into one step with both. */
function withMoves<T>(all: Step<T>[], whole: (item: T) => string): (Step<T> & { hasMoved?: true })[] {
  const added = groupBy(
    all.filter(({ old }) => !old),
    ({ now }) => whole(now as T),
  );
  const arrivals = new Set<Step<T>>();
  const joined = all.map((step) => {
    const arrival = step.old && !step.now ? added.get(whole(step.old))?.shift() : undefined;
    if (arrival) arrivals.add(arrival);
    return arrival ? { ...step, now: arrival.now, y: arrival.y, hasMoved: true as const } : step;
  });
  return joined.filter((step) => !arrivals.has(step));
}

const placeAfter = (previous: string | undefined): string => (previous === undefined ? 'first' : `after ${previous}`);

/** By rule and declaration. Undefined if either text cannot be read so. */
export function styleEdits(texts: Pair<string>): Edit[] | undefined {
  const edits = unlessTooDeep(() => ruleEdits(rulesOf(texts.before), rulesOf(texts.after)));
  return edits && asOneIfMany(edits, MOST_EDITS, 'A stylesheet');
}

function ruleEdits(a: StyleRule[], b: StyleRule[]): Edit[] {
  const counts = new Map<string, number>();
  const ordinals = a.map(({ selector }) => counts.set(selector, (counts.get(selector) ?? 0) + 1).get(selector));
  const found = [...steps(a, b, ruleMeaning, ({ meaning }) => meaning)];
  return withMoves(found, ruleMeaning).flatMap(({ old, now, x, y, hasMoved }): Edit[] => {
    const { selector } = (old ?? now) as StyleRule;
    const edit = (
      property: string | undefined,
      before: string | null,
      after: string | null,
      summary?: string,
    ): Edit => {
      const place = fingerprint(old ? ordinals[x] : `${a[x - 1]?.selector} ${ordinals[x - 1]}`);
      const spot = { section: '', item: toLabel(selector), element: 'rule', node: place, detail: place };
      const context = [selector, property].filter(Boolean).join(': ');
      return {
        kind: 'style',
        subject: cssRuleSubject(selector, property),
        context,
        before,
        after,
        spot,
        ...(summary && { summary }),
      };
    };
    if (hasMoved) {
      const [from, to] = [a[x - 1], b[y - 1]].map((previous) => placeAfter(previous && ruleText(previous)));
      return [edit(undefined, from, to, 'A rule has moved')];
    }
    if (!old || !now) return [edit(undefined, old ? ruleText(old) : null, now ? ruleText(now) : null)];

    const inner = [...steps(old.declarations, now.declarations, meaningOf, ([property]) => property)];
    return withMoves(inner, meaningOf).map((step) => {
      const property = (step.old ?? step.now)?.[0];
      if (!step.hasMoved) return edit(property, step.old?.[1] ?? null, step.now?.[1] ?? null);
      const [from, to] = [old.declarations[step.x - 1], now.declarations[step.y - 1]].map((previous) =>
        placeAfter(previous && textOf(previous)),
      );
      return edit(property, from, to, 'A declaration has moved');
    });
  });
}
