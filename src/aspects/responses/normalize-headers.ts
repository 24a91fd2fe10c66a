// The headers that change what a visitor or a search engine gets, each in one spelling for one meaning.

import { withoutGenerated } from '../../noise/generated-names.js';
import { mimeOf } from '../../site/decode.js';
import type { Headers } from '../../site/http/request.js';
import { OWN_HOST, ownSpelling, withoutOwnHost } from '../../site/own-urls.js';

/** By a header's name, or by `set-cookie` and a cookie's name. */
export type HeaderValues = Record<string, string>;

export interface HeaderChoice {
  add: string[];
  drop: string[];
}

interface Place {
  url: URL;
  base: URL;
}

type Spelling = (lines: string[], place: Place) => string;

const sorted = (items: string[], joiner = ', '): string => [...new Set(items)].filter(Boolean).sort().join(joiner);

const itemsOf = (lines: string[], separator = ','): string[] =>
  lines
    .flatMap((line) => line.match(new RegExp(`(?:"[^"]*"|[^${separator}])+`, 'g')) ?? [])
    .map((item) => item.trim().replace(/\s+/g, ' '));

const tidy = (item: string): string =>
  item
    .toLowerCase()
    .replace(/ ?= ?/, '=')
    .replace(/="(\w*)"/, '=$1');

const asSet: Spelling = (lines) => sorted(itemsOf(lines).map(tidy));
const inOrder: Spelling = (lines) => itemsOf(lines).map(tidy).join(', ');
const asWritten: Spelling = (lines) => itemsOf(lines).join(', ');

const contentType: Spelling = (lines) => {
  const charset = /charset\s*=\s*["']?([\w-]+)/i
    .exec(lines.join())?.[1]
    .toLowerCase()
    .replace(/^utf8$/, 'utf-8');
  return (
    mimeOf(lines.join()).replace(/^application\/(?:x-)?javascript$/, 'text/javascript') +
    (charset ? `; charset=${charset}` : '')
  );
};

const disposition: Spelling = (lines) => {
  const [kind = '', ...parameters] = itemsOf(lines, ';');
  const spelled = parameters.map((one) =>
    one.replace(/^(.*?) ?= ?"?(.*?)"?$/, (_, name, value) => `${name.toLowerCase()}=${withoutGenerated(value)}`),
  );
  return [kind.toLowerCase(), ...spelled.sort()].join('; ');
};

/** A robot's name holds for the rest of its line. */
const robots: Spelling = (lines) =>
  sorted(
    lines.flatMap((line) => {
      let robot = '';
      return itemsOf([line.toLowerCase()]).map((item) => {
        const [, name, rule] = /^(?!max-|unavailable_after)([\w-]+) ?: ?(.*)$/.exec(item) ?? [];
        if (name) robot = `${name}: `;
        return robot + (rule ?? item).replace(/ ?: ?/, ':');
      });
    }),
  );

/** Each policy holds by itself, and within one the first of two like directives. */
const policies: Spelling = (lines) =>
  sorted(
    itemsOf(lines).map((policy) => {
      const directives = new Map<string, string>();
      for (const [name, ...sources] of itemsOf([policy], ';').map((directive) => directive.split(' '))) {
        const spelled = sources.map((source) =>
          /^'nonce-/i.test(source)
            ? "'nonce'"
            : /^'sha\d/i.test(source)
              ? source
              : source.replace(/^(?:\w+:\/\/)?[^/]*/, (host) => host.toLowerCase()),
        );
        if (!directives.has(name.toLowerCase())) directives.set(name.toLowerCase(), sorted(spelled, ' '));
      }
      return sorted(
        Array.from(directives, (directive) => directive.join(' ').trim()),
        '; ',
      );
    }),
  );

const canonical: Spelling = (lines, { url, base }) =>
  sorted(
    Array.from(lines.join().matchAll(/<([^>]*)>([^<]*)/g))
      .filter(([, , parameters]) => /\brel\s*=\s*(?:"[^"]*)?\bcanonical\b/i.test(parameters))
      .map(([, href]) => `<${ownSpelling(href, url, base)}>; rel=canonical`),
  );

const permissions: Spelling = (lines) =>
  sorted(
    itemsOf(lines).map((item) =>
      tidy(item).replace(/\((.*)\)/, (_, origins) => `(${sorted(origins.split(' '), ' ')})`),
    ),
  );

export const SECURITY_HEADERS: Record<string, Spelling> = {
  'content-security-policy': policies,
  'content-security-policy-report-only': policies,
  'strict-transport-security': (lines) => sorted(itemsOf(lines.slice(0, 1), ';').map(tidy), '; '),
  'x-frame-options': asSet,
  'x-content-type-options': asSet,
  'x-xss-protection': (lines) => itemsOf(lines, ';').map(tidy).join('; '),
  'referrer-policy': inOrder,
  'permissions-policy': permissions,
  'cross-origin-opener-policy': inOrder,
  'cross-origin-embedder-policy': inOrder,
  'cross-origin-resource-policy': inOrder,
};

const SPELLINGS: Record<string, Spelling> = {
  'content-type': contentType,
  'content-disposition': disposition,
  'content-language': asSet,
  'x-robots-tag': robots,
  link: canonical,
  refresh: asWritten,
  'cache-control': asSet,
  pragma: asSet,
  // Which coding is used depends on what is asked for, and on the size of the page.
  vary: (lines) =>
    sorted(
      itemsOf(lines)
        .map(tidy)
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

export const COOKIES = 'set-cookie';

/** Its name and its flags, and never its value. */
function cookieOf(line: string, { base }: Place): [string, string] {
  const [pair, ...attributes] = line.split(';').map((part) => part.trim());
  const flags = attributes.map((attribute) => {
    const [, name = '', value = ''] = /^([^=]*?)\s*(?:=\s*(.*))?$/s.exec(attribute) ?? [];
    const spellings: Record<string, string> = {
      secure: 'Secure',
      httponly: 'HttpOnly',
      partitioned: 'Partitioned',
      samesite: `SameSite=${value.toLowerCase()}`,
      path: `Path=${value.replace(/\/$/, '') === base.pathname.replace(/\/$/, '') ? '/' : value}`,
      domain: `Domain=${`.${base.hostname}`.endsWith(value.toLowerCase().replace(/^\.?/, '.')) ? OWN_HOST : value.toLowerCase()}`,
      expires: Date.parse(value) < Date.now() ? 'expired' : 'lasting',
      'max-age': Number(value) <= 0 ? 'expired' : 'lasting',
    };
    return Object.hasOwn(spellings, name.toLowerCase()) ? spellings[name.toLowerCase()] : '';
  });
  // Some names end in a hash of the host.
  const name = withoutGenerated(
    pair
      .slice(0, Math.max(0, pair.indexOf('=')))
      .trim()
      .replace(/[\da-f]{16,}/i, '*'),
  );
  return [`${COOKIES} ${name}`, sorted(flags, '; ') || 'no flags'];
}

/** The usual ones, and those that are added. What is dropped is stored all the same, so that it can count again. */
export function headerValuesOf(headers: Headers, added: string[], place: Place): HeaderValues {
  const linesOf = (name: string): string[] => (Object.hasOwn(headers, name) ? [headers[name] ?? []].flat() : []);
  const values = [...new Set([...Object.keys(SPELLINGS), ...added])].flatMap((name) => {
    const lines = name === COOKIES ? [] : linesOf(name);
    if (lines.length === 0) return [];
    const spelled = (Object.hasOwn(SPELLINGS, name) ? SPELLINGS[name] : asWritten)(
      name === 'link' ? lines : lines.map((line) => withoutOwnHost(line, place.base)),
      place,
    );
    return spelled ? [[name, spelled]] : [];
  });
  return Object.fromEntries(
    [...values, ...linesOf(COOKIES).map((line) => cookieOf(line, place))].sort(([a], [b]) => a.localeCompare(b, 'en')),
  );
}

export function counts(key: string, { add, drop }: HeaderChoice): boolean {
  const [name] = key.split(' ');
  const isDropped = drop.includes(name) || drop.includes(key.toLowerCase());
  return !isDropped && (name === COOKIES || Object.hasOwn(SPELLINGS, name) || add.includes(name));
}
