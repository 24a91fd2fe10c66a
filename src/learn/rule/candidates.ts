// Joins the drafts for all the places of a change into whole rules.

import type { Element } from 'domhandler';
import { groupBy } from '../../base/group-by.js';
import type { WrittenRule } from '../writing/rule-yaml.js';
import { draftsFor } from './drafts.js';
import type { Occurrence } from './occurrences.js';
import { REACHES, type Reach } from './selectors.js';
import type { Draft } from './value-drafts.js';

export interface Candidate {
  rules: WrittenRule[];
  hides: string[];
  isBroad: boolean;
}

const MOST_RULES = 8;
const MOST_SELECTORS = 6;

/** Yields the narrowest candidates first, and lazily, as finding a selector takes time on a large page. */
export function* candidatesFor(occurrences: Occurrence[]): Iterable<Candidate> {
  const ways = occurrences.map(draftsFor);
  const wayCount = Math.max(0, ...ways.map(({ length }) => length));
  for (let way = 0; way < wayCount; way++) {
    const chosen = ways.map((list) => list[way] ?? list.at(-1) ?? []);
    const wanted = new Set(chosen.flat().flatMap(({ target }): Element[] => (target ? [target.element] : [])));
    for (const reach of REACHES) {
      const drafts = chosen.flatMap((list, index) =>
        list.map((draft) => withSelector(draft, occurrences[index], reach, wanted)),
      );
      const candidate = drafts.every((draft) => draft !== undefined) && joined(drafts);
      if (candidate) yield candidate;
    }
  }
}

function withSelector(
  draft: Draft,
  { selectors }: Occurrence,
  reach: Reach,
  wanted: ReadonlySet<Element>,
): Draft | undefined {
  if (!draft.target) return draft;
  // A rule that hides any content may select only the one element.
  if (draft.isBroad && !draft.hasWords && reach !== 'element') return undefined;
  const selector = selectors.selectorFor(draft.target, reach, wanted);
  return selector ? { ...draft, rule: { ...draft.rule, selector } } : undefined;
}

/** Rules that differ only in their selectors become one. Undefined if that is still too much to read. */
export function joined(drafts: Draft[]): Candidate | undefined {
  const groups = [...groupBy(drafts, ({ rule }) => JSON.stringify({ ...rule, selector: undefined })).values()];
  const selectors = groups.map((group) => [...new Set(group.flatMap(({ rule }) => rule.selector ?? []))]);
  if (groups.length === 0 || groups.length > MOST_RULES || selectors.some(({ length }) => length > MOST_SELECTORS))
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
