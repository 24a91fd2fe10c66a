// Locates a page's markup errors in its tree, and drops the errors that both sides have.

import { groupBy } from '../base/group-by.js';
import { bothSides, type SideName } from '../base/sides.js';
import { isElementError, isMarkupError, type MarkupError } from '../html/error-and-whitespace-marks.js';
import type { NormalFormPair } from './lazy-before-and-after-trees.js';
import { findLastIndexBefore, type NormalFormNode } from './sanitized-html-tree.js';

export interface LocatedMarkupError {
  error: MarkupError;
  side: SideName;
  at: number;
  length: number;
  /** The element that has the error, or that contains it. */
  owner: NormalFormNode;
}

export function locateMarkupErrors(pair: NormalFormPair, side: SideName): LocatedMarkupError[] {
  const tree = pair.trees()[side];
  return pair.forms[side].marks.flatMap(({ what: error, at, length }) => {
    if (!isMarkupError(error)) return [];
    let owner = tree.findLastNodeBefore(at);
    // A rule's pattern may have rewritten the element, and then the error no longer applies.
    if (isElementError(error)) return owner.name === error.name ? [{ error, side, at, length, owner }] : [];
    while (owner.parent && (!owner.isElement || owner.end <= at)) owner = owner.parent;
    return [{ error, side, at, length, owner }];
  });
}

/** Two errors with the same key are the same error. An error with no key is left for the next key maker. */
type ErrorKeyMaker = (error: LocatedMarkupError) => string | false | undefined;

export function dropSharedErrors(errors: LocatedMarkupError[], pair: NormalFormPair): LocatedMarkupError[] {
  if (pair.forms.before.text === pair.forms.after.text)
    return dropEqualErrors(errors, ({ at, length }) => `${at} ${length}`);

  /** An id that a node shares with its counterpart: the offset on the before side. */
  const identify = (node: NormalFormNode, side: SideName): string | undefined =>
    (side === 'before' ? node : pair.findCounterpart(node))?.start.toString();
  const isUntouched = (node: NormalFormNode): boolean => pair.findCounterpart(node)?.source === node.source;

  const keyByNeighbour =
    (step: 0 | 1): ErrorKeyMaker =>
    ({ error, side, owner, at, length }) => {
      if (isElementError(error)) return identify(owner, side);
      const position = findLastIndexBefore(owner.children, at + Math.min(length, 1));
      const container = owner.children[position];
      if (container && container.end > at && isUntouched(container))
        return `${identify(container, side)} ${at - container.start} ${length}`;
      const neighbour = owner.children[position + step];
      return neighbour ? identify(neighbour, side) : identify(owner, side)?.concat(' edge');
    };
  // An element that moved within the page has no counterpart, or a wrong one, so its errors are matched by text.
  const keyByFollowingText: ErrorKeyMaker = ({ error, side, owner, at }) => {
    if (isElementError(error) ? isUntouched(owner) : pair.findCounterpart(owner)?.head === owner.head) return false;
    const following = pair.forms[side].text.slice(at, Math.min(at + 200, owner.end));
    return owner.head + following.replace(/\s+/g, '').slice(0, 60);
  };
  return [keyByNeighbour(0), keyByNeighbour(1), keyByFollowingText].reduce(dropEqualErrors, errors);
}

function dropEqualErrors(errors: LocatedMarkupError[], makeKey: ErrorKeyMaker): LocatedMarkupError[] {
  const groups = groupBy(errors, (located) => {
    const key = makeKey(located);
    return key ? `${located.error.kind} ${located.error.name} ${key}` : located;
  });
  const shared = new Set<LocatedMarkupError>();
  for (const sameKey of groups.values()) {
    const { before, after } = bothSides((side) => sameKey.filter((located) => located.side === side));
    for (let index = 0; index < Math.min(before.length, after.length); index++)
      shared.add(before[index]).add(after[index]);
  }
  return errors.filter((located) => !shared.has(located));
}
