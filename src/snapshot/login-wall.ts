import { isFailure, type PageRecord } from '../site/page.js';

/** Where a page's redirects end. The query is left out, as a login page's says where to go back to. */
export function landingOf(page: PageRecord | undefined): string | undefined {
  return page && !isFailure(page) ? page.redirect?.split('?')[0] : undefined;
}

export function looksLikeLogin(url: string): boolean {
  return /(?<![a-z])(?:log[-_]?[io]n|sign[-_]?in|o?auth(?:orize|enticate)?|sso|saml|maintenance)(?![a-z])/i.test(url);
}
