// Reads and pairs the cookies that responses set, by RFC 6265. A cookie's value is never stored.

import { groupBy } from '../../../base/group-by.js';
import { lazyRequire } from '../../../base/lazy-load.js';
import { bothSides, type Pair } from '../../../base/sides.js';
import { withoutGenerated } from '../../../noise/detect-build-hashes-in-names.js';
import { OWN_HOST } from '../../../site/normalize-own-urls.js';
import { joinSorted } from './header-parsing-helpers.js';

export const COOKIES = 'set-cookie';

/** Browsers refuse a cookie whose name and value are longer. */
const MAX_COOKIE_BYTES = 4096;

const INSECURE_ORIGIN = /^http:\/\/(?!(?:(?:.*\.)?localhost|127(?:\.\d+){3}|\[::1\])(?::\d+)?$)/;

const toughCookie = lazyRequire<typeof import('tough-cookie')>('tough-cookie');

export interface StoredCookie {
  /** `set-cookie` and the cookie's name. */
  key: string;
  /** The attributes, with the site's own domain as `[site]` and its base path as `/`. */
  flags: string;
  /** Only where `flags` replaces something: the attributes as sent, and the host and base path of that site. */
  literal?: { flags: string; site: string };
}

/** Some names end in a hash of the host. */
export const toCookieKey = (name: string): string =>
  `${COOKIES} ${withoutGenerated(name.replace(/[\da-f]{16,}/i, '*'))}`;

function isOwnDomain(domain: string, { hostname }: URL): boolean {
  const { domainMatch, getPublicSuffix } = toughCookie();
  return domain === hostname || !!(domainMatch(hostname, domain) && getPublicSuffix(domain, { ignoreError: true }));
}

/** `identity` is equal for two cookies if the later replaces the earlier. */
function readCookie(line: string, base: URL, defaultPath: string): { identity: string; cookie: StoredCookie }[] {
  const parsed = toughCookie().Cookie.parse(line, { loose: true });
  if (!parsed) return [];
  const { key, value, domain, path, secure, sameSite, maxAge, expires } = parsed;
  const isPartitioned = parsed.extensions?.some((text) => /^partitioned\s*(?:=|$)/i.test(text));
  const isTooLarge = key.length + value.length > MAX_COOKIE_BYTES;
  // Max-Age overrides Expires, whichever comes first.
  const lifetime = maxAge === null ? (expires instanceof Date ? +expires - Date.now() : undefined) : Number(maxAge);
  const formatFlags = (domainText: string | null, pathText: string | null): string =>
    joinSorted(
      [
        secure && 'Secure',
        parsed.httpOnly && 'HttpOnly',
        isPartitioned && 'Partitioned',
        sameSite && `SameSite=${sameSite}`,
        pathText && `Path=${pathText}`,
        domainText && `Domain=${domainText}`,
        lifetime !== undefined && (lifetime > 0 ? 'lasting' : 'expired'),
        isTooLarge && 'too large',
      ].map((flag) => flag || ''),
      '; ',
    ) || 'no flags';
  const isBasePath = path?.replace(/\/$/, '') === base.pathname.replace(/\/$/, '');
  const flags = formatFlags(domain && isOwnDomain(domain, base) ? OWN_HOST : domain, isBasePath ? '/' : path);
  const literal = { flags: formatFlags(domain, path), site: base.hostname + base.pathname };
  // A cookie that a browser refuses replaces none.
  const needsSecure = sameSite === 'none' || isPartitioned || /^__(?:secure|host)-/i.test(key);
  const isRefused = isTooLarge || (secure ? INSECURE_ORIGIN.test(base.origin) : !!needsSecure);
  return [
    {
      identity: JSON.stringify([key, domain, path ?? defaultPath, !!isPartitioned, isRefused]),
      cookie: { key: toCookieKey(key), flags, ...(literal.flags !== flags && { literal }) },
    },
  ];
}

/**
 * The cookies that remain once a browser has taken all lines in order. `url` is that of the response which set them,
 * and is unknown after a redirect.
 */
export function readCookies(lines: string[], base: URL, url?: URL): StoredCookie[] {
  const defaultPath = url && lines.length > 0 ? toughCookie().defaultPath(url.pathname) : '';
  const all = lines.flatMap((line) => readCookie(line, base, defaultPath));
  const remaining = new Map(all.map(({ identity, cookie }) => [identity, cookie]));
  // Along redirects, two cookies with no Path may come from different folders, and then both remain.
  const perhapsReplaced = all
    .filter(
      ({ identity, cookie }) =>
        !url && !cookie.flags.includes('Path=') && remaining.get(identity)?.flags !== cookie.flags,
    )
    .map(({ cookie }) => ({ key: cookie.key, flags: `${cookie.flags}; set earlier` }));
  // Cookies with generated names may come in any number.
  const cookies = [...remaining.values(), ...perhapsReplaced];
  return [...new Map(cookies.map((cookie) => [JSON.stringify(cookie), cookie])).values()];
}

/** On one site `Domain=example.com` is not `Domain=www.example.com`, although each is that site's own domain. */
function chooseFlags(before: StoredCookie, after: StoredCookie): Pair<string> {
  const cookies = { before, after };
  const isOneSite = before.literal?.site === after.literal?.site;
  return bothSides((side) =>
    isOneSite && before.flags === after.flags ? (cookies[side].literal ?? cookies[side]).flags : cookies[side].flags,
  );
}

const listScope = ({ flags }: StoredCookie): string => `${flags.match(/(?:Domain|Path)=[^;]*/g)}`;

/** Ever looser tests of whether two cookies of one name are the same cookie. */
const PAIRING_TESTS: ((before: StoredCookie, after: StoredCookie) => boolean)[] = [
  (before, after) => new Set(Object.values(chooseFlags(before, after))).size === 1,
  (before, after) => listScope(before) === listScope(after),
  () => true,
];

export interface HeaderPair extends Pair<string | null> {
  key: string;
}

/** The flags of each cookie on both sides. Null stands for a cookie that one side does not set. */
export function pairCookies(cookies: Pair<StoredCookie[]>): HeaderPair[] {
  const byKey = bothSides((side) => groupBy(cookies[side], ({ key }) => key));
  return [...new Set([...byKey.before.keys(), ...byKey.after.keys()])].sort().flatMap((key) => {
    const unpaired = bothSides((side) => new Set(byKey[side].get(key)));
    const pairs: HeaderPair[] = [];
    for (const isSameCookie of PAIRING_TESTS) {
      for (const before of unpaired.before) {
        const after = [...unpaired.after].find((candidate) => isSameCookie(before, candidate));
        if (!after) continue;
        pairs.push({ key, ...chooseFlags(before, after) });
        unpaired.before.delete(before);
        unpaired.after.delete(after);
      }
    }
    return [
      ...pairs,
      ...Array.from(unpaired.before, ({ flags }) => ({ key, before: flags, after: null })),
      ...Array.from(unpaired.after, ({ flags }) => ({ key, before: null, after: flags })),
    ];
  });
}
