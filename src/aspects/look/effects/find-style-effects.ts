// Starts from the computed styles that differ, follows each to the element where it begins, and gives that a reason.

import { groupBy } from '../../../base/group-by.js';
import { bothSides, type Pair, SIDES } from '../../../base/sides.js';
import { clip } from '../../../base/text-helpers.js';
import { type AuthoredStyles, type DrawnNode, isElement } from '../../../browser/drawn-page-types.js';
import { type ChangeLocation, toChange } from '../../../compare/change.js';
import { describeSubject } from '../../../compare/change-subject-types-and-labels.js';
import { type AlignedPages, createCause, type VisualCause } from '../aligned-pages.js';
import { findStyleSource } from '../causes/detect-inherited-and-derived-styles.js';
import { createElementCauses, findReplacedImages } from '../causes/element-style-causes.js';
import { findFormerCauses } from '../causes/former-style-causes.js';
import { findUnreadablePseudoCauses } from '../causes/trace-style-to-css-rule.js';
import {
  diffComputedStyles,
  differs,
  getParents,
  type NodePair,
  type StyleDifference,
} from '../computed-style-diff.js';
import type { Cascade } from './cascade.js';
import { createEffectEdit, explainByOrigin, explainByRule, type StyleReason } from './create-effect-edit.js';
import { findToggledLine, hasLine } from './drawn-values.js';
import { findStyleOrigin } from './find-edited-declarations.js';
import { createLostClassFinder } from './find-lost-classes.js';
import { judgeShowing, SHOWINGS, type Showing, showsText } from './judge-whether-drawn.js';
import { summarizeValues } from './summarize-values.js';

export type StyleCauses = Record<Showing, VisualCause[]>;

/** A style that differs for a reason of its own. */
interface RootStyle {
  difference: StyleDifference;
  /** The difference itself, and those that follow from it. */
  followers: StyleDifference[];
  shownOn?: Pair<DrawnNode>[];
  /** An edited stylesheet's reason, or a ready cause such as a replaced image. With neither, the element is the cause. */
  reason?: StyleReason;
  causes?: VisualCause[];
}

const TAKES_OTHER_VALUE = /^(?:initial|inherit|currentcolor)\b/;

export class StyleEffectFinder {
  private readonly differences = new Map<DrawnNode, Map<string, StyleDifference>>();
  private readonly roots = new Map<StyleDifference, RootStyle>();
  private readonly formerCauses = new Map<DrawnNode, Map<string, VisualCause[]>>();
  private readonly findLostClass: (selector: string) => string | undefined;

  constructor(
    private readonly drawn: AlignedPages,
    private readonly cascades: Pair<Cascade>,
    authored: Pair<AuthoredStyles>,
  ) {
    this.findLostClass = createLostClassFinder(authored, drawn.nodes.after);
  }

  find(): StyleCauses {
    const columns = [...this.drawn.columns.keys()];
    for (const nodes of listStyledPairs(this.drawn)) {
      const found = diffComputedStyles(this.drawn, nodes, columns);
      if (found.length > 0) this.differences.set(nodes.after, new Map(found.map((one) => [one.property, one])));
    }
    for (const byProperty of this.differences.values())
      for (const difference of byProperty.values()) this.findRoot(difference).followers.push(difference);

    const causes: StyleCauses = { drawn: [], layout: [], unlikely: [], alike: [] };
    for (const roots of groupBy(new Set(this.roots.values()), ({ difference }) => difference.nodes.after).values())
      for (const [showing, some] of this.sortByShowing(roots)) causes[showing].push(...this.createCauses(some));
    return causes;
  }

  /** `roots` are of one node. All that its new classes bring stays one change. */
  private sortByShowing(roots: RootStyle[]): Map<Showing, RootStyle[]> {
    const showings = new Map(roots.map((root) => [root, this.judge(root)]));
    const isByClass = ({ reason, causes, difference: { nodes } }: RootStyle): boolean =>
      !reason && !causes && nodes.before.label !== nodes.after.label;
    const hasDrawnClass = roots.some((root) => isByClass(root) && showings.get(root) === 'drawn');
    return groupBy(roots, (root) => {
      const showing = showings.get(root) as Showing;
      return hasDrawnClass && isByClass(root) && showing === 'layout' ? 'drawn' : showing;
    });
  }

  /** Also notes the nodes that the style shows on. */
  private judge(root: RootStyle): Showing {
    const byShowing = groupBy(root.followers, (follower) => judgeShowing(this.drawn, follower));
    const showing = SHOWINGS.find((one) => byShowing.has(one)) as Showing;
    const shown = (byShowing.get(showing) ?? []).map(({ nodes }) => nodes);
    const texts = showing === 'layout' && shown.length > 1 ? shown.filter((nodes) => showsText(this.drawn, nodes)) : [];
    root.shownOn = texts.length > 0 ? texts : shown;
    return showing;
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

    const former = this.getFormerCauses(nodes).get(property) ?? [];
    const lostSheets = former.filter(({ edit }) => edit.identity && edit.subject.type === 'file');
    if (lostSheets.length > 0) return { ...own, causes: lostSheets };
    if (isEdited) return { ...own, reason: explainByOrigin(drawn, difference, origin, former) };
    const rule = former.findLast(({ edit }) => edit.subject.type === 'css-rule');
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

  /** `roots` are of one node. */
  private createCauses(roots: RootStyle[]): VisualCause[] {
    const { drawn } = this;
    const { nodes } = roots[0].difference;
    const byDifference = new Map(roots.map((root) => [root.difference, root]));
    const byReason = groupBy(
      roots.filter(({ reason }) => reason),
      ({ reason, difference }) => {
        const line = findToggledLine(drawn, difference);
        const isNewLine = line && hasLine(drawn, nodes.after, line);
        return reason && `${describeSubject(reason.subject)} ${reason.plainEdit?.identity} ${isNewLine}`;
      },
    );
    const causes = [
      ...Array.from(byReason.values(), (some): VisualCause => {
        const differences = some.map(({ difference }) => difference);
        const edit = createEffectEdit(
          drawn,
          differences,
          some.flatMap(({ reason }) => reason ?? []),
        );
        return { ...createCause(edit, nodes), differences };
      }),
      ...roots.flatMap(({ causes = [], difference }) =>
        causes.map((cause) => ({ ...cause, differences: [difference] })),
      ),
      ...createElementCauses(
        roots.flatMap(({ reason, causes, difference }) => (reason || causes ? [] : difference)),
        nodes,
      ).map((cause) => withElementEffect(drawn, cause)),
    ];
    return causes.map((cause) => {
      const own = (cause.differences ?? []).flatMap((difference) => byDifference.get(difference) ?? []);
      const isStyle = nodes.before.name === nodes.after.name && !nodes.before.isHidden && !nodes.after.isHidden;
      const showing = [...new Set(own.flatMap(({ shownOn = [] }) => shownOn))];
      return {
        ...cause,
        ...(isStyle && showing.length > 0 && bothSides((side) => showing.map((pair) => pair[side].box))),
        nodes: isPart(nodes.after) ? getParents(drawn, nodes) : nodes,
        isStyle,
        differences: own.flatMap(({ followers }) => followers),
        facts: this.listFacts(cause, own),
      };
    });
  }

  private listFacts({ edit }: VisualCause, roots: RootStyle[]): Partial<ChangeLocation> {
    const oldRules = roots.flatMap(({ reason }) => (reason ? [reason.origin.winners, ...reason.origin.variables] : []));
    const lostClass = oldRules.map(({ before }) => before && this.findLostClass(before.selector)).find(Boolean);
    const formerIds = new Set(
      roots
        .flatMap(({ difference, followers }) => [
          difference,
          ...followers.filter(({ nodes }) => nodes === difference.nodes),
        ])
        .flatMap((difference) => this.findFormerIds(difference)),
    );
    const isRenamed = !formerIds.has(toChange(edit).id) && formerIds.size > 0;
    return {
      ...(lostClass && { lostClass }),
      ...(isRenamed && { formerChanges: [...formerIds].sort().map((id) => [id]) }),
    };
  }

  /** Where earlier releases saw no cause in the style itself, they took it for a result of those around it. */
  private findFormerIds({ nodes, property }: StyleDifference): string[] {
    let causes = this.getFormerCauses(nodes).get(property) ?? [];
    if (isPart(nodes.after))
      causes = findUnreadablePseudoCauses(this.drawn, getParents(this.drawn, nodes) as Pair<DrawnNode>).filter(
        ({ edit }) => describeSubject(edit.subject).includes(nodes.after.name.slice(2)),
      );
    for (
      let outer: NodePair = nodes;
      causes.length === 0 && outer.before && outer.after;
      outer = getParents(this.drawn, outer)
    )
      causes = [...this.getFormerCauses(outer as Pair<DrawnNode>).values()].flat();
    return causes.map(({ edit }) => toChange(edit).id);
  }

  private getFormerCauses(nodes: Pair<DrawnNode>): Map<string, VisualCause[]> {
    const causes =
      this.formerCauses.get(nodes.after) ?? (isPart(nodes.after) ? new Map() : findFormerCauses(this.drawn, nodes));
    this.formerCauses.set(nodes.after, causes);
    return causes;
  }
}

const isPart = (node: DrawnNode): boolean => !isElement(node) && !/^::(?:before|after)$/.test(node.name);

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

/** One changed property of an element joins the same effect on other elements. */
function withElementEffect(drawn: AlignedPages, cause: VisualCause): VisualCause {
  const { edit, differences = [], nodes } = cause;
  if (edit.subject.type !== 'computed-style' || edit.subject.properties.length === 0) return cause;
  const isInline = differences.some(
    ({ property }) => nodes?.before?.inline?.[property] !== nodes?.after?.inline?.[property],
  );
  const what = isInline
    ? 'has another style attribute'
    : nodes?.before?.label === nodes?.after?.label
      ? 'is styled otherwise'
      : 'has other classes';
  const effect = {
    ...summarizeValues(drawn, differences),
    declarations: [],
    element: edit.subject.selector,
    reason: `${clip(edit.subject.selector, 50)} ${what}`,
  };
  return { ...cause, edit: { ...edit, effect } };
}
