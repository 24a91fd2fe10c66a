import { bothSides, type Pair, type SideName } from '../../base/sides.js';
import type { Box, DrawnNode, NodeQuery } from '../../browser/page-capture.js';
import type { Edit } from '../../compare/change.js';
import type { Subject } from '../../compare/subject.js';
import { PAGE } from '../../compare/subject.js';
import { alignNodes } from './align-nodes.js';
import type { EditedRule } from './edited-css-rules.js';

/** What makes two pictures differ, and where it shows. */
export interface Cause extends Pair<Box[]> {
  edit: Edit;
  /** It lies wholly in styles of an element that both sides have, and that can be read. */
  isStyle?: boolean;
  /** It is not drawn itself, though it may shift what is. */
  isUnseen?: boolean;
}

/** For a URL, the file's name and a hash of what it holds. */
export type FileLookup = (url: string) => { name: string; content: string };

/** The content of a file that the site does not have. */
export const MISSING = 'missing';

/** Two drawn pages, node beside node. */
export class DrawnPair {
  /** For each node of a side, the position of its twin on the other, or -1. */
  readonly twins: Pair<Int32Array>;
  /** For each property, its position in a node's styles. */
  readonly columns: Map<string, number>;

  constructor(
    readonly nodes: Pair<DrawnNode[]>,
    readonly query: NodeQuery,
    readonly rules: EditedRule[],
    readonly files: Pair<FileLookup>,
  ) {
    const forward = alignNodes(nodes);
    const back = new Int32Array(nodes.after.length).fill(-1);
    for (const [old, now] of forward.entries()) if (now >= 0) back[now] = old;
    this.twins = { before: forward, after: back };
    this.columns = new Map(query.properties.map((name, index) => [name, index]));
  }

  *pairs(): Iterable<Pair<DrawnNode>> {
    for (const [old, now] of this.twins.before.entries())
      if (now >= 0) yield { before: this.nodes.before[old], after: this.nodes.after[now] };
  }

  parentOf(side: SideName, node: DrawnNode): DrawnNode | undefined {
    return this.nodes[side][node.parent];
  }

  twinOf(side: SideName, position: number): DrawnNode | undefined {
    return this.nodes[side === 'before' ? 'after' : 'before'][this.twins[side][position]];
  }
}

export const drawnElement = (selector: string): Subject => (selector ? { type: 'drawn-element', selector } : PAGE);

export function causeAt(edit: Omit<Edit, 'kind'>, nodes: Partial<Pair<DrawnNode>>): Cause {
  const boxes = bothSides((side) => {
    const node = nodes[side] ?? nodes.before ?? nodes.after;
    return node && !node.isHidden ? [node.box] : [];
  });
  return { edit: { kind: 'look', ...edit }, ...boxes };
}

export function imageCause({ before, after }: Pair<ReturnType<FileLookup>>, nodes: Pair<DrawnNode>): Cause {
  const isLost = after.content === MISSING;
  const summary = isLost ? 'An image is missing' : 'An image looks otherwise';
  return causeAt(
    {
      subject: after.name ? { type: 'file', name: after.name } : drawnElement(nodes.after.label),
      summary,
      before: before.content,
      after: after.content,
    },
    nodes,
  );
}
