import { groupBy } from '../../base/group-by.js';
import { once } from '../../base/lazy-load.js';
import { bothSides, type Pair, type SideName } from '../../base/sides.js';
import type { Box, DrawnNode, NodeQuery } from '../../browser/drawn-page-types.js';
import type { ChangeLocation, Edit } from '../../compare/change.js';
import type { ChangeSubject } from '../../compare/change-subject-types-and-labels.js';
import { PAGE } from '../../compare/change-subject-types-and-labels.js';
import type { StyleDifference } from './computed-style-diff.js';
import type { EditedRule } from './find-edited-css-rules.js';
import { alignNodes } from './pair-drawn-nodes.js';

/** An edit that makes two screenshots differ, and the boxes where it shows. */
export interface VisualCause extends Pair<Box[]> {
  edit: Edit;
  /** The nodes that it is about. A font or a patch of pixels has none. */
  nodes?: Partial<Pair<DrawnNode>>;
  /** The cause is only a readable style of an element that both sides have. */
  isStyle?: boolean;
  /** The computed styles that differ for this cause, also on the elements that inherit them. */
  differences?: StyleDifference[];
  /** What its location says besides the place. */
  facts?: Partial<ChangeLocation>;
  /** The changed node is invisible, though it may shift visible ones. */
  isUnseen?: boolean;
}

/** For a URL, the file's name and a hash of what it holds. */
export type FileLookup = (url: string) => { name: string; content: string };

/** The content of a file that the site does not have. */
export const MISSING = 'missing';

/** Two pages as the browser drew them, with each node matched to its counterpart. */
export class AlignedPages {
  /** For each node of a side, the position of its counterpart on the other side, or -1. */
  readonly counterparts: Pair<Int32Array>;
  /** For each property, its position in a node's styles. */
  readonly columns: Map<string, number>;
  private readonly positions = bothSides((side) => once(() => new Map(this.nodes[side].map((node, at) => [node, at]))));
  private readonly children = bothSides((side) => once(() => groupBy(this.nodes[side], ({ parent }) => parent)));

  constructor(
    readonly nodes: Pair<DrawnNode[]>,
    readonly query: NodeQuery,
    readonly rules: EditedRule[],
    readonly files: Pair<FileLookup>,
  ) {
    const forward = alignNodes(nodes);
    const back = new Int32Array(nodes.after.length).fill(-1);
    for (const [old, now] of forward.entries()) if (now >= 0) back[now] = old;
    this.counterparts = { before: forward, after: back };
    this.columns = new Map([...query.properties, ...query.supportingProperties].map((name, index) => [name, index]));
  }

  *pairs(): Iterable<Pair<DrawnNode>> {
    for (const [old, now] of this.counterparts.before.entries())
      if (now >= 0) yield { before: this.nodes.before[old], after: this.nodes.after[now] };
  }

  /** A node's position in the list of its side. For a pseudo-element, that of its element. */
  findElementPosition(side: SideName, node: DrawnNode): number {
    return node.name.startsWith('::') ? node.parent : (this.positions[side]().get(node) ?? -1);
  }

  /** The elements, texts and generated content directly inside an element. */
  listChildren(side: SideName, node: DrawnNode): DrawnNode[] {
    return this.children[side]().get(this.positions[side]().get(node) ?? Number.NaN) ?? [];
  }

  /** Empty for a property that was not read. */
  getStyle(node: DrawnNode, property: string): string {
    return node.styles[this.columns.get(property) ?? -1] ?? '';
  }

  getParent(side: SideName, node: DrawnNode): DrawnNode | undefined {
    return this.nodes[side][node.parent];
  }

  getCounterpart(side: SideName, position: number): DrawnNode | undefined {
    return this.nodes[side === 'before' ? 'after' : 'before'][this.counterparts[side][position]];
  }
}

export const drawnElement = (selector: string): ChangeSubject =>
  selector ? { type: 'drawn-element', selector } : PAGE;

export function createCause(edit: Omit<Edit, 'kind'>, nodes: Partial<Pair<DrawnNode>>): VisualCause {
  const boxes = bothSides((side) => {
    const node = nodes[side] ?? nodes.before ?? nodes.after;
    return node && !node.isHidden ? [node.box] : [];
  });
  return { edit: { kind: 'look', ...edit }, nodes, ...boxes };
}

export function createImageCause({ before, after }: Pair<ReturnType<FileLookup>>, nodes: Pair<DrawnNode>): VisualCause {
  const isLost = after.content === MISSING;
  const summary = isLost ? 'An image is missing' : 'An image looks otherwise';
  return createCause(
    {
      subject: after.name ? { type: 'file', name: after.name } : drawnElement(nodes.after.label),
      summary,
      before: before.content,
      after: after.content,
    },
    nodes,
  );
}
