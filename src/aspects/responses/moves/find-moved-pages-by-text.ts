import { groupBy } from '../../../base/group-by.js';
import { contentHash } from '../../../base/hash.js';
import { bothSides, type Pair, SIDES, type SideName } from '../../../base/sides.js';
import { type Body, detectContentKind } from '../../../site/decode-body.js';
import {
  buildShingles,
  extractPageText,
  findTemplateLines,
  normalizeHeadings,
  pairByShingles,
} from './build-and-match-text-shingles.js';

const PAGES_FOR_TEMPLATE = 60;
const MIN_TEXT_LENGTH = 20;

export interface MoveSearch {
  /** The paths that are gone, and those that are new. */
  unpaired: Pair<string[]>;
  /** Paths that both sides have. They show which text belongs to the template or to several pages. */
  others: string[];
  read(side: SideName, path: string): Body | undefined;
}

const takeSample = <T>(items: T[], count: number): T[] =>
  items.filter((_, index) => index % Math.ceil(items.length / count) === 0);

/** Pairs old paths with new ones by the pages' text. Uncertain matches are left out. */
export function findMoves({ unpaired, others, read }: MoveSearch): [string, string][] {
  if (SIDES.some((side) => unpaired[side].length === 0)) return [];
  const sampledOthers = takeSample(others, PAGES_FOR_TEMPLATE);
  const readText = (page: Body | undefined) => (page ? extractPageText(page) : { lines: [], headings: [] });
  const templates = SIDES.map((side) =>
    findTemplateLines(
      [...takeSample(unpaired[side], PAGES_FOR_TEMPLATE), ...sampledOthers].map(
        (path) => readText(read(side, path)).lines,
      ),
    ),
  );
  const template = new Set(templates.flatMap((lines) => [...lines]));
  const pages = bothSides((side) =>
    [...unpaired[side], ...sampledOthers].map((path) => {
      const page = read(side, path);
      const { lines, headings } = readText(page);
      const hasOwnText = lines.filter((line) => !template.has(line)).join('').length >= MIN_TEXT_LENGTH;
      const whole =
        page && detectContentKind(page) === 'binary'
          ? contentHash(page.body)
          : hasOwnText
            ? contentHash(lines.join('\n'))
            : undefined;
      return { whole, shingles: buildShingles(lines, template), names: normalizeHeadings(headings, template) };
    }),
  );

  const pairs = new Map(pairByShingles(pages));
  // A page whose every phrase is on some other page too is still known by its whole text.
  const alike = bothSides((side) => groupBy([...pages[side].keys()], (position) => pages[side][position].whole));
  const taken = new Set(pairs.values());
  for (const [whole, [before, duplicate]] of alike.before) {
    const [after, otherDuplicate] = (whole && alike.after.get(whole)) || [];
    if (
      after !== undefined &&
      duplicate === undefined &&
      otherDuplicate === undefined &&
      !pairs.has(before) &&
      !taken.has(after)
    )
      pairs.set(before, after);
  }
  return [...pairs].flatMap(([before, after]): [string, string][] =>
    before < unpaired.before.length && after < unpaired.after.length
      ? [[unpaired.before[before], unpaired.after[after]]]
      : [],
  );
}
