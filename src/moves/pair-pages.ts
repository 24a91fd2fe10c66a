// Finds the page that a removed one has become. Only wording that no other page of a side has can speak for a pair, so
// a template says nothing, and one look-up for each piece of it finds the partner.

import { isTag } from 'domhandler';
import { bothSides, type Pair, SIDES } from '../base/sides.js';
import { parse } from '../html/parse.js';
import { select } from '../html/select.js';
import { visibleLines } from '../html/visible-text.js';
import { type Body, decodePage, kindOf } from '../site/decode.js';

const WORDS_IN_A_PIECE = 3;
/** A page is known by the pieces with the lowest hashes, which a page much like it has too. */
const MOST_PIECES = 128;
const LEAST_PIECES = 3;
const LEAST_SHARE = 0.6;
/** A second page with this share of the pieces leaves doubt. */
const RIVAL_SHARE = 0.25;
const SEVERAL = -1;

/** FNV-1a, in the 30 bits that the engine keeps as a small integer. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return (hash ^ (hash >>> 15)) & 0x3fffffff;
}

/** What a visitor reads of a page, less the parts that say they are the template. */
export function ownLines(page: Body): string[] {
  const kind = kindOf(page);
  if (kind !== 'html') return kind === 'text' ? decodePage(page).split('\n') : [];
  const root = parse(decodePage(page));
  for (const part of select(root, 'nav, aside, body > header, body > footer')) if (isTag(part)) part.children = [];
  return visibleLines(root);
}

/** The lines that several of some pages of one side have. */
export function templateOf(pages: string[][]): Set<string> {
  const counts = new Map<string, number>();
  for (const lines of pages) for (const line of new Set(lines)) counts.set(line, (counts.get(line) ?? 0) + 1);
  const least = Math.max(2, pages.length / 10);
  return new Set([...counts].filter(([, count]) => count >= least).map(([line]) => line));
}

export function piecesOf(lines: string[], template: ReadonlySet<string>): Int32Array {
  const pieces = new Set<number>();
  const own = lines.filter((line) => !template.has(line)).join(' ');
  // Where words have no spaces, each sign stands for one.
  const words = own.toLowerCase().match(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]|[\p{L}\p{N}]+/gu) ?? [];
  for (let index = 0; index + WORDS_IN_A_PIECE <= words.length; index++)
    pieces.add(hashOf(words.slice(index, index + WORDS_IN_A_PIECE).join(' ')));
  return Int32Array.from(pieces).sort().slice(0, MOST_PIECES);
}

/** For each side, the pieces of each page. Gives the positions of the pages that are sure to be one. */
export function pairByPieces(pages: Pair<Int32Array[]>): [before: number, after: number][] {
  const owners = bothSides(() => new Map<number, number>());
  for (const side of SIDES)
    for (const [position, pieces] of pages[side].entries())
      for (const piece of pieces) owners[side].set(piece, owners[side].has(piece) ? SEVERAL : position);
  const isTelling = (piece: number): boolean => SIDES.every((side) => owners[side].get(piece) !== SEVERAL);

  const partnersOf = (own: Int32Array[], others: Map<number, number>): (number | undefined)[] =>
    own.map((pieces) => {
      const telling = pieces.filter(isTelling);
      const shared = new Map<number, number>();
      for (const piece of telling) {
        const other = others.get(piece);
        if (other !== undefined) shared.set(other, (shared.get(other) ?? 0) + 1);
      }
      const [[best, most = 0] = [], [, second = 0] = []] = [...shared].sort((a, b) => b[1] - a[1]);
      const isSure =
        most >= Math.max(LEAST_PIECES, LEAST_SHARE * telling.length) && second < RIVAL_SHARE * telling.length;
      return isSure ? best : undefined;
    });
  const [forward, back] = [partnersOf(pages.before, owners.after), partnersOf(pages.after, owners.before)];
  return forward.flatMap((after, before) => (after !== undefined && back[after] === before ? [[before, after]] : []));
}
