// A wall is one answer that has begun to stand in the place of a site's pages: a login, a maintenance page, a parked
// domain. It must not become the baseline.

import { groupBy } from '../base/group-by.js';
import { looksLikeLogin } from '../base/paths.js';
import { listSome } from '../base/text.js';
import { type Content, isFailure, type PageRecord } from '../site/page.js';
import { byWording, LIKENESSES, type Likeness } from './likeness.js';
import { landingOf } from './login-wall.js';

const SAMPLE_SIZE = 24;

export interface Wall {
  kind: 'redirect' | 'body';
  cause: string;
}

/** What a run read, beside the baseline. */
export interface Evidence {
  pages: Map<string, PageRecord>;
  load(path: string): Content | undefined;
  /** Undefined where the baseline has no good page. A Ruby snapshot's page has no hash until it is loaded. */
  stored(path: string): { hash?: string; landing?: string } | undefined;
  loadStored(path: string): Content | undefined;
}

export function findWall(evidence: Evidence): Wall | undefined {
  return oneLanding(evidence) ?? oneBody(evidence) ?? rootAlone(evidence);
}

/** Items from all over a list. */
export function sampleOf<T>(items: T[], size: number): T[] {
  const count = Math.min(size, items.length);
  return Array.from({ length: count }, (_, index) => items[Math.floor((index * items.length) / count)]);
}

/** The paths of each key, the most common key first. Paths with no key are left out. */
function groupsOf(paths: string[], keyOf: (path: string) => string | undefined): [string, string[]][] {
  return [...groupBy(paths, keyOf)]
    .filter((group): group is [string, string[]] => group[0] !== undefined)
    .sort((a, b) => b[1].length - a[1].length);
}

const isMost = (some: string[], total: number): boolean => some.length > 1 && 2 * some.length > total;

function oneLanding({ pages, stored }: Evidence): Wall | undefined {
  const newLanding = (path: string): string | undefined => {
    const landing = landingOf(pages.get(path));
    const old = landing && stored(path);
    return old && old.landing !== landing ? landing : undefined;
  };
  const [landing] =
    groupsOf([...pages.keys()], newLanding).find(
      ([url, paths]) => isMost(paths, pages.size) || (paths.includes('/') && looksLikeLogin(url)),
    ) ?? [];
  return landing ? { kind: 'redirect', cause: `pages now redirect to ${landing}, as to a login` } : undefined;
}

function oneBody({ pages, load, stored, loadStored }: Evidence): Wall | undefined {
  const read = [...pages].flatMap(([path, page]) => (isFailure(page) || !stored(path) ? [] : [path]));
  if (!read.some((path) => isChanged(pages.get(path), stored(path)))) return undefined;
  const alike = (paths: string[], likeness: Likeness, pageAt: Evidence['load']): [string, string[]][] =>
    groupsOf(paths, (path) => {
      const page = pageAt(path);
      return page && likeness(page, path);
    });
  const sample = sampleOf(read, SAMPLE_SIZE);
  for (const likeness of LIKENESSES) {
    // A sample spares the usual site a reading of all its pages.
    if (4 * (alike(sample, likeness, load)[0]?.[1].length ?? 0) <= sample.length) continue;
    const [[body, paths]] = alike(read, likeness, load);
    if (!isMost(paths, read.length)) continue;
    const before = alike(paths, likeness, loadStored);
    // A single-page app had one body before too, or two if its baseline spans a release.
    if (before.length < 2 || (before.length === 2 && isMost(before[0][1], paths.length))) continue;
    // Pages that came to share another's wording still differ in their numbers, such as a price.
    if (likeness === byWording && before.some(([wording]) => wording === body)) continue;
    const cause = `paths that had pages of their own (${listSome(paths.sort())}) now all give one page, like a maintenance page, a parked domain or a bot challenge`;
    return { kind: 'body', cause };
  }
  return undefined;
}

/** A placeholder may also stand at the root alone, with nothing behind it. */
function rootAlone({ pages, stored, loadStored }: Evidence): Wall | undefined {
  const others = [...pages].filter(([path]) => path !== '/');
  const isAlone = others.every(([, page]) => isFailure(page)) && others.filter(([path]) => stored(path)).length > 1;
  if (!isAlone || !isChanged(pages.get('/'), loadStored('/'))) return undefined;
  return { kind: 'body', cause: 'the front page is new and no other page is left, as on a parked domain' };
}

export function isChanged(page: PageRecord | undefined, old: { hash?: string } | undefined): boolean {
  return !!page && !!old && !isFailure(page) && page.hash !== old.hash;
}
