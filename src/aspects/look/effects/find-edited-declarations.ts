// Follows a changed style back through the cascade and its variables, to the declarations that were edited.

import { bothSides, type Pair, SIDES, type SideName } from '../../../base/sides.js';
import type { DrawnNode } from '../../../browser/drawn-page-types.js';
import type { AlignedPages } from '../aligned-pages.js';
import type { StyleDifference } from '../computed-style-diff.js';
import type { Cascade, Declaration } from './cascade.js';

/** The declaration that wins on each side, if any does. */
export type Winners = Partial<Pair<Declaration>>;

export interface StyleOrigin {
  winners: Winners;
  /** The winners say different things, as one of them was edited, added or removed. */
  isEdited: boolean;
  /** The edited variables that the winners read, directly or through others. */
  variables: Winners[];
}

const findWinner = (
  drawn: AlignedPages,
  cascade: Cascade,
  side: SideName,
  node: DrawnNode,
  property: string,
): Declaration | undefined =>
  cascade.findWinner(drawn.findElementPosition(side, node), node.name.startsWith('::') ? node.name : '', property);

/** The variables that a value reads on a node, each with the declaration that the node has or inherits. */
function resolveVariables(
  drawn: AlignedPages,
  cascade: Cascade,
  side: SideName,
  start: DrawnNode,
  value: string,
): Map<string, Declaration | undefined> {
  const resolved = new Map<string, Declaration | undefined>();
  const read = (node: DrawnNode, text: string): void => {
    for (const [, name] of text.matchAll(/var\(\s*(--[^\s,)]+)/g)) {
      if (resolved.has(name)) continue;
      resolved.set(name, undefined);
      for (
        let outer: DrawnNode | undefined = node;
        outer && !outer.inline?.[name];
        outer = drawn.getParent(side, outer)
      ) {
        const declaration = findWinner(drawn, cascade, side, outer, name);
        if (!declaration) continue;
        resolved.set(name, declaration);
        read(outer, declaration.value);
        break;
      }
    }
  };
  read(start, value);
  return resolved;
}

export function findStyleOrigin(
  drawn: AlignedPages,
  cascades: Pair<Cascade>,
  { nodes, property }: StyleDifference,
): StyleOrigin {
  const wasEdited = ({ before, after }: Winners): boolean =>
    before?.value !== after?.value &&
    ((!!before && !cascades.after.has(before)) || (!!after && !cascades.before.has(after)));
  const winners = bothSides((side) =>
    nodes[side].inline?.[property] ? undefined : findWinner(drawn, cascades[side], side, nodes[side], property),
  );
  const read = bothSides((side) =>
    resolveVariables(
      drawn,
      cascades[side],
      side,
      nodes[side],
      nodes[side].inline?.[property] || (winners[side]?.value ?? ''),
    ),
  );
  const names = new Set(SIDES.flatMap((side) => [...read[side].keys()]));
  const variables = Array.from(names, (name) => bothSides((side) => read[side].get(name)));
  return { winners, isEdited: wasEdited(winners), variables: variables.filter(wasEdited) };
}
