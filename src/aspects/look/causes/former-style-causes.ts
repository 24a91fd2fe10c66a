// The changes that earlier releases made of an element's styles: one for each edited rule that might be behind them.
// Users have accepted their ids, so these results must not change.

import { bothSides, type Pair } from '../../../base/sides.js';
import type { DrawnNode } from '../../../browser/drawn-page-types.js';
import type { AlignedPages, VisualCause } from '../aligned-pages.js';
import { diffComputedStyles, differs, type StyleDifference } from '../computed-style-diff.js';
import { findStyleSource } from './detect-inherited-and-derived-styles.js';
import { createElementCauses, findReplacedImages } from './element-style-causes.js';
import { findRuleCauses, findVariableCauses } from './trace-style-to-css-rule.js';

/** For each property that differs, its causes. A style that only follows from another has none. */
export function findFormerCauses(drawn: AlignedPages, nodes: Pair<DrawnNode>): Map<string, VisualCause[]> {
  const byProperty = new Map<string, VisualCause[]>();
  const unexplained: StyleDifference[] = [];
  for (const difference of diffComputedStyles(drawn, nodes)) {
    const causes = explainDifference(drawn, difference);
    if (causes) byProperty.set(difference.property, causes);
    else unexplained.push(difference);
  }
  for (const cause of createElementCauses(unexplained, nodes))
    for (const { property } of cause.differences ?? []) byProperty.set(property, [cause]);
  return byProperty;
}

/** Empty if the difference only follows from another edit. Undefined if the element itself is the cause. */
function explainDifference(drawn: AlignedPages, difference: StyleDifference): VisualCause[] | undefined {
  const { nodes, property } = difference;
  if (differs(bothSides((side) => nodes[side].inline?.[property]))) return findReplacedImages(drawn, difference);
  const byRules = findRuleCauses(drawn, difference);
  const usesVariable = byRules.some(({ edit }) => edit.after?.includes('var('));
  if (byRules.length > 0) return usesVariable ? [...byRules, ...findVariableCauses(drawn, difference)] : byRules;
  if (findStyleSource(drawn, difference)) return [];
  const byVariables = nodes.before.label === nodes.after.label ? findVariableCauses(drawn, difference) : [];
  return byVariables.length > 0 ? byVariables : findReplacedImages(drawn, difference);
}
