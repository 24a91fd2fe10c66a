// A block page is one response that a site has begun to serve instead of its pages: a login, a maintenance page, a
// parked domain. It must not become the baseline.

import { groupBy } from '../base/group-by.js';
import { listSome } from '../base/text-helpers.js';
import { looksLikeLogin } from '../base/url-paths.js';
import { type Content, isFailure, type PageRecord } from '../site/page-and-failure-types.js';
import { FINGERPRINTERS, fingerprintWording, type PageFingerprinter } from './block-page-fingerprints.js';
import { getRedirectTarget } from './redirect-target.js';

const SAMPLE_SIZE = 24;

export interface BlockPage {
  kind: 'redirect' | 'body';
  cause: string;
}

/** The pages that a run read, and the baseline to compare them with. */
export interface PagesAndBaseline {
  pages: Map<string, PageRecord>;
  load(path: string): Content | undefined;
  /** Undefined where the baseline has no good page. A Ruby snapshot's page has no hash until it is loaded. */
  stored(path: string): { hash?: string; redirectTarget?: string } | undefined;
  loadStored(path: string): Content | undefined;
}

export function detectBlockPage(input: PagesAndBaseline): BlockPage | undefined {
  return detectSharedRedirect(input) ?? detectSharedBody(input) ?? detectLoneFrontPage(input);
}

/** Picks items that are evenly spread over a list. */
export function sampleEvenly<T>(items: T[], size: number): T[] {
  const count = Math.min(size, items.length);
  return Array.from({ length: count }, (_, index) => items[Math.floor((index * items.length) / count)]);
}

/** Groups paths by a key, the largest group first. Paths with no key are left out. */
function groupLargestFirst(paths: string[], getKey: (path: string) => string | undefined): [string, string[]][] {
  return [...groupBy(paths, getKey)]
    .filter((group): group is [string, string[]] => group[0] !== undefined)
    .sort((a, b) => b[1].length - a[1].length);
}

const isMajority = (paths: string[], total: number): boolean => paths.length > 1 && 2 * paths.length > total;

/** Detects that most pages newly redirect to one URL, or that `/` newly redirects to a login. */
function detectSharedRedirect({ pages, stored }: PagesAndBaseline): BlockPage | undefined {
  const findNewTarget = (path: string): string | undefined => {
    const redirectTarget = getRedirectTarget(pages.get(path));
    const storedPage = redirectTarget && stored(path);
    return storedPage && storedPage.redirectTarget !== redirectTarget ? redirectTarget : undefined;
  };
  const [redirectTarget] =
    groupLargestFirst([...pages.keys()], findNewTarget).find(
      ([url, paths]) => isMajority(paths, pages.size) || (paths.includes('/') && looksLikeLogin(url)),
    ) ?? [];
  return redirectTarget
    ? { kind: 'redirect', cause: `pages now redirect to ${redirectTarget}, as to a login` }
    : undefined;
}

/** Detects that most pages, which differed in the baseline, now have the same body. */
function detectSharedBody({ pages, load, stored, loadStored }: PagesAndBaseline): BlockPage | undefined {
  const readPaths = [...pages].flatMap(([path, page]) => (isFailure(page) || !stored(path) ? [] : [path]));
  if (!readPaths.some((path) => differsFromStored(pages.get(path), stored(path)))) return undefined;
  const groupAlike = (
    paths: string[],
    fingerprint: PageFingerprinter,
    loadPage: PagesAndBaseline['load'],
  ): [string, string[]][] =>
    groupLargestFirst(paths, (path) => {
      const page = loadPage(path);
      return page && fingerprint(page, path);
    });
  const sample = sampleEvenly(readPaths, SAMPLE_SIZE);
  for (const fingerprint of FINGERPRINTERS) {
    // Checking a sample first saves loading every page of a normal site.
    if (4 * (groupAlike(sample, fingerprint, load)[0]?.[1].length ?? 0) <= sample.length) continue;
    const [[sharedFingerprint, paths]] = groupAlike(readPaths, fingerprint, load);
    if (!isMajority(paths, readPaths.length)) continue;
    const baselineGroups = groupAlike(paths, fingerprint, loadStored);
    // A single-page app had one body in the baseline too, or two if the baseline was fetched during a release.
    if (baselineGroups.length < 2 || (baselineGroups.length === 2 && isMajority(baselineGroups[0][1], paths.length)))
      continue;
    // Wording that the baseline already had is no block page: such pages still differ in their numbers, such as a
    // price.
    if (fingerprint === fingerprintWording && baselineGroups.some(([wording]) => wording === sharedFingerprint))
      continue;
    const cause = `paths that had pages of their own (${listSome(paths.sort())}) now all give one page, like a maintenance page, a parked domain or a bot challenge`;
    return { kind: 'body', cause };
  }
  return undefined;
}

/** Detects a placeholder that is served only at `/`, while every other page fails. */
function detectLoneFrontPage({ pages, stored, loadStored }: PagesAndBaseline): BlockPage | undefined {
  const otherPages = [...pages].filter(([path]) => path !== '/');
  const isOnlyRootLeft =
    otherPages.every(([, page]) => isFailure(page)) && otherPages.filter(([path]) => stored(path)).length > 1;
  if (!isOnlyRootLeft || !differsFromStored(pages.get('/'), loadStored('/'))) return undefined;
  return { kind: 'body', cause: 'the front page is new and no other page is left, as on a parked domain' };
}

export function differsFromStored(page: PageRecord | undefined, storedPage: { hash?: string } | undefined): boolean {
  return !!page && !!storedPage && !isFailure(page) && page.hash !== storedPage.hash;
}
