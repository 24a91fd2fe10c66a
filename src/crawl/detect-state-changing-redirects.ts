import type { SiteAddress } from '../site/site-interface.js';
import { findPathOnClosestSite } from '../site/url-path-mapping.js';
import { detectStateChangingRequest } from './detect-state-changing-requests.js';
import { LinkFilter, type LinkSettings } from './link-filter.js';

/** Returns a function that finds what may log out or change the site in a hop of a redirect from `start`. */
export function createRedirectTest(
  settings: LinkSettings,
  sides: SiteAddress[],
): (hop: URL, start: URL) => string | undefined {
  const bases = sides.map(({ base }) => base);
  const filters = sides.map((address) => new LinkFilter(settings, address));
  const toLink = (url: URL): string => (findPathOnClosestSite(url, bases) ?? url.pathname) + url.search;
  return (hop, start) => {
    const change = detectStateChangingRequest(toLink(hop));
    if (!change || !(change.isCertain || settings.skipsStateChanges)) return undefined;
    // The user asked for this action, as by listing `/logout`, which redirects to `/logout/`.
    if (detectStateChangingRequest(toLink(start))?.trigger === change.trigger) return undefined;
    return filters.some((filter) => filter.isSpelledOut(toLink(hop), change)) ? undefined : change.trigger;
  };
}
