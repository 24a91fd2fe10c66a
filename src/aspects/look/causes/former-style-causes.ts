// The changes that earlier releases made of an element's styles: one for each edited rule that might be behind them.
// Users have accepted their ids, so these results must not change.

import { bothSides, type Pair } from '../../../base/sides.js';
import { type DrawnNode, isPart } from '../../../browser/drawn-page-types.js';
import { type Edit, toChange } from '../../../compare/change.js';
import { describeSubject } from '../../../compare/change-subject-types-and-labels.js';
import type { AlignedPages, VisualCause } from '../aligned-pages.js';
import {
  diffComputedStyles,
  differs,
  getParents,
  type NodePair,
  type StyleDifference,
} from '../computed-style-diff.js';
import { findStyleSource } from './detect-inherited-and-derived-styles.js';
import { createElementCauses, findReplacedImages } from './element-style-causes.js';
import { findRuleCauses, findUnreadablePseudoCauses, findVariableCauses } from './trace-style-to-css-rule.js';

export class FormerCauses {
  private readonly formerCauses = new Map<DrawnNode, Map<string, VisualCause[]>>();
  private readonly idByIdentity = new Map<string, string>();

  constructor(private readonly drawn: AlignedPages) {}

  /** Where earlier releases saw no cause in the style itself, they took it for a result of those around it. */
  listIds({ nodes, property }: StyleDifference): string[] {
    let causes = this.getCauses(nodes).get(property) ?? [];
    if (isPart(nodes.after))
      causes = findUnreadablePseudoCauses(this.drawn, getParents(this.drawn, nodes) as Pair<DrawnNode>).filter(
        ({ edit }) => describeSubject(edit.subject).includes(nodes.after.name.slice(2)),
      );
    for (
      let outer: NodePair = nodes;
      causes.length === 0 && outer.before && outer.after;
      outer = getParents(this.drawn, outer)
    )
      causes = [...this.getCauses(outer as Pair<DrawnNode>).values()].flat();
    return causes.map(({ edit }) => this.getId(edit));
  }

  /** Many elements have the same causes, and hashing each anew would take seconds. */
  private getId(edit: Edit): string {
    const id = (edit.identity && this.idByIdentity.get(edit.identity)) || toChange(edit).id;
    if (edit.identity) this.idByIdentity.set(edit.identity, id);
    return id;
  }

  getCauses(nodes: Pair<DrawnNode>): Map<string, VisualCause[]> {
    const causes =
      this.formerCauses.get(nodes.after) ?? (isPart(nodes.after) ? new Map() : findFormerCauses(this.drawn, nodes));
    this.formerCauses.set(nodes.after, causes);
    return causes;
  }
}

/** For each property that differs, its causes. A style that only follows from another has none. */
function findFormerCauses(drawn: AlignedPages, nodes: Pair<DrawnNode>): Map<string, VisualCause[]> {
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
