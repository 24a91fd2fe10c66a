import { isFailure, type PageRecord } from '../site/page.js';

/** Where a page's redirects end. The query is left out, as a login page's says where to go back to. */
export function landingOf(page: PageRecord | undefined): string | undefined {
  return page && !isFailure(page) ? page.redirect?.split('?')[0] : undefined;
}
