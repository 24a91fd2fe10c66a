// The items of a list are paired by what identifies them, and only then by likeness: "E.1. Release 15.18" is more like
// "E.1. Release 15.20" than like "E.3. Release 15.18", which is what it became.

import { groupBy } from '../base/group-by.js';
import { differences } from '../base/sequence.js';
import { alignSiblings, type Counterparts } from './align.js';
import type { Piece } from './outline.js';

const ITEM = /^(?:article|dd|dt|li|option|section|tr)$/;
const NUMBERING = /^\s*(?:[A-Z]\.)?\d+(?:\.\d+)*[.)]?(?:\s|$)/;
const KEY_LENGTH = 400;

function textsOf(piece: Piece, texts: string[] = []): string[] {
  if (piece.name === '#text') texts.push(piece.source);
  for (const child of piece.children) if (texts.length < 40) textsOf(child, texts);
  return texts;
}

const wordsOf = (item: Piece): string[] =>
  textsOf(item)
    .map((text) => text.replace(NUMBERING, '').replace(/\s+/g, ' ').trim())
    .filter(Boolean);

/** The surest first. Each is tried on what those before it have left. */
const IDENTITIES: ((item: Piece) => string | undefined)[] = [
  (item) => wordsOf(item).join('\0').slice(0, KEY_LENGTH),
  (item) => textsOf(item).join('\0').slice(0, KEY_LENGTH),
  (item) => wordsOf(item)[0],
  // A fragment or a query is often a position.
  (item) => /<a [^>]*?href="([^"#?]+)/.exec(item.source.slice(0, 2000))?.[1],
];

/** `siblings` are all of the parent's children on one side, which tell cards from the parts of a layout. */
export function alignItems(a: Piece[], b: Piece[], siblings: Piece[]): Counterparts<Piece>[] {
  if (a.length === 0 || b.length === 0 || a.length + b.length < 3) return alignSiblings(a, b);
  const kindOf = (piece: Piece): string | undefined =>
    piece.isElement ? / class="([^ "]+)/.exec(piece.head)?.[1] : undefined;
  const areCards = (kind: string | undefined): boolean =>
    kind !== undefined && siblings.filter((one) => kindOf(one) === kind).length > 2;
  const cards = new Set([...new Set(b.map(kindOf))].slice(0, 5).filter(areCards));
  const isItem = (piece: Piece): boolean => ITEM.test(piece.name) || (piece.name === 'div' && cards.has(kindOf(piece)));
  return a.some(isItem) && b.some(isItem) ? byIdentity(a, b, isItem, 0) : alignSiblings(a, b);
}

function byIdentity(a: Piece[], b: Piece[], isItem: (piece: Piece) => boolean, level: number): Counterparts<Piece>[] {
  if (level === IDENTITIES.length || a.length === 0 || b.length === 0 || a.length + b.length < 3)
    return alignSiblings(a, b);
  // A node with no key of its own stands for itself, and so matches nothing.
  const keysOf = (pieces: Piece[]): (string | Piece)[] => {
    const keys = pieces.map((piece) => {
      const identity = isItem(piece) && IDENTITIES[level](piece);
      return identity ? `${piece.name} ${identity}` : piece;
    });
    const alike = groupBy(keys, (key) => key);
    return keys.map((key, index) => (alike.get(key)?.length === 1 ? key : pieces[index]));
  };
  const pairs: Counterparts<Piece>[] = [];
  let [x, y] = [0, 0];
  for (const span of differences(keysOf(a), keysOf(b))) {
    while (x < span.aStart) pairs.push([a[x++], b[y++]]);
    for (const pair of byIdentity(a.slice(x, span.aEnd), b.slice(y, span.bEnd), isItem, level + 1)) pairs.push(pair);
    [x, y] = [span.aEnd, span.bEnd];
  }
  while (x < a.length) pairs.push([a[x++], b[y++]]);
  return pairs;
}
