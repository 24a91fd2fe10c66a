// Pairs list items by what identifies them, and only then by similarity. "E.1. Release 15.18" became "E.3. Release
// 15.18", although "E.1. Release 15.20" is more similar.

import type { Counterparts } from '../base/align-sequences.js';
import { alignByKeys } from '../base/align-sequences.js';
import { groupBy } from '../base/group-by.js';
import { alignSiblings } from './align-siblings.js';
import type { NormalFormNode } from './sanitized-html-tree.js';

const ITEM = /^(?:article|dd|dt|li|option|section|tr)$/;
const NUMBERING = /^\s*(?:[A-Z]\.)?\d+(?:\.\d+)*[.)]?(?:\s|$)/;
const KEY_LENGTH = 400;
/** With one node on each side there is nothing to choose from. */
const MIN_ITEMS = 3;

function collectTexts(node: NormalFormNode, texts: string[] = []): string[] {
  if (node.name === '#text') texts.push(node.source);
  for (const child of node.children) if (texts.length < 40) collectTexts(child, texts);
  return texts;
}

const collectUnnumberedTexts = (item: NormalFormNode): string[] =>
  collectTexts(item)
    .map((text) => text.replace(NUMBERING, '').replace(/\s+/g, ' ').trim())
    .filter(Boolean);

/** Ways to identify an item, the most reliable first. Each way is tried on the items that are still unpaired. */
const ITEM_IDENTIFIERS: ((item: NormalFormNode) => string | undefined)[] = [
  (item) => collectUnnumberedTexts(item).join('\0').slice(0, KEY_LENGTH),
  (item) => collectTexts(item).join('\0').slice(0, KEY_LENGTH),
  (item) => collectUnnumberedTexts(item)[0],
  // The first link, without its fragment or query, which often holds the item's position.
  (item) => /<a [^>]*?href="([^"#?]+)/.exec(item.source.slice(0, 2000))?.[1],
];

/** `siblings` are all of the parent's children on one side. Three of one class are taken for cards, not for layout. */
export function alignItems(
  a: NormalFormNode[],
  b: NormalFormNode[],
  siblings: NormalFormNode[],
): Counterparts<NormalFormNode>[] {
  if (a.length === 0 || b.length === 0 || a.length + b.length < MIN_ITEMS) return alignSiblings(a, b);
  const readFirstClass = (node: NormalFormNode): string | undefined =>
    node.isElement ? / class="([^ "]+)/.exec(node.head)?.[1] : undefined;
  const areCards = (className: string | undefined): boolean =>
    className !== undefined && siblings.filter((sibling) => readFirstClass(sibling) === className).length > 2;
  const cardClasses = new Set([...new Set(b.map(readFirstClass))].slice(0, 5).filter(areCards));
  const isItem = (node: NormalFormNode): boolean =>
    ITEM.test(node.name) || (node.name === 'div' && cardClasses.has(readFirstClass(node)));
  if (!a.some(isItem) || !b.some(isItem)) return alignSiblings(a, b);
  const keyMakers = ITEM_IDENTIFIERS.map(
    (identify) => (nodes: NormalFormNode[]) => makeUniqueKeys(nodes, (node) => isItem(node) && identify(node)),
  );
  return alignByKeys(a, b, keyMakers, { alignRest: alignSiblings, minItems: MIN_ITEMS });
}

/** A node with no unique key gets the node object as its key, and so matches nothing. */
function makeUniqueKeys(
  nodes: NormalFormNode[],
  identify: (node: NormalFormNode) => string | false | undefined,
): (string | NormalFormNode)[] {
  const keys = nodes.map((node) => {
    const identity = identify(node);
    return identity ? `${node.name} ${identity}` : node;
  });
  const byKey = groupBy(keys, (key) => key);
  return keys.map((key, index) => (byKey.get(key)?.length === 1 ? key : nodes[index]));
}
