// Says where on a drawn page a change is. Users keep these locations in `accepted.yaml`, so what goes into one must
// never change. A location holds no pixel position, as that depends on the viewport and the fonts.

import { groupBy } from '../../base/group-by.js';
import { once } from '../../base/lazy-load.js';
import { bothSides, SIDES } from '../../base/sides.js';
import { clip } from '../../base/text-helpers.js';
import type { DrawnNode } from '../../browser/drawn-page-types.js';
import { type ChangeLocation, WHOLE_PAGE } from '../../compare/change.js';
import { fingerprint, toLabel } from '../../compare/locate-change.js';
import { withoutGenerated } from '../../noise/detect-build-hashes-in-names.js';
import type { AlignedPages, VisualCause } from './aligned-pages.js';
import { LOOK_LOCATION } from './causes/changed-fonts-and-client-redirects.js';

const HEADING = /^h[1-6]$/;
const LANDMARK = /^(?:aside|footer|header|nav)$/;
const ITEM = /^(?:article|dd|details|fieldset|figure|li|tr)$/;

/** Gives a function that locates the nodes of one side. A new node is also tied to the words that it follows. */
function createLocator(nodes: DrawnNode[], areNew: boolean): (node: DrawnNode) => ChangeLocation {
  const firstWords = findFirstWords(nodes);
  const counts = new Map<string, number>();
  const countEarlier = (...key: string[]): number => {
    const earlier = counts.get(key.join('\0')) ?? 0;
    counts.set(key.join('\0'), earlier + 1);
    return earlier;
  };
  const landmarks: number[] = [];
  const items: number[] = [];
  let [heading, lastWords] = [-1, ''];
  const places = nodes.map(({ name, label, parent, isHidden }, position) => {
    landmarks[position] = LANDMARK.test(name) ? position : (landmarks[parent] ?? -1);
    items[position] = ITEM.test(name) ? position : (items[parent] ?? -1);
    if (HEADING.test(name) && !isHidden) heading = position;
    const section = landmarks[position] > heading ? nodes[landmarks[position]].name : (firstWords[heading] ?? '');
    const item = firstWords[items[position]] ?? '';
    const element = clip(withoutGenerated(label || (nodes[parent]?.label ?? '')), 60);
    const kind = [name, element, firstWords[position] ?? ''];
    const follows = areNew ? lastWords : '';
    if (name === '#text') lastWords = firstWords[position];
    return {
      section,
      item,
      element,
      node: [kind, countEarlier(...kind)],
      detail: [kind, countEarlier(...kind, section, item), follows],
    };
  });
  const positions = new Map(nodes.map((node, position) => [node, position]));
  return (drawn) => {
    const { node, detail, ...names } = places[positions.get(drawn) as number];
    return {
      ...names,
      node: fingerprint(node).slice(0, 6),
      detail: fingerprint(detail),
      formerElement: LOOK_LOCATION.element,
    };
  };
}

/** For each node that holds any, the start of its first text. */
function findFirstWords(nodes: DrawnNode[]): string[] {
  const words: string[] = [];
  for (const [position, { name, text }] of nodes.entries()) {
    if (name !== '#text') continue;
    for (let at = position; at >= 0 && words[at] === undefined; at = nodes[at].parent) words[at] = toLabel(text);
  }
  return words;
}

/** A CSS rule is its own place, wherever it applies. Any other cause is located as the before side has it, if it does. */
export function locateCauses(causes: VisualCause[], { nodes }: AlignedPages): VisualCause[] {
  const locators = bothSides((side) => once(() => createLocator(nodes[side], side === 'after')));
  const byRule = groupBy(causes, ({ edit }) => edit.identity);
  const ruleLocations = new Map(Array.from(byRule, ([identity, same]) => [identity, identity && locateRule(same)]));
  return causes.map((cause) => {
    const side = SIDES.find((candidate) => cause.nodes?.[candidate]);
    const node = side && cause.nodes?.[side];
    const spot = ruleLocations.get(cause.edit.identity) || (node && { ...locators[side]()(node), ...cause.facts });
    return spot ? { ...cause, edit: { ...cause.edit, spot } } : cause;
  });
}

/** `causes` are one change, on each element that it shows on. */
function locateRule(causes: VisualCause[]): ChangeLocation {
  const formerIds = new Set(causes.flatMap(({ facts }) => facts?.formerChanges?.map(([id]) => id) ?? []));
  const lostClass = causes.find(({ facts }) => facts?.lostClass)?.facts?.lostClass;
  return {
    ...WHOLE_PAGE,
    element: 'style',
    formerElement: LOOK_LOCATION.element,
    elements: new Set(causes.flatMap(({ before, after }) => (after.length > 0 ? after : before))).size,
    ...(lostClass && { lostClass }),
    ...(formerIds.size > 0 && { formerChanges: [...formerIds].sort().map((id) => [id]) }),
  };
}
