import { refreshTarget } from '../crawl/links.js';
import type { Departures } from './steps/stay-on-page.js';

/** Where a page sends its visitor on to. */
export interface Destination {
  url: URL;
  /** Or else by a refresh tag. */
  isByScript: boolean;
}

/** A page that only loads itself again has none. */
export function destinationOf({ tried, refresh, base }: Departures, own: string): Destination | undefined {
  const target = refreshTarget(refresh);
  const byTag = target && URL.canParse(target, base) ? new URL(target, base).href : undefined;
  const byScript = tried.findLast(({ href, method }) => method === 'GET' && href !== byTag && href !== own)?.href;
  const href = byScript ?? byTag;
  return href && href !== own ? { url: new URL(href), isByScript: !!byScript } : undefined;
}
