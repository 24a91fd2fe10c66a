// Finds the added rule that a removed rule became, when it changed its layer or its selector list.
import { groupBy } from '../base/group-by.js';
import type { Pair } from '../base/sides.js';
import type { StyleRule } from './flatten-stylesheet-into-rules.js';
import { listSelectorClasses } from './read-selector-names.js';
import { type ResolvedRule, resolveRule, toUnlayeredKey } from './resolve-nested-rule.js';

/** For each selector of a removed rule, only this many added rules are tried. */
const MAX_CANDIDATES = 40;

interface Candidate extends ResolvedRule {
  rule: StyleRule;
  key: string;
  /** The rule's selectors, and its classes as one key, so that `.a > p` finds `:where(.a > p)`. */
  lookups: string[];
  selectorSet: Set<string>;
  declarations: Set<string>;
  /** `margin` for `margin-top`. */
  families: Set<string>;
}

function toCandidate(rule: StyleRule): Candidate {
  const resolved = resolveRule(rule);
  const key = toUnlayeredKey(rule);
  const classes = listSelectorClasses(resolved.selectors.join()).sort();
  return {
    ...resolved,
    rule,
    key,
    lookups: [key, ...resolved.selectors, ...(classes.length > 0 ? [JSON.stringify(classes)] : [])],
    selectorSet: new Set(resolved.selectors),
    declarations: new Set(rule.declarations.map(([, , meaning]) => meaning)),
    families: new Set(rule.declarations.map(([property]) => /^(?:-[a-z]+-)?([a-z]+)/.exec(property)?.[1] ?? property)),
  };
}

/** From 0 for nothing in common to 1 for equal sets. */
function measureOverlap(a: Set<string>, b: Set<string>): number {
  const shared = [...a].filter((item) => b.has(item)).length;
  return shared / (a.size + b.size - shared || 1);
}

/** 0 if one rule is not the other's old self. */
function scorePair(old: Candidate, now: Candidate): number {
  const selectors = measureOverlap(old.selectorSet, now.selectorSet);
  const families = measureOverlap(old.families, now.families);
  const hasSameConditions = old.conditions === now.conditions;
  const isPair =
    old.layer === now.layer
      ? hasSameConditions && selectors > 0 && selectors < 1 && families > 0
      : families > 0 || old.key === now.key;
  const declarations = measureOverlap(old.declarations, now.declarations);
  return isPair ? 2 * (selectors + families) + declarations + Number(hasSameConditions) : 0;
}

const toExactKey = ({ key, declarations }: Candidate): string => JSON.stringify([key, ...declarations]);

export function pairRewrittenRules(removed: StyleRule[], added: StyleRule[]): Pair<StyleRule>[] {
  if (removed.length === 0 || added.length === 0) return [];
  // Of the rules without declarations, only one that opens a block of keyframes has contents that move with it.
  const canPair = ({ path, declarations }: StyleRule): boolean =>
    declarations.length > 0 || !!path.at(-1)?.atRule?.endsWith('keyframes');
  const [olds, nows] = [removed, added].map((rules) => rules.filter(canPair).map(toCandidate));
  const pairs: Pair<StyleRule>[] = [];
  const taken = new Set<Candidate>();
  const isFree = (candidate: Candidate): boolean => !taken.has(candidate);
  const pair = (old: Candidate, now: Candidate): void => {
    taken.add(old).add(now);
    pairs.push({ before: old.rule, after: now.rule });
  };

  const equals = groupBy(nows, toExactKey);
  for (const old of olds) {
    const now = equals.get(toExactKey(old))?.find((each) => isFree(each) && each.layer !== old.layer);
    if (now) pair(old, now);
  }

  const byLookup = groupBy(
    nows.filter(isFree).flatMap((now) => now.lookups.map((lookup) => ({ lookup, now }))),
    ({ lookup }) => lookup,
  );
  const scored = olds.filter(isFree).flatMap((old) => {
    const found = old.lookups.flatMap((lookup) => byLookup.get(lookup)?.slice(0, MAX_CANDIDATES) ?? []);
    return Array.from(new Set(found.map(({ now }) => now)), (now) => ({ old, now, score: scorePair(old, now) }));
  });
  for (const { old, now, score } of scored.sort((a, b) => b.score - a.score))
    if (score > 0 && isFree(old) && isFree(now)) pair(old, now);
  return pairs;
}
