import { withoutQuery } from '../base/url-paths.js';
import { isFailure, type PageRecord } from '../site/page-and-failure-types.js';

/**
 * Where a page's redirects end, without the query: a login page's query holds a return URL that differs for each page.
 */
export function getRedirectTarget(page: PageRecord | undefined): string | undefined {
  return page && !isFailure(page) ? page.redirect && withoutQuery(page.redirect) : undefined;
}
