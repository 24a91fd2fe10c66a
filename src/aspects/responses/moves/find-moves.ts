import { groupBy } from '../../../base/group-by.js';
import { contentHash } from '../../../base/hash.js';
import { bothSides, type Pair, SIDES, type SideName } from '../../../base/sides.js';
import { type Body, kindOf } from '../../../site/decode.js';
import { namesOf, pairByPieces, piecesOf, templateOf, wordingOf } from './pair-by-text.js';

const PAGES_FOR_TEMPLATE = 60;
const SHORTEST_TEXT = 20;

export interface MoveSearch {
  /** The paths that are gone, and those that are new. */
  lone: Pair<string[]>;
  /** Paths that both sides have. They show what is the template, and what is no page's own. */
  others: string[];
  read(side: SideName, path: string): Body | undefined;
}

const someOf = <T>(items: T[], count: number): T[] =>
  items.filter((_, index) => index % Math.ceil(items.length / count) === 0);

/** Pairs of an old and a new path. A page that is not sure to be another's is left out. */
export function findMoves({ lone, others, read }: MoveSearch): [string, string][] {
  if (SIDES.some((side) => lone[side].length === 0)) return [];
  const bystanders = someOf(others, PAGES_FOR_TEMPLATE);
  const wordingIn = (page: Body | undefined) => (page ? wordingOf(page) : { lines: [], headings: [] });
  const templates = SIDES.map((side) =>
    templateOf(
      [...someOf(lone[side], PAGES_FOR_TEMPLATE), ...bystanders].map((path) => wordingIn(read(side, path)).lines),
    ),
  );
  const template = new Set(templates.flatMap((lines) => [...lines]));
  const pages = bothSides((side) =>
    [...lone[side], ...bystanders].map((path) => {
      const page = read(side, path);
      const { lines, headings } = wordingIn(page);
      const isOwn = lines.filter((line) => !template.has(line)).join('').length >= SHORTEST_TEXT;
      const whole =
        page && kindOf(page) === 'binary' ? contentHash(page.body) : isOwn ? contentHash(lines.join('\n')) : undefined;
      return { whole, pieces: piecesOf(lines, template), names: namesOf(headings, template) };
    }),
  );

  const pairs = new Map(pairByPieces(pages));
  // A page whose every phrase is on some other page too is still known by its whole text.
  const alike = bothSides((side) => groupBy([...pages[side].keys()], (position) => pages[side][position].whole));
  const taken = new Set(pairs.values());
  for (const [whole, [before, twin]] of alike.before) {
    const [after, otherTwin] = (whole && alike.after.get(whole)) || [];
    if (after !== undefined && twin === undefined && otherTwin === undefined && !pairs.has(before) && !taken.has(after))
      pairs.set(before, after);
  }
  return [...pairs].flatMap(([before, after]): [string, string][] =>
    before < lone.before.length && after < lone.after.length ? [[lone.before[before], lone.after[after]]] : [],
  );
}
