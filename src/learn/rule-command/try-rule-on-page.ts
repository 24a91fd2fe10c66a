// Compares stored pages again with a rule pasted in, and says what that did.

import { PageError } from '../../base/errors.js';
import { bothSides, type Pair } from '../../base/sides.js';
import { commonPrefixLength, commonSuffixLength } from '../../base/text-helpers.js';
import type { Change } from '../../compare/change.js';
import { type Comparison, comparePages } from '../../compare/compare-pages.js';
import type { PageOutcome } from '../../review/results-file.js';
import type { Rule, RuleObserver } from '../../sanitize/rule-types.js';
import type { Body } from '../../site/decode-body.js';
import { isPasted } from './format-and-apply-offered-rule.js';

export interface PageTrial {
  path: string;
  /** The change is gone from the page, and no new change has appeared. */
  isSound: boolean;
  /** The ids of other changes that are gone. */
  hidden: string[];
  /** The ids of other changes that stay, but with a masked value and so under another id. */
  renamed: string[];
  /** What the rule matched alike on both sides. */
  unchanged: string[];
}

/** `all` are the remaining changes of every aspect, if the run compares more than the HTML. */
export function tryOnPage(
  page: PageOutcome,
  bodies: Pair<Body>,
  comparison: Comparison,
  id: string,
  known: ReadonlyMap<string, Change>,
  all?: Change[],
): PageTrial {
  const matches = bothSides((): string[] => []);
  const observers = bothSides(
    (side): RuleObserver => ({
      matched: (rule, describe) => isPasted(rule) && matches[side].push(trimMatch(rule, describe())),
    }),
  );
  const inHtml = comparePages(page.path, bodies, comparison, { observers })?.changes ?? [];
  const changes = all ?? inHtml;
  const [had, has] = [new Set(page.changes), new Set(changes.map((change) => change.id))];
  const gone = page.changes.filter((one) => !has.has(one)).flatMap((one) => known.get(one) ?? []);
  const fresh = changes.filter((change) => !had.has(change.id));
  // On a page with more changes than the limit, each hidden change makes room for one that was not listed.
  const wasCutShort = gone.some(isRestOfPage);
  const origins = wasCutShort ? [] : fresh.map((change) => findOriginalChange(change, gone)?.id);
  const others = gone.filter((change) => change.id !== id && !isRestOfPage(change)).map((change) => change.id);
  const isStillThere =
    wasCutShort &&
    fresh.some(
      (change) => findOriginalChange(change, gone)?.id === id && /\[[a-z]+\]/.test(`${change.before}${change.after}`),
    );
  return {
    path: page.path,
    isSound:
      !has.has(id) &&
      !isStillThere &&
      origins.every((origin) => origin !== undefined && origin !== id) &&
      changes.length <= page.changes.length,
    hidden: others.filter((one) => !origins.includes(one)),
    renamed: others.filter((one) => origins.includes(one)),
    unchanged: intersect(matches.before, matches.after),
  };
}

export const isRestOfPage = ({ subject }: Change): boolean => subject.type === 'rest-of-page';

/** The old change that a new one most likely came from, when the rule masked part of its value. */
function findOriginalChange(change: Change, gone: Change[]): Change | undefined {
  const shared = (a: string | null, b: string | null): number =>
    commonPrefixLength(a ?? '', b ?? '') + commonSuffixLength(a ?? '', b ?? '');
  const similarity = (other: Change): number => shared(change.before, other.before) + shared(change.after, other.after);
  return gone
    .filter((other) => other.kind === change.kind && similarity(other) > 0)
    .sort((a, b) => similarity(b) - similarity(a))[0];
}

/**
 * A match without the markup that the rule keeps, which may differ between the sides while the hidden value is equal.
 */
function trimMatch(rule: Rule, match: string): string {
  if (!('type' in rule)) return match.replace(/^<[^>]*>(?=.)|^<[^>]* (?=[^\s=]+=["'])/s, '');
  return /^(?:unwrap|remove_class|sort_)/.test(String(rule.type)) ? match.slice(0, match.indexOf('>') + 1) : match;
}

function intersect(before: string[], after: string[]): string[] {
  const left = new Map<string, number>();
  for (const match of before) left.set(match, (left.get(match) ?? 0) + 1);
  return after.filter((match) => {
    const count = left.get(match) ?? 0;
    left.set(match, count - 1);
    return count > 0;
  });
}

export function unlessTooSlow<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof PageError) return undefined;
    throw error;
  }
}
