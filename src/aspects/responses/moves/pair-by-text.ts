// Finds the page that a removed one has become. Only wording that no other page of a side has can speak for a pair, so
// a template says nothing, and one look-up for each piece of it finds the partner.

import { isTag } from 'domhandler';
import { bothSides, otherSide, type Pair, SIDES, type SideName } from '../../../base/sides.js';
import { parse } from '../../../html/parse.js';
import { select } from '../../../html/select.js';
import { visibleLines } from '../../../html/visible-text.js';
import { type Body, decodePage, kindOf } from '../../../site/decode.js';
import { NOBODY, PieceOwners, SEVERAL } from './shingle-index.js';

const WORDS_IN_A_PIECE = 3;
/** A page is known by the pieces with the lowest hashes, which a page much like it has too. */
const MOST_PIECES = 128;
const LEAST_PIECES = 3;
const LEAST_SHARE = 0.6;
/** Sibling pages, such as those on two like commands, share much of their wording but not their names. */
const LEAST_SHARE_IF_RENAMED = 0.9;
/** A second page with this share of the pieces leaves doubt. */
const RIVAL_SHARE = 0.25;
const NUMBERING = /^(?:\p{L}+\s)?(?:\w{1,4}\.)+\s/u;

/** FNV-1a, in the 30 bits that the engine keeps as a small integer. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return (hash ^ (hash >>> 15)) & 0x3fffffff;
}

/** What a visitor reads of a page, less the parts that say they are the template. */
export function wordingOf(page: Body): { lines: string[]; headings: string[] } {
  const kind = kindOf(page);
  if (kind !== 'html') return { lines: kind === 'text' ? decodePage(page).split('\n') : [], headings: [] };
  const root = parse(decodePage(page));
  for (const part of select(root, 'nav, aside, body > header, body > footer')) if (isTag(part)) part.children = [];
  const headings = ['h1', 'title'].map((name) => select(root, name).slice(0, 1).flatMap(visibleLines).join(' '));
  return { lines: visibleLines(root), headings };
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

export interface Likeness {
  pieces: Int32Array;
  /** Its main heading and its title; empty for one that it lacks. */
  names: string[];
}

/** As they stay when sections are numbered anew. One that the template gives is none. */
export function namesOf(headings: string[], template: ReadonlySet<string>): string[] {
  return headings.map((line) => (template.has(line) ? '' : line.toLowerCase().replace(NUMBERING, '')));
}

function areNamedApart(a: Likeness, b: Likeness): boolean {
  const first = a.names.findIndex((name, index) => name && b.names[index]);
  return first >= 0 && a.names[first] !== b.names[first];
}

/** Gives the positions of the pages that are sure to be one. */
export function pairByPieces(pages: Pair<Likeness[]>): [before: number, after: number][] {
  const owners = bothSides((side) => new PieceOwners(pages[side].map(({ pieces }) => pieces)));

  const partnersOf = (side: SideName): (number | undefined)[] =>
    pages[side].map((page) => {
      let telling = 0;
      const shared = new Map<number, number>();
      for (const piece of page.pieces) {
        const other = owners[side].of(piece) === SEVERAL ? SEVERAL : owners[otherSide(side)].of(piece);
        if (other === SEVERAL) continue;
        telling++;
        if (other !== NOBODY) shared.set(other, (shared.get(other) ?? 0) + 1);
      }
      const [[best, most = 0] = [], [, second = 0] = []] = [...shared].sort((a, b) => b[1] - a[1]);
      if (best === undefined) return undefined;
      const share = areNamedApart(page, pages[otherSide(side)][best]) ? LEAST_SHARE_IF_RENAMED : LEAST_SHARE;
      return most >= Math.max(LEAST_PIECES, share * telling) && second < RIVAL_SHARE * telling ? best : undefined;
    });
  const [forward, back] = SIDES.map(partnersOf);
  return forward.flatMap((after, before) => (after !== undefined && back[after] === before ? [[before, after]] : []));
}
