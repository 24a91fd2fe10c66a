// A launch often carries staging's or a developer's address into production.

import type { Pair, SideName } from '../../base/sides.js';
import type { Edit } from '../../compare/change.js';
import { scanTags } from '../../html/parse.js';
import { asBuffer, type Body, decodePage, kindOf } from '../../site/decode.js';
import type { Address } from '../../site/site.js';
import { claimOn } from '../../site/urls.js';
import { responseEdit } from './response-edits.js';

export const OTHER_SIDE = 'the other side';

const LOOPBACK = /^(?:(?:.*\.)?localhost|127(?:\.\d+){3}|0\.0\.0\.0|\[::1\])$/;
const TAGS = ['a', 'area', 'link', 'img', 'script', 'iframe', 'source', 'form', 'meta', 'base'];

export interface Homes {
  own?: URL;
  other?: URL;
}

/**
 * A folder is built for the other side's address as likely as not, so it cannot name that wrongly. That the before side
 * names the after side is no stray, and excuses none that leads back.
 */
export function homesOf(side: SideName, sites: Pair<{ address: Address }>): Homes {
  const urlOf = ({ kind, base }: Address): URL | undefined => (kind === 'url' ? new URL(base) : undefined);
  const own = urlOf(sites[side].address);
  return { own, other: own && side === 'after' ? urlOf(sites.before.address) : undefined };
}

/** What a URL names, if that is the other side or a machine that no visitor reaches. */
export function strayOf(href: string, { own, other }: Homes): string | undefined {
  const written = href.trim().replace(/^\/\//, `${own?.protocol ?? 'http:'}//`);
  if (!/^https?:/i.test(written) || !URL.canParse(written)) return undefined;
  const url = new URL(written);
  const ownClaim = own ? claimOn(url, own) : 0;
  if (other && claimOn(url, other) > ownClaim) return OTHER_SIDE;
  return LOOPBACK.test(url.hostname) && url.host !== own?.host ? url.host : undefined;
}

/** Each is what names it and what it names, as `canonical localhost:3000`. */
export function straysIn(page: Body, homes: Homes): string[] {
  const signs = [
    'localhost',
    '127.',
    '0.0.0.0',
    '[::1]',
    ...(homes.other ? [homes.other.host.replace(/^www\./, '')] : []),
  ];
  if (kindOf(page) !== 'html' || !signs.some((sign) => asBuffer(page.body).includes(sign))) return [];
  const found = new Set<string>();
  scanTags(decodePage(page), TAGS, (name, { href, src, action, content, rel = '' }) => {
    const stray = strayOf(href ?? src ?? action ?? content ?? '', homes);
    if (stray) found.add(`${name === 'link' && /\bcanonical\b/i.test(rel) ? 'canonical' : 'link'} ${stray}`);
  });
  return [...found].sort();
}

export const newStrays = ({ before, after }: Pair<string[]>): string[] =>
  after.filter((stray) => !before.includes(stray));

export function strayEdits(strays: Pair<string[]>): Edit[] {
  return newStrays(strays).map((stray) => {
    const [, what, host] = /^(\w+) (.*)$/.exec(stray) as string[];
    return {
      ...responseEdit({ type: 'leaked-url', source: what }, null, host, 'served-badly'),
      summary: `A ${what} names`,
    };
  });
}
