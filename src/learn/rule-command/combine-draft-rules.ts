// Joins the drafts for all the places of a change into whole rules.

import type { Element } from 'domhandler';
import { groupBy } from '../../base/group-by.js';
import type { WrittenRule } from '../writing/format-rules-as-yaml.js';
import { BREADTHS, type SelectorBreadth } from './choose-selector.js';
import type { RuleDraft } from './draft-masking-rules.js';
import { draftRules } from './draft-rules-by-change-kind.js';
import type { ChangeOccurrence } from './locate-change-in-page.js';

export interface RuleCandidate {
  rules: WrittenRule[];
  hides: string[];
  isBroad: boolean;
}

const MAX_RULES = 8;
const MAX_SELECTORS = 6;

/** Yields the narrowest candidates first, and lazily, as finding a selector takes time on a large page. */
export function* generateCandidates(occurrences: ChangeOccurrence[]): Iterable<RuleCandidate> {
  const ways = occurrences.map(draftRules);
  const wayCount = Math.max(0, ...ways.map(({ length }) => length));
  for (let way = 0; way < wayCount; way++) {
    const chosen = ways.map((list) => list[way] ?? list.at(-1) ?? []);
    const wanted = new Set(chosen.flat().flatMap(({ target }): Element[] => (target ? [target.element] : [])));
    for (const breadth of BREADTHS) {
      const drafts = chosen.flatMap((list, index) =>
        list.map((draft) => addSelector(draft, occurrences[index], breadth, wanted)),
      );
      const candidate = drafts.every((draft) => draft !== undefined) && combineDrafts(drafts);
      if (candidate) yield candidate;
    }
  }
}

function addSelector(
  draft: RuleDraft,
  { selectors }: ChangeOccurrence,
  breadth: SelectorBreadth,
  wanted: ReadonlySet<Element>,
): RuleDraft | undefined {
  if (!draft.target) return draft;
  // A rule that hides any content may select only the one element.
  if (draft.isBroad && !draft.hasWords && breadth !== 'element') return undefined;
  const selector = selectors.choose(draft.target, breadth, wanted);
  return selector ? { ...draft, rule: { ...draft.rule, selector } } : undefined;
}

/** Rules that differ only in their selectors become one. Undefined if that is still too much to read. */
export function combineDrafts(drafts: RuleDraft[]): RuleCandidate | undefined {
  const groups = [...groupBy(drafts, ({ rule }) => JSON.stringify({ ...rule, selector: undefined })).values()];
  const selectors = groups.map((group) => [...new Set(group.flatMap(({ rule }) => rule.selector ?? []))]);
  if (groups.length === 0 || groups.length > MAX_RULES || selectors.some(({ length }) => length > MAX_SELECTORS))
    return undefined;
  return {
    rules: groups.map(([{ rule, hides }], index) => ({
      ...rule,
      title: `Hides ${hides}`,
      selector: selectors[index].join(', ') || undefined,
    })),
    hides: [...new Set(drafts.map(({ hides }) => hides))],
    isBroad: drafts.some(({ isBroad }) => isBroad),
  };
}
