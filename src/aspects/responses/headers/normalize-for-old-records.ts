// Headers as the first response records hold them: without the case, spacing and order that matter to some. Such a
// record can be compared only with the same form of the other side, so these results must never change.

import { withoutGenerated } from '../../../noise/detect-build-hashes-in-names.js';
import { parseMimeType } from '../../../site/decode-body.js';
import type { HttpHeaders } from '../../../site/http/send-request.js';
import { normalizeOwnUrl, OWN_HOST, withoutOwnHost } from '../../../site/normalize-own-urls.js';
import { type HeaderNormalizer, joinSorted, listLines, type ResponseUrls } from './header-parsing-helpers.js';
import { COOKIES, toCookieKey } from './parse-and-pair-cookies.js';

const splitItems = (lines: string[], separator = ','): string[] =>
  lines
    .flatMap((line) => line.match(new RegExp(`(?:"[^"]*"|[^${separator}])+`, 'g')) ?? [])
    .map((item) => item.trim().replace(/\s+/g, ' '));

const normalizeItem = (item: string): string =>
  item
    .toLowerCase()
    .replace(/ ?= ?/, '=')
    .replace(/="(\w*)"/, '=$1');

const asSet: HeaderNormalizer = (lines) => joinSorted(splitItems(lines).map(normalizeItem));
const inOrder: HeaderNormalizer = (lines) => splitItems(lines).map(normalizeItem).join(', ');
const asWritten: HeaderNormalizer = (lines) => splitItems(lines).join(', ');

const contentType: HeaderNormalizer = (lines) => {
  const charset = /charset\s*=\s*["']?([\w-]+)/i
    .exec(lines.join())?.[1]
    .toLowerCase()
    .replace(/^utf8$/, 'utf-8');
  return (
    parseMimeType(lines.join()).replace(/^application\/(?:x-)?javascript$/, 'text/javascript') +
    (charset ? `; charset=${charset}` : '')
  );
};

const disposition: HeaderNormalizer = (lines) => {
  const [kind = '', ...parameters] = splitItems(lines, ';');
  const normalized = parameters.map((parameter) =>
    parameter.replace(/^(.*?) ?= ?"?(.*?)"?$/, (_, name, value) => `${name.toLowerCase()}=${withoutGenerated(value)}`),
  );
  return [kind.toLowerCase(), ...normalized.sort()].join('; ');
};

/** In `googlebot: noindex, nofollow`, the robot's name applies to the rest of the line. */
const robots: HeaderNormalizer = (lines) =>
  joinSorted(
    lines.flatMap((line) => {
      let robot = '';
      return splitItems([line.toLowerCase()]).map((item) => {
        const [, name, rule] = /^(?!max-|unavailable_after)([\w-]+) ?: ?(.*)$/.exec(item) ?? [];
        if (name) robot = `${name}: `;
        return robot + (rule ?? item).replace(/ ?: ?/, ':');
      });
    }),
  );

/** Each policy applies independently. Within a policy, the first of two directives with one name wins. */
const policies: HeaderNormalizer = (lines) =>
  joinSorted(
    splitItems(lines).map((policy) => {
      const directives = new Map<string, string>();
      for (const [name, ...sources] of splitItems([policy], ';').map((directive) => directive.split(' '))) {
        const normalized = sources.map((source) =>
          /^'nonce-/i.test(source)
            ? "'nonce'"
            : /^'sha\d/i.test(source)
              ? source
              : source.replace(/^(?:\w+:\/\/)?[^/]*/, (host) => host.toLowerCase()),
        );
        if (!directives.has(name.toLowerCase())) directives.set(name.toLowerCase(), joinSorted(normalized, ' '));
      }
      return joinSorted(
        Array.from(directives, (directive) => directive.join(' ').trim()),
        '; ',
      );
    }),
  );

const canonical: HeaderNormalizer = (lines, { url, base }) =>
  joinSorted(
    Array.from(lines.join().matchAll(/<([^>]*)>([^<]*)/g))
      .filter(([, , parameters]) => /\brel\s*=\s*(?:"[^"]*)?\bcanonical\b/i.test(parameters))
      .map(([, href]) => `<${normalizeOwnUrl(href, url, base)}>; rel=canonical`),
  );

const permissions: HeaderNormalizer = (lines) =>
  joinSorted(
    splitItems(lines).map((item) =>
      normalizeItem(item).replace(/\((.*)\)/, (_, origins) => `(${joinSorted(origins.split(' '), ' ')})`),
    ),
  );

const SECURITY_HEADERS: Record<string, HeaderNormalizer> = {
  'content-security-policy': policies,
  'content-security-policy-report-only': policies,
  'strict-transport-security': (lines) => joinSorted(splitItems(lines.slice(0, 1), ';').map(normalizeItem), '; '),
  'x-frame-options': asSet,
  'x-content-type-options': asSet,
  'x-xss-protection': (lines) => splitItems(lines, ';').map(normalizeItem).join('; '),
  'referrer-policy': inOrder,
  'permissions-policy': permissions,
  'cross-origin-opener-policy': inOrder,
  'cross-origin-embedder-policy': inOrder,
  'cross-origin-resource-policy': inOrder,
};

const NORMALIZERS: Record<string, HeaderNormalizer> = {
  'content-type': contentType,
  'content-disposition': disposition,
  'content-language': asSet,
  'x-robots-tag': robots,
  link: canonical,
  refresh: asWritten,
  'cache-control': asSet,
  pragma: asSet,
  // `Vary: Accept-Encoding` comes and goes with the request and the size of the page.
  vary: (lines) =>
    joinSorted(
      splitItems(lines)
        .map(normalizeItem)
        .filter((name) => name !== 'accept-encoding'),
    ),
  ...SECURITY_HEADERS,
  'access-control-allow-origin': inOrder,
  'access-control-allow-credentials': inOrder,
  'access-control-allow-methods': asSet,
  'access-control-allow-headers': asSet,
  'access-control-expose-headers': asSet,
  'access-control-max-age': inOrder,
};

/** A cookie's name and flags. Its value is never stored. */
function normalizeCookie(line: string, { base }: ResponseUrls): [string, string] {
  const [pair, ...attributes] = line.split(';').map((part) => part.trim());
  const flags = attributes.map((attribute) => {
    const [, name = '', value = ''] = /^([^=]*?)\s*(?:=\s*(.*))?$/s.exec(attribute) ?? [];
    const flagsByName: Record<string, string> = {
      secure: 'Secure',
      httponly: 'HttpOnly',
      partitioned: 'Partitioned',
      samesite: `SameSite=${value.toLowerCase()}`,
      path: `Path=${value.replace(/\/$/, '') === base.pathname.replace(/\/$/, '') ? '/' : value}`,
      domain: `Domain=${`.${base.hostname}`.endsWith(value.toLowerCase().replace(/^\.?/, '.')) ? OWN_HOST : value.toLowerCase()}`,
      expires: Date.parse(value) < Date.now() ? 'expired' : 'lasting',
      'max-age': Number(value) <= 0 ? 'expired' : 'lasting',
    };
    return Object.hasOwn(flagsByName, name.toLowerCase()) ? flagsByName[name.toLowerCase()] : '';
  });
  const name = pair.slice(0, Math.max(0, pair.indexOf('='))).trim();
  return [toCookieKey(name), joinSorted(flags, '; ') || 'no flags'];
}

/** By a header's name, or by `set-cookie` and a cookie's name. */
export function toLegacyHeaders(headers: HttpHeaders, added: string[], urls: ResponseUrls): Record<string, string> {
  const values = [...new Set([...Object.keys(NORMALIZERS), ...added])].flatMap((name) => {
    const lines = name === COOKIES ? [] : listLines(headers, name);
    if (lines.length === 0) return [];
    const normalized = (Object.hasOwn(NORMALIZERS, name) ? NORMALIZERS[name] : asWritten)(
      name === 'link' ? lines : lines.map((line) => withoutOwnHost(line, urls.base)),
      urls,
    );
    return normalized ? [[name, normalized]] : [];
  });
  return Object.fromEntries(
    [...values, ...listLines(headers, COOKIES).map((line) => normalizeCookie(line, urls))].sort(([a], [b]) =>
      a.localeCompare(b, 'en'),
    ),
  );
}
