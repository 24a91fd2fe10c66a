// Finds volatile elements, which differ throughout in each fetch, as a trail of visited pages does. Rules for their
// parts would pile up, slow every later step, and never hold.

import { type AnyNode, type Element, isTag } from 'domhandler';
import { groupBy } from '../../base/group-by.js';
import { SIDES } from '../../base/sides.js';
import { buildStep, isNamedStep } from '../../html/build-selector.js';
import { hasAncestor, outermost, rootOf } from '../../html/dom-helpers.js';
import { select } from '../../html/select.js';
import { outerHtml } from '../../html/serialize.js';
import type { PageVersion, PageVersions } from '../sampling/page-version-types.js';
import type { SideRelation } from '../sampling/sampled-value-types-and-helpers.js';
import { collectVariations } from '../variations/collect-variations-across-pages.js';
import type { Variation } from '../variations/find-html-variations.js';
import type { VariationGroup, VariationInstance } from '../variations/group-variations.js';
import { hasLinks } from './draft-block-rules.js';
import { isMachineMade } from './draft-value-rules.js';

/** Up to this many rules inside one element may just need more samples. */
const MAX_RULES_IN_AN_ELEMENT = 12;
/** An element that varies on fewer pages may still get a rule that is limited to their paths. */
const MIN_PAGES = 5;
/** An element with fewer different contents may be a block that comes and goes, which could be a fault. */
const MIN_STATES = 4;

/** Tokens and times are recognised by their format, so rules for them hold even inside a volatile element. */
export const isGeneratedValue = (group: VariationGroup): boolean =>
  group.kind === 'value' && isMachineMade(group.instances[0].variation, group.evidence.shape);

/** A selector for the variation's nearest container that is unique on its page. */
export function findContainer({ element, kind }: Variation): string | undefined {
  const isAmongChildren = kind === 'order' || kind === 'items' || kind === 'content';
  for (let node = isAmongChildren ? element : element?.parent; node && isTag(node); node = node.parent) {
    const step = buildStep(node);
    if (isNamedStep(step) && selectCached(rootOf(node), step).length === 1) return step;
  }
  return undefined;
}

/** The containers that got many rules and still vary. `containers` has one entry for each rule. */
export function findUnfixableContainers(containers: string[], pages: PageVersions[], relation: SideRelation): string[] {
  return [...groupBy(containers, (container) => container)]
    .filter(([container, { length }]) => length > MAX_RULES_IN_AN_ELEMENT && mostlyVaries(container, pages, relation))
    .map(([container]) => container);
}

/** The containers whose links still differ in most fetches, on many pages. */
export function findContainersWithRandomLinks(pages: PageVersions[], relation: SideRelation): string[] {
  const links = collectVariations(pages)
    .groups.filter((group) => !isGeneratedValue(group))
    .flatMap(({ instances }): VariationInstance[] => instances)
    .filter(({ variation }) =>
      variation.kind === 'value' ? variation.attribute === 'href' : variation.contents.some(hasLinks),
    );
  const hasManyStates = (container: string): boolean =>
    pages.filter((page) => SIDES.some((side) => countStates(container, page[side]) >= MIN_STATES)).length >= MIN_PAGES;
  return [...new Set(links.flatMap(({ variation }) => findContainer(variation) ?? []))].filter(
    (container) => hasManyStates(container) && mostlyVaries(container, pages, relation),
  );
}

/** The container must vary on both sides: if it varies on only one, the rules may be sound and that side at fault. */
function mostlyVaries(container: string, pages: PageVersions[], { isOneSite }: SideRelation): boolean {
  const own = pages.filter(({ after }) => after.length > 0 && selectContainers(after[0], [container]).length > 0);
  const varying = own.filter((page) => containerVaries(page, container));
  return (
    2 * varying.length > own.length &&
    (isOneSite || SIDES.every((side) => varying.some((page) => countStates(container, page[side]) > 1)))
  );
}

export function isInside({ element }: Variation, containers: string[]): boolean {
  const isContainer = (one: Element): boolean => containers.includes(buildStep(one));
  return containers.length > 0 && !!element && (isContainer(element) || hasAncestor(element, isContainer));
}

const selected = new WeakMap<AnyNode, Map<string, Element[]>>();

function selectCached(root: AnyNode, selector: string): Element[] {
  const known = selected.get(root) ?? new Map<string, Element[]>();
  const elements = known.get(selector) ?? select(root, selector);
  selected.set(root, known.set(selector, elements));
  return elements;
}

export const selectContainers = ({ tree }: PageVersion, containers: string[]): Element[] =>
  tree && containers.length > 0 ? outermost(selectCached(tree, containers.join(', '))) : [];

function countStates(container: string, versions: PageVersion[]): number {
  const serializeContainer = (version: PageVersion): string =>
    selectContainers(version, [container])
      .map((element) => outerHtml(element))
      .join('');
  return new Set(versions.map(serializeContainer)).size;
}

export const containerVaries = (page: PageVersions, container: string): boolean =>
  SIDES.some((side) => countStates(container, page[side]) > 1);

export function variesOutside(page: PageVersions, containers: string[]): boolean {
  const serializeRest = (version: PageVersion): string => {
    const blanks = new Map(selectContainers(version, containers).map((element) => [element, '']));
    return version.tree && blanks.size > 0 ? outerHtml(version.tree, blanks) : version.form;
  };
  return SIDES.some((side) => new Set(page[side].map(serializeRest)).size > 1);
}
