import { groupBy } from '../base/group-by.js';
import { isFailure, type PageRecord } from '../site/page.js';

/** Where a page's redirects end. The query is left out, as a login page's says where to go back to. */
export function landingOf(page: PageRecord | undefined): string | undefined {
  return page && !isFailure(page) ? page.redirect?.split('?')[0] : undefined;
}

export function looksLikeLogin(url: string): boolean {
  return /(?<![a-z])(?:log[-_]?[io]n|sign[-_]?in|o?auth(?:orize|enticate)?|sso|saml|maintenance)(?![a-z])/i.test(url);
}

/**
 * Turns pages into failures if most of what was read has begun to redirect to one place. That is what an expired
 * session or a maintenance page looks like, and it must not become the baseline. Returns the cause, if so.
 */
export function failWalledPages(
  pages: Map<string, PageRecord>,
  stored: (path: string) => { landing?: string } | undefined,
): string | undefined {
  const newLanding = (path: string): string | undefined => {
    const landing = landingOf(pages.get(path));
    const old = landing && stored(path);
    return old && old.landing !== landing ? landing : undefined;
  };
  for (const [landing, paths] of groupBy(pages.keys(), newLanding)) {
    if (!landing) continue;
    // A crawl that meets the wall at its root reaches no other page.
    const isWall =
      (paths.length > 1 && 2 * paths.length > pages.size) || (paths.includes('/') && looksLikeLogin(landing));
    if (!isWall) continue;
    const failure = `pages now redirect to ${landing}, as to a login. If that is meant, delete the snapshot and crawl`;
    for (const path of paths) pages.set(path, { failure });
    return failure;
  }
  return undefined;
}
