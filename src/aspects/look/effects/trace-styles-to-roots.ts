// Starts from the computed styles that differ, follows each to the element where it begins, and gives that a reason.

import { bothSides, type Pair, SIDES } from '../../../base/sides.js';
import type { DrawnNode } from '../../../browser/drawn-page-types.js';
import type { AlignedPages, VisualCause } from '../aligned-pages.js';
import { findStyleSource } from '../causes/detect-inherited-and-derived-styles.js';
import { findReplacedImages } from '../causes/element-style-causes.js';
import type { FormerCauses } from '../causes/former-style-causes.js';
import { diffComputedStyles, differs, type StyleDifference } from '../computed-style-diff.js';
import { type Cascade, LOGICAL_CORNERS } from './cascade.js';
import { explainByOrigin, explainByRule, type StyleReason } from './create-effect-edit.js';
import { findToggledLine } from './drawn-values.js';
import { findStyleOrigin } from './find-edited-declarations.js';

/** A style that differs for a reason of its own. */
export interface RootStyle {
  difference: StyleDifference;
  /** The difference itself, and those that follow from it. */
  followers: StyleDifference[];
  shownOn?: Pair<DrawnNode>[];
  /** An edited stylesheet's reason, or a ready cause such as a replaced image. With neither, the element is the cause. */
  reason?: StyleReason;
  causes?: VisualCause[];
}

const TAKES_OTHER_VALUE = /^(?:initial|inherit|currentcolor)\b/;

export class StyleTracer {
  private readonly differences = new Map<DrawnNode, Map<string, StyleDifference>>();
  private readonly roots = new Map<StyleDifference, RootStyle>();

  constructor(
    private readonly drawn: AlignedPages,
    private readonly cascades: Pair<Cascade>,
    private readonly former: FormerCauses,
  ) {}

  listRoots(): RootStyle[] {
    const columns = [...this.drawn.columns.keys()];
    for (const nodes of listStyledPairs(this.drawn)) {
      const found = diffComputedStyles(this.drawn, nodes, columns).filter(
        ({ property }) => !Object.hasOwn(LOGICAL_CORNERS, property),
      );
      if (found.length > 0) this.differences.set(nodes.after, new Map(found.map((one) => [one.property, one])));
    }
    for (const byProperty of this.differences.values())
      for (const difference of byProperty.values()) this.findRoot(difference).followers.push(difference);
    return [...new Set(this.roots.values())];
  }

  private findRoot(difference: StyleDifference): RootStyle {
    let root = this.roots.get(difference);
    root ??= this.explain(difference);
    this.roots.set(difference, root);
    return root;
  }

  private explain(difference: StyleDifference): RootStyle {
    const { drawn } = this;
    const { nodes, property } = difference;
    const own = { difference, followers: [] };
    const lineSwitch = this.findLineSwitch(difference);
    if (lineSwitch && lineSwitch !== difference) return this.findRoot(lineSwitch);
    if (differs(bothSides((side) => nodes[side].inline?.[property])))
      return { ...own, causes: findReplacedImages(drawn, difference) };
    const origin = findStyleOrigin(drawn, this.cascades, difference);
    const isEdited = origin.isEdited || origin.variables.length > 0;
    const setsOwnValue = SIDES.some((side) => !TAKES_OTHER_VALUE.test(origin.winners[side]?.value ?? 'initial'));
    const [sourceNodes, sourceProperty = ''] =
      (!lineSwitch && !(isEdited && setsOwnValue) && findStyleSource(drawn, difference)) || [];
    const source = sourceNodes?.after && this.differences.get(sourceNodes.after)?.get(sourceProperty);
    if (source) return this.findRoot(source);

    const former = this.former.getCauses(nodes).get(property) ?? [];
    const lostSheets = former.filter(({ edit }) => edit.identity && edit.subject.type === 'file');
    if (lostSheets.length > 0) return { ...own, causes: lostSheets };
    if (isEdited) return { ...own, reason: explainByOrigin(drawn, difference, origin, former) };
    const rule = former.findLast(
      ({ edit: { subject } }) => subject.type === 'css-rule' && !subject.property?.startsWith('--'),
    );
    const images = findReplacedImages(drawn, difference);
    const isByRule = rule && !images && nodes.before.label === nodes.after.label;
    return isByRule ? { ...own, reason: explainByRule(rule.edit, origin) } : { ...own, causes: images };
  }

  /** A border that comes or goes is one change. Gives the style, or else the width, that turns it on or off. */
  private findLineSwitch(difference: StyleDifference): StyleDifference | undefined {
    const line = findToggledLine(this.drawn, difference);
    const own = this.differences.get(difference.nodes.after);
    return line ? (own?.get(`${line}-style`) ?? own?.get(`${line}-width`) ?? own?.get(`${line}-color`)) : undefined;
  }
}

function* listStyledPairs(drawn: AlignedPages): Iterable<Pair<DrawnNode>> {
  for (const nodes of drawn.pairs()) {
    if (nodes.before.name === '#text' || SIDES.every((side) => nodes[side].isHidden)) continue;
    yield nodes;
    for (const before of nodes.before.parts ?? []) {
      const after = nodes.after.parts?.find(({ name }) => name === before.name);
      if (after) yield { before, after };
    }
  }
}
