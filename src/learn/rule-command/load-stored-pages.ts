import { asCompared } from '../../aspects/compare-html-and-aspects.js';
import { SiteDiffError } from '../../base/errors.js';
import { bothSides, type Pair } from '../../base/sides.js';
import type { PageOutcome } from '../../review/results-file.js';
import type { Body } from '../../site/decode-body.js';
import { type Content, isFailure } from '../../site/page-and-failure-types.js';
import type { BodyStore } from '../../snapshot/body-store.js';
import { pickVariedPaths } from '../sampling/pick-varied-paths.js';

const MAX_PAGES = 1500;
const FIRST_PAGES = 40;

/** Both sides had the page, so rules applied to it. */
export const wasCompared = ({ outcome, movedFrom, checkedWith }: PageOutcome): boolean =>
  (outcome === 'changed' || outcome === 'unchanged') && !movedFrom && !checkedWith;

export function loadContents(page: PageOutcome, bodies: BodyStore): Pair<Content> {
  return bothSides((side) => {
    const stored = bodies.load(page[side]);
    if (isFailure(stored))
      throw new SiteDiffError(
        `The ${side} side of ${page.path} is no longer stored as the last diff saw it. Run "sitediff diff" again.`,
      );
    return stored;
  });
}

/** The two bodies as `diff` compared them: the after page has the before page's generated names. */
export function loadComparedBodies(page: PageOutcome, bodies: BodyStore): Pair<Body> {
  const { before, after } = loadContents(page, bodies);
  return { before, after: asCompared(after, page) };
}

/** All the pages if they total about `bytes` or less. Otherwise a sample of that size, from all over the site. */
export function samplePages(pages: PageOutcome[], bodies: BodyStore, bytes: number): PageOutcome[] {
  const byPath = new Map(pages.map((page) => [page.path, page]));
  const some = (count: number): PageOutcome[] =>
    pickVariedPaths([...byPath.keys()], count).map((path) => byPath.get(path) as PageOutcome);
  const first = some(FIRST_PAGES);
  const size = first.reduce((sum, page) => sum + loadComparedBodies(page, bodies).after.body.length, 1);
  return some(Math.min(MAX_PAGES, Math.max(10, Math.floor((bytes * first.length) / size))));
}
