// Finds URLs of staging or of a developer's machine, which a launch often carries into production.

import type { Pair, SideName } from '../../base/sides.js';
import type { Edit } from '../../compare/change.js';
import { scanTags } from '../../html/parse.js';
import { asBuffer, type Body, decodePage, detectContentKind } from '../../site/decode-body.js';
import type { SiteAddress } from '../../site/site-interface.js';
import { scoreBaseMatch } from '../../site/url-path-mapping.js';
import { createResponseEdit } from './diff-status-redirects-headers.js';

export const OTHER_SIDE = 'the other side';

const LOOPBACK = /^(?:(?:.*\.)?localhost|127(?:\.\d+){3}|0\.0\.0\.0|\[::1\])$/;
const TAGS = ['a', 'area', 'link', 'img', 'script', 'iframe', 'source', 'form', 'meta', 'base'];

export interface SideUrls {
  own?: URL;
  other?: URL;
}

/**
 * Only a served after side can leak the other side's URL. A folder may well be built for that address, and a link from
 * before to after is no leak, so it must not excuse a link back.
 */
export function getSideUrls(side: SideName, sites: Pair<{ address: SiteAddress }>): SideUrls {
  const urlOf = ({ kind, base }: SiteAddress): URL | undefined => (kind === 'url' ? new URL(base) : undefined);
  const own = urlOf(sites[side].address);
  return { own, other: own && side === 'after' ? urlOf(sites.before.address) : undefined };
}

/** The URL's host if it is a loopback address, or `OTHER_SIDE`. Undefined for any other URL. */
export function findLeakedHost(href: string, { own, other }: SideUrls): string | undefined {
  const written = href.trim().replace(/^\/\//, `${own?.protocol ?? 'http:'}//`);
  if (!/^https?:/i.test(written) || !URL.canParse(written)) return undefined;
  const url = new URL(written);
  const ownClaim = own ? scoreBaseMatch(url, own) : 0;
  if (other && scoreBaseMatch(url, other) > ownClaim) return OTHER_SIDE;
  return LOOPBACK.test(url.hostname) && url.host !== own?.host ? url.host : undefined;
}

/** Each entry is the kind of reference and the leaked host, such as `canonical localhost:3000`. */
export function findLeakedUrls(page: Body, sideUrls: SideUrls): string[] {
  const markers = [
    'localhost',
    '127.',
    '0.0.0.0',
    '[::1]',
    ...(sideUrls.other ? [sideUrls.other.host.replace(/^www\./, '')] : []),
  ];
  if (detectContentKind(page) !== 'html' || !markers.some((marker) => asBuffer(page.body).includes(marker))) return [];
  const found = new Set<string>();
  scanTags(decodePage(page), TAGS, (name, { href, src, action, content, rel = '' }) => {
    const leak = findLeakedHost(href ?? src ?? action ?? content ?? '', sideUrls);
    if (leak) found.add(`${name === 'link' && /\bcanonical\b/i.test(rel) ? 'canonical' : 'link'} ${leak}`);
  });
  return [...found].sort();
}

export const findNewLeaks = ({ before, after }: Pair<string[]>): string[] =>
  after.filter((leak) => !before.includes(leak));

export function diffLeakedUrls(leaks: Pair<string[]>): Edit[] {
  return findNewLeaks(leaks).map((leak) => {
    const [, source, host] = /^(\w+) (.*)$/.exec(leak) as string[];
    return {
      ...createResponseEdit({ type: 'leaked-url', source: source }, null, host, 'served-badly'),
      summary: `A ${source} names`,
    };
  });
}
