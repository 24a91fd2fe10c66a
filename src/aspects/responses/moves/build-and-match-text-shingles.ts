// Finds the page that a removed one has become, by shingles: runs of three words. Only a shingle that is unique to one
// page of a side counts, so the template has no say, and one look-up for each shingle finds the partner.

import { isTag } from 'domhandler';
import { bothSides, otherSide, type Pair, SIDES, type SideName } from '../../../base/sides.js';
import { parse } from '../../../html/parse.js';
import { select } from '../../../html/select.js';
import { visibleLines } from '../../../html/visible-text.js';
import { type Body, decodePage, detectContentKind } from '../../../site/decode-body.js';
import { NOBODY, SEVERAL, ShingleIndex } from './shingle-index.js';

const WORDS_PER_SHINGLE = 3;
/** Only the shingles with the lowest hashes are kept (MinHash), so similar pages keep mostly the same ones. */
const MAX_SHINGLES = 128;
const MIN_SHINGLES = 3;
const MIN_SHARE = 0.6;
/** Sibling pages, such as those on two like commands, share much of their wording but not their names. */
const MIN_SHARE_IF_RENAMED = 0.9;
/** A match is uncertain if a second page has this share of the shingles. */
const RIVAL_SHARE = 0.25;
const NUMBERING = /^(?:\p{L}+\s)?(?:\w{1,4}\.)+\s/u;

/** FNV-1a, in the 30 bits that the engine keeps as a small integer. */
function hashShingle(text: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return (hash ^ (hash >>> 15)) & 0x3fffffff;
}

/** A page's visible text, without its navigation, asides, header and footer. */
export function extractPageText(page: Body): { lines: string[]; headings: string[] } {
  const kind = detectContentKind(page);
  if (kind !== 'html') return { lines: kind === 'text' ? decodePage(page).split('\n') : [], headings: [] };
  const root = parse(decodePage(page));
  for (const part of select(root, 'nav, aside, body > header, body > footer')) if (isTag(part)) part.children = [];
  const headings = ['h1', 'title'].map((name) => select(root, name).slice(0, 1).flatMap(visibleLines).join(' '));
  return { lines: visibleLines(root), headings };
}

/** The lines that recur on several of the sampled pages of one side. */
export function findTemplateLines(pages: string[][]): Set<string> {
  const counts = new Map<string, number>();
  for (const lines of pages) for (const line of new Set(lines)) counts.set(line, (counts.get(line) ?? 0) + 1);
  const minCount = Math.max(2, pages.length / 10);
  return new Set([...counts].filter(([, count]) => count >= minCount).map(([line]) => line));
}

export function buildShingles(lines: string[], template: ReadonlySet<string>): Int32Array {
  const shingles = new Set<number>();
  const ownText = lines.filter((line) => !template.has(line)).join(' ');
  // In scripts without spaces, each character counts as a word.
  const words =
    ownText.toLowerCase().match(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]|[\p{L}\p{N}]+/gu) ?? [];
  for (let index = 0; index + WORDS_PER_SHINGLE <= words.length; index++)
    shingles.add(hashShingle(words.slice(index, index + WORDS_PER_SHINGLE).join(' ')));
  return Int32Array.from(shingles).sort().slice(0, MAX_SHINGLES);
}

export interface TextSignature {
  shingles: Int32Array;
  /** The page's `h1` and `title`. Each is empty if the page lacks it. */
  names: string[];
}

/** Drops section numbers, which shift easily, and blanks a heading that comes from the template. */
export function normalizeHeadings(headings: string[], template: ReadonlySet<string>): string[] {
  return headings.map((line) => (template.has(line) ? '' : line.toLowerCase().replace(NUMBERING, '')));
}

function areNamedApart(a: TextSignature, b: TextSignature): boolean {
  const first = a.names.findIndex((name, index) => name && b.names[index]);
  return first >= 0 && a.names[first] !== b.names[first];
}

/** The positions of the pages that are each other's clear best match. */
export function pairByShingles(pages: Pair<TextSignature[]>): [before: number, after: number][] {
  const owners = bothSides((side) => new ShingleIndex(pages[side].map(({ shingles }) => shingles)));

  const findPartners = (side: SideName): (number | undefined)[] =>
    pages[side].map((page) => {
      let uniqueCount = 0;
      const shared = new Map<number, number>();
      for (const shingle of page.shingles) {
        const other = owners[side].findPage(shingle) === SEVERAL ? SEVERAL : owners[otherSide(side)].findPage(shingle);
        if (other === SEVERAL) continue;
        uniqueCount++;
        if (other !== NOBODY) shared.set(other, (shared.get(other) ?? 0) + 1);
      }
      const [[best, bestCount = 0] = [], [, second = 0] = []] = [...shared].sort((a, b) => b[1] - a[1]);
      if (best === undefined) return undefined;
      const share = areNamedApart(page, pages[otherSide(side)][best]) ? MIN_SHARE_IF_RENAMED : MIN_SHARE;
      return bestCount >= Math.max(MIN_SHINGLES, share * uniqueCount) && second < RIVAL_SHARE * uniqueCount
        ? best
        : undefined;
    });
  const [forward, back] = SIDES.map(findPartners);
  return forward.flatMap((after, before) => (after !== undefined && back[after] === before ? [[before, after]] : []));
}
