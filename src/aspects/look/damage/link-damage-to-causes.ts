import { groupBy } from '../../../base/group-by.js';
import { type DrawnNode, isElement } from '../../../browser/drawn-page-types.js';
import type { Edit } from '../../../compare/change.js';
import type { AlignedPages, VisualCause } from '../aligned-pages.js';
import { BACKGROUND, DAMAGE_KINDS, rankProperties, TEXT_COLOUR } from './damage-kinds.js';
import type { Damage } from './find-new-damage.js';

/** Undefined for a change that is no style, such as added text. */
function listProperties({ effect, subject, before, after }: Edit): string[] | undefined {
  if (effect) return effect.values.map(([property]) => property);
  if (subject.type === 'css-rule') return subject.property ? [subject.property] : undefined;
  if (subject.type !== 'computed-style') return undefined;
  return subject.properties.length > 0 ? subject.properties : (`${before}; ${after}`.match(/[\w-]+(?=[:,] )/g) ?? []);
}

/** For faint text, the colour that moved further is the likelier cause. */
function listSuspectProperties({ kind, colours }: Damage): RegExp[] {
  if (!colours) return DAMAGE_KINDS[kind].causes;
  const measureShift = (part: 'text' | 'background'): number =>
    Math.hypot(...(colours.after?.[part] ?? []).map((level, at) => level - (colours.before?.[part]?.[at] ?? Infinity)));
  return measureShift('background') > measureShift('text') ? [BACKGROUND, TEXT_COLOUR] : [TEXT_COLOUR, BACKGROUND];
}

/** Finds the visual changes that can have brought a damage about. */
export class CauseLinker {
  /** By the position of their element among the after side's nodes. A removed element counts for its parent. */
  private readonly causesByElement: Map<number, VisualCause[]>;
  private readonly children: Map<number, number[]>;

  constructor(
    private readonly causes: VisualCause[],
    private readonly drawn: AlignedPages,
  ) {
    const { nodes, counterparts } = drawn;
    const positions = new Map([nodes.before, nodes.after].flatMap((list) => list.map((node, at) => [node, at])));
    const findElement = ({ before, after }: VisualCause['nodes'] = {}): number => {
      if (after) return isElement(after) ? (positions.get(after) ?? -1) : after.parent;
      let old = positions.get(before as DrawnNode) ?? -1;
      while (old >= 0 && counterparts.before[old] < 0) old = nodes.before[old].parent;
      return counterparts.before[old] ?? -1;
    };
    this.causesByElement = groupBy(causes, (cause) => findElement(cause.nodes));
    this.children = groupBy([...nodes.after.keys()], (at) => nodes.after[at].parent);
  }

  /** The likeliest cause comes first. `element` and `culprit` are positions among the after side's nodes, or -1. */
  findCauses(damage: Damage, element: number, culprit: number): VisualCause[] {
    const suspects = listSuspectProperties(damage);
    const isLayout = !/^(?:contrast|transparent|no-size|no-clicks|no-scrolling)$/.test(damage.kind);
    const rank = (cause: VisualCause, position: number): number => {
      const properties = listProperties(cause.edit);
      if (properties) return rankProperties(properties, suspects);
      // A new element that covers, a longer text that no longer fits, or a stylesheet that is lost.
      const isAtHand = position === culprit || position === element || damage.kind === 'blank';
      if (!cause.nodes?.before) return isLayout && (isAtHand || damage.kind !== 'clipped') ? suspects.length : Infinity;
      return (isLayout && isAtHand) || (cause.edit.subject.type === 'file' && cause.edit.after === null)
        ? suspects.length
        : Infinity;
    };
    for (const circle of this.listCircles(damage, element, culprit, isLayout)) {
      const ranked = circle()
        .flatMap((at) => (this.causesByElement.get(at) ?? []).map((cause) => ({ cause, rank: rank(cause, at) })))
        .filter((one) => one.rank < Infinity);
      if (ranked.length > 0) return ranked.sort((a, b) => a.rank - b.rank).map(({ cause }) => cause);
    }
    // A font, or pixels with no known cause.
    return this.causes.filter(({ nodes, edit }) => !nodes && (isLayout || edit.subject.type === 'drawn-element'));
  }

  /** The elements to look at, in ever wider circles. Each has the nearest first. */
  private listCircles({ kind }: Damage, element: number, culprit: number, isLayout: boolean): (() => number[])[] {
    const nodes = this.drawn.nodes.after;
    if (kind === 'blank') return [() => [...nodes.keys()]];
    const listAncestors = (at: number): number[] => (at < 0 ? [] : [at, ...listAncestors(nodes[at].parent)]);
    const ancestors = [...new Set([culprit, element].flatMap(listAncestors))];
    // A colour comes from the element and its ancestors alike. A box is mostly placed by its own styles.
    if (!isLayout) return [() => ancestors];
    const listChildren = (at: number): number[] => this.children.get(at) ?? [];
    return [
      () => [culprit, element].filter((at) => at >= 0),
      () => ancestors,
      () => [culprit, element].filter((at) => at >= 0).flatMap((at) => [at, nodes[at].parent].flatMap(listChildren)),
    ];
  }
}
