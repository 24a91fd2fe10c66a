// Makes causes of the styles that differ, sorted by how sure it is that they are drawn.

import { groupBy } from '../../../base/group-by.js';
import { bothSides, type Pair } from '../../../base/sides.js';
import { clip } from '../../../base/text-helpers.js';
import { type AuthoredStyles, isPart } from '../../../browser/drawn-page-types.js';
import { type ChangeLocation, toChange } from '../../../compare/change.js';
import { describeSubject } from '../../../compare/change-subject-types-and-labels.js';
import { type AlignedPages, createCause, type VisualCause } from '../aligned-pages.js';
import { createElementCauses } from '../causes/element-style-causes.js';
import { FormerCauses } from '../causes/former-style-causes.js';
import { getParents } from '../computed-style-diff.js';
import type { Cascade } from './cascade.js';
import { createEffectEdit } from './create-effect-edit.js';
import { findToggledLine, hasLine } from './drawn-values.js';
import { createLostClassFinder } from './find-lost-classes.js';
import { judgeShowing, SHOWINGS, type Showing, showsText } from './judge-whether-drawn.js';
import { summarizeValues } from './summarize-values.js';

import { type RootStyle, StyleTracer } from './trace-styles-to-roots.js';

export type StyleCauses = Record<Showing, VisualCause[]>;

export class StyleEffectFinder {
  private readonly former: FormerCauses;
  private readonly findLostClass: (selector: string) => string | undefined;

  constructor(
    private readonly drawn: AlignedPages,
    private readonly cascades: Pair<Cascade>,
    authored: Pair<AuthoredStyles>,
  ) {
    this.former = new FormerCauses(drawn);
    this.findLostClass = createLostClassFinder(authored, drawn.nodes.after);
  }

  find(): StyleCauses {
    const causes: StyleCauses = { drawn: [], layout: [], unlikely: [], alike: [] };
    const allRoots = new StyleTracer(this.drawn, this.cascades, this.former).listRoots();
    for (const roots of groupBy(allRoots, ({ difference }) => difference.nodes.after).values())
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
        .flatMap((difference) => this.former.listIds(difference)),
    );
    const isRenamed = !formerIds.has(toChange(edit).id) && formerIds.size > 0;
    return {
      ...(lostClass && { lostClass }),
      ...(isRenamed && { formerChanges: [...formerIds].sort().map((id) => [id]) }),
    };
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
