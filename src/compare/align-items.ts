// The items of a list are paired by what identifies them, and only then by likeness: "E.1. Release 15.18" is more like
// "E.1. Release 15.20" than like "E.3. Release 15.18", which is what it became.

import type { Counterparts } from '../base/align.js';
import { alignByKeys } from '../base/align.js';
import { groupBy } from '../base/group-by.js';
import { alignSiblings } from './align.js';
import type { Piece } from './outline.js';

const ITEM = /^(?:article|dd|dt|li|option|section|tr)$/;
const NUMBERING = /^\s*(?:[A-Z]\.)?\d+(?:\.\d+)*[.)]?(?:\s|$)/;
const KEY_LENGTH = 400;
/** With one node on each side there is nothing to choose from. */
const MIN_ITEMS = 3;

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
  if (a.length === 0 || b.length === 0 || a.length + b.length < MIN_ITEMS) return alignSiblings(a, b);
  const kindOf = (piece: Piece): string | undefined =>
    piece.isElement ? / class="([^ "]+)/.exec(piece.head)?.[1] : undefined;
  const areCards = (kind: string | undefined): boolean =>
    kind !== undefined && siblings.filter((one) => kindOf(one) === kind).length > 2;
  const cards = new Set([...new Set(b.map(kindOf))].slice(0, 5).filter(areCards));
  const isItem = (piece: Piece): boolean => ITEM.test(piece.name) || (piece.name === 'div' && cards.has(kindOf(piece)));
  if (!a.some(isItem) || !b.some(isItem)) return alignSiblings(a, b);
  const keyMakers = IDENTITIES.map(
    (identify) => (pieces: Piece[]) => uniqueKeys(pieces, (piece) => isItem(piece) && identify(piece)),
  );
  return alignByKeys(a, b, keyMakers, { alignRest: alignSiblings, minItems: MIN_ITEMS });
}

/** A node with no key of its own stands for itself, and so matches nothing. */
function uniqueKeys(pieces: Piece[], identify: (piece: Piece) => string | false | undefined): (string | Piece)[] {
  const keys = pieces.map((piece) => {
    const identity = identify(piece);
    return identity ? `${piece.name} ${identity}` : piece;
  });
  const alike = groupBy(keys, (key) => key);
  return keys.map((key, index) => (alike.get(key)?.length === 1 ? key : pieces[index]));
}
