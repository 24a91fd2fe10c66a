import { type Change, type ChangeLocation, type Edit, toChange } from '../../../compare/change.js';
import type { StyleRule } from '../../../css/flatten-stylesheet-into-rules.js';
import { findSelectorRequirement, listSelectorClasses } from '../../../css/read-selector-names.js';
import type { Requirement } from '../../../css/requirement.js';
import { resolveRule } from '../../../css/resolve-nested-rule.js';

export type FormerChange = NonNullable<ChangeLocation['formerChanges']>[number];

/** A class, and what a page must hold for the selector that names it to match. */
type StyledClass = [name: string, requirement: Requirement];

/** An edit of a stylesheet, with what is worked out once so that each page can quickly tell what it means there. */
export interface StyleEdit extends Edit {
  /** What a page must hold for the edit to show. Absent if it may show on any page. */
  requirement?: Requirement;
  /** The classes of the selector list that the edit removes or replaces. */
  styledClasses?: StyledClass[];
  /** For an edit that stands for too many: those with `styledClasses`. A page lists the ones that cost it a class. */
  removals?: StyleEdit[];
  /** What earlier releases reported in place of this edit. */
  formerChanges?: Change[];
}

/** In each selector, the class of the styled element comes before those of its ancestors. */
export const listStyledClasses = (rule: StyleRule): StyledClass[] =>
  resolveRule(rule).selectors.flatMap((selector) => {
    const requirement = findSelectorRequirement(selector);
    return listSelectorClasses(selector)
      .map((name): StyledClass => [name, requirement])
      .reverse();
  });

/** Lets the edits pass wherever all of the former edits were accepted. */
export function withFormerEdits(edits: StyleEdit[], former: Edit[]): StyleEdit[] {
  const formerChanges = former.map(toChange);
  const located = formerChanges.map(({ id }, index): FormerChange => {
    const { spot } = former[index];
    return spot ? [id, spot] : [id];
  });
  return edits.map((edit) => ({ ...edit, formerChanges, spot: edit.spot && { ...edit.spot, formerChanges: located } }));
}

/** Puts a location and its former ones in a section. `whole` stands for a former change that has no location. */
export function inSection(location: ChangeLocation, section: string, whole?: ChangeLocation): ChangeLocation {
  const formerChanges = location.formerChanges?.map(
    ([id, former = whole]): FormerChange => (former ? [id, { ...former, section }] : [id]),
  );
  return { ...location, section, ...(formerChanges && { formerChanges }) };
}
