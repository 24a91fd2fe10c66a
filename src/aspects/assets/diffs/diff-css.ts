import { alignByKeys, keyedBy } from '../../../base/align-sequences.js';
import { groupBy } from '../../../base/group-by.js';
import { diffSequences } from '../../../base/sequence-diff.js';
import type { Pair } from '../../../base/sides.js';
import type { Edit } from '../../../compare/change.js';
import { cssRuleSubject } from '../../../compare/change-subject-types-and-labels.js';
import { fingerprint, toLabel } from '../../../compare/locate-change.js';
import { type Declaration, parseStyleRules, type StyleRule } from '../../../css/flatten-stylesheet-into-rules.js';
import { unlessTooDeep } from './catch-stack-overflow.js';
import { collapseEdits } from './collapse-excess-edits.js';

const MAX_EDITS = 5000;

const formatDeclaration = ([property, value]: Declaration): string => `${property}: ${value}`;

const declarationKey = ([, , meaning]: Declaration): string => meaning;

export const ruleKey = ({ meaning, declarations }: StyleRule): string =>
  [meaning, ...declarations.map(declarationKey)].join('\0');

const formatRule = ({ selector, declarations }: StyleRule): string =>
  declarations.length > 0 ? `${selector} { ${declarations.map(formatDeclaration).join('; ')} }` : selector;

/** A rule or declaration with its counterpart, if any. `x` and `y` are the before and after positions. */
type AlignedItem<T> = { old?: T; now?: T; x: number; y: number };

/** What differs between two lists. Items with one name are set side by side, as long as that keeps their order. */
function* alignDifferences<T>(
  a: T[],
  b: T[],
  fullKey: (item: T) => string,
  name: (item: T) => string,
): Iterable<AlignedItem<T>> {
  for (const span of diffSequences(a.map(fullKey), b.map(fullKey))) {
    let [x, y] = [span.aStart, span.bStart];
    for (const [old, now] of alignByKeys(a.slice(x, span.aEnd), b.slice(y, span.bEnd), [keyedBy(name)])) {
      yield { old, now, x, y };
      if (old) x++;
      if (now) y++;
    }
  }
}

/** Joins the removal and the addition of an equal item into one step with both. */
function joinMoves<T>(all: AlignedItem<T>[], fullKey: (item: T) => string): (AlignedItem<T> & { hasMoved?: true })[] {
  const added = groupBy(
    all.filter(({ old }) => !old),
    ({ now }) => fullKey(now as T),
  );
  const arrivals = new Set<AlignedItem<T>>();
  const joined = all.map((step) => {
    const arrival = step.old && !step.now ? added.get(fullKey(step.old))?.shift() : undefined;
    if (arrival) arrivals.add(arrival);
    return arrival ? { ...step, now: arrival.now, y: arrival.y, hasMoved: true as const } : step;
  });
  return joined.filter((step) => !arrivals.has(step));
}

const describePosition = (previous: string | undefined): string =>
  previous === undefined ? 'first' : `after ${previous}`;

/** Compares two stylesheets by rule and declaration. Undefined if either cannot be parsed. */
export function diffCss(texts: Pair<string>): Edit[] | undefined {
  const edits = unlessTooDeep(() => diffRules(parseStyleRules(texts.before), parseStyleRules(texts.after)));
  return edits && collapseEdits(edits, MAX_EDITS, 'A stylesheet');
}

function diffRules(a: StyleRule[], b: StyleRule[]): Edit[] {
  const counts = new Map<string, number>();
  const ordinals = a.map(({ selector }) => counts.set(selector, (counts.get(selector) ?? 0) + 1).get(selector));
  const found = [...alignDifferences(a, b, ruleKey, ({ meaning }) => meaning)];
  const steps = joinMoves(found, ruleKey);
  const removed = new Set(steps.flatMap(({ old, now }) => (old && !now ? formatRule(old) : [])));
  const lookAlikes = new Set(
    steps.flatMap(({ old, now }) => (now && !old && removed.has(formatRule(now)) ? formatRule(now) : [])),
  );
  // Where a removed rule and an added one look alike, only their written selectors show the edit.
  const showRule = (rule: StyleRule | undefined): string | null =>
    rule ? formatRule(lookAlikes.has(formatRule(rule)) ? { ...rule, selector: rule.written } : rule) : null;
  return steps.flatMap(({ old, now, x, y, hasMoved }): Edit[] => {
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
      const [from, to] = [a[x - 1], b[y - 1]].map((previous) => describePosition(previous && formatRule(previous)));
      return [edit(undefined, from, to, 'A rule has moved')];
    }
    if (!old || !now) return [edit(undefined, showRule(old), showRule(now))];

    const inner = [...alignDifferences(old.declarations, now.declarations, declarationKey, ([property]) => property)];
    return joinMoves(inner, declarationKey).map((step) => {
      const property = (step.old ?? step.now)?.[0];
      // Where the tidied values look alike, only the written ones show the edit.
      const shown = step.old?.[1] === step.now?.[1] ? 3 : 1;
      if (!step.hasMoved) return edit(property, step.old?.[shown] ?? null, step.now?.[shown] ?? null);
      const [from, to] = [old.declarations[step.x - 1], now.declarations[step.y - 1]].map((previous) =>
        describePosition(previous && formatDeclaration(previous)),
      );
      return edit(property, from, to, 'A declaration has moved');
    });
  });
}
