// Finds volatile elements, which differ throughout in each fetch, as a trail of visited pages does. Rules for their
// parts would pile up, slow every later step, and never hold.

import { type AnyNode, type Element, isTag } from 'domhandler';
import { groupBy } from '../base/group-by.js';
import { SIDES } from '../base/sides.js';
import { hasAncestor, outermost, rootOf } from '../html/nodes.js';
import { select } from '../html/select.js';
import { isNamedStep, stepFor } from '../html/selector-for.js';
import { outerHtml } from '../html/serialize.js';
import { hasLinks } from './block-candidates.js';
import type { Trust } from './evidence.js';
import type { Group, Sighting } from './groups.js';
import { survey } from './survey.js';
import { looksGenerated } from './value-candidates.js';
import type { Variation } from './variations.js';
import type { PageVersions, Version } from './versions.js';

/** Up to this many rules inside one element may just need more samples. */
const MOST_RULES_IN_AN_ELEMENT = 12;
/** An element that varies on fewer pages may still get a rule that is limited to their paths. */
const LEAST_PAGES = 5;
/** An element with fewer different contents may be a block that comes and goes, which could be a fault. */
const LEAST_STATES = 4;

/** Tokens and times are recognised by their format, so rules for them hold even inside a volatile element. */
export const isKnownByForm = (group: Group): boolean =>
  group.kind === 'value' && looksGenerated(group.sightings[0].variation, group.evidence.shape);

/** A selector for the variation's nearest container that is unique on its page. */
export function holderOf({ element, kind }: Variation): string | undefined {
  const isAmongChildren = kind === 'order' || kind === 'items' || kind === 'content';
  for (let node = isAmongChildren ? element : element?.parent; node && isTag(node); node = node.parent) {
    const step = stepFor(node);
    if (isNamedStep(step) && selectOnce(rootOf(node), step).length === 1) return step;
  }
  return undefined;
}

/** The containers that got many rules and still vary. `containers` has one entry for each rule. */
export function patchedInVain(holders: string[], pages: PageVersions[], trust: Trust): string[] {
  return [...groupBy(holders, (holder) => holder)]
    .filter(([holder, { length }]) => length > MOST_RULES_IN_AN_ELEMENT && mostlyVaries(holder, pages, trust))
    .map(([holder]) => holder);
}

/** The containers whose links still differ in most fetches, on many pages. */
export function withWanderingLinks(pages: PageVersions[], trust: Trust): string[] {
  const links = survey(pages)
    .groups.filter((group) => !isKnownByForm(group))
    .flatMap(({ sightings }): Sighting[] => sightings)
    .filter(({ variation }) =>
      variation.kind === 'value' ? variation.attribute === 'href' : variation.contents.some(hasLinks),
    );
  const wanders = (holder: string): boolean =>
    pages.filter((page) => SIDES.some((side) => statesOf(holder, page[side]) >= LEAST_STATES)).length >= LEAST_PAGES;
  return [...new Set(links.flatMap(({ variation }) => holderOf(variation) ?? []))].filter(
    (holder) => wanders(holder) && mostlyVaries(holder, pages, trust),
  );
}

/** The container must vary on both sides: if it varies on only one, the rules may be sound and that side at fault. */
function mostlyVaries(holder: string, pages: PageVersions[], { isOneSite }: Trust): boolean {
  const own = pages.filter(({ after }) => after.length > 0 && holdersIn(after[0], [holder]).length > 0);
  const varying = own.filter((page) => variesIn(page, holder));
  return (
    2 * varying.length > own.length &&
    (isOneSite || SIDES.every((side) => varying.some((page) => statesOf(holder, page[side]) > 1)))
  );
}

export function liesIn({ element }: Variation, holders: string[]): boolean {
  const isHolder = (one: Element): boolean => holders.includes(stepFor(one));
  return holders.length > 0 && !!element && (isHolder(element) || hasAncestor(element, isHolder));
}

const selected = new WeakMap<AnyNode, Map<string, Element[]>>();

function selectOnce(root: AnyNode, selector: string): Element[] {
  const known = selected.get(root) ?? new Map<string, Element[]>();
  const elements = known.get(selector) ?? select(root, selector);
  selected.set(root, known.set(selector, elements));
  return elements;
}

export const holdersIn = ({ tree }: Version, holders: string[]): Element[] =>
  tree && holders.length > 0 ? outermost(selectOnce(tree, holders.join(', '))) : [];

function statesOf(holder: string, versions: Version[]): number {
  const contentOf = (version: Version): string =>
    holdersIn(version, [holder])
      .map((element) => outerHtml(element))
      .join('');
  return new Set(versions.map(contentOf)).size;
}

export const variesIn = (page: PageVersions, holder: string): boolean =>
  SIDES.some((side) => statesOf(holder, page[side]) > 1);

export function variesOutside(page: PageVersions, holders: string[]): boolean {
  const restOf = (version: Version): string => {
    const blanks = new Map(holdersIn(version, holders).map((element) => [element, '']));
    return version.tree && blanks.size > 0 ? outerHtml(version.tree, blanks) : version.form;
  };
  return SIDES.some((side) => new Set(page[side].map(restOf)).size > 1);
}
