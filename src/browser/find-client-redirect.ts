import { parseRefreshTarget } from '../crawl/find-links.js';
import type { RedirectAttempts } from './in-page/read-redirect-attempts.js';

/** A redirect that the page makes itself, and not its server. */
export interface ClientRedirect {
  url: URL;
  /** False for `<meta http-equiv="refresh">`. */
  isByScript: boolean;
}

/** A page that only reloads itself has no redirect. */
export function findClientRedirect(
  { navigations, refresh, base }: RedirectAttempts,
  pageUrl: string,
): ClientRedirect | undefined {
  const target = parseRefreshTarget(refresh);
  const byTag = target && URL.canParse(target, base) ? new URL(target, base).href : undefined;
  const byScript = navigations.findLast(
    ({ href, method }) => method === 'GET' && href !== byTag && href !== pageUrl,
  )?.href;
  const href = byScript ?? byTag;
  return href && href !== pageUrl ? { url: new URL(href), isByScript: !!byScript } : undefined;
}
