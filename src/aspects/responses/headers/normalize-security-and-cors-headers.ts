// The headers that restrict a page, and those of CORS.

import { SESSION_MASK } from '../../../site/page-and-failure-types.js';
import {
  combineLines,
  formatParameter,
  type HeaderNormalizer,
  joinSorted,
  markInvalid,
  normalizeNameSet,
  parseUniqueParameters,
  splitList,
  splitOutsideQuotes,
  toLowerAscii,
  trimSpace,
  unquote,
} from './header-parsing-helpers.js';
import { createPolicyNormalizer, permissionsPolicy } from './normalize-structured-field-headers.js';

/** A source's scheme, host and keyword have no case. Its path and its hash have. */
function normalizeSource(source: string): string {
  if (/^'nonce/i.test(source))
    return /^'nonce-[\w+/-]+={0,2}'$/i.test(source.replace(SESSION_MASK, 'x')) ? "'nonce'" : "'invalid-nonce'";
  return source.replace(/^'sha\d+-|^(?:[a-z][a-z\d+.-]*:\/\/)?[^/]*/i, toLowerAscii);
}

function normalizeDirectiveValue(name: string, words: string[]): string {
  if (name === 'report-to') return words.join(' ');
  if (name === 'report-uri')
    return joinSorted(
      words.map((url) => url.replace(/^(?:https?:)?\/\/[^/?#]*/i, toLowerAscii)),
      ' ',
    );
  if (name === 'require-trusted-types-for') return joinSorted(words, ' ');
  // The names of Trusted Types policies have case.
  const isName = (word: string): boolean => name === 'trusted-types' && !word.startsWith("'");
  return joinSorted(
    words.map((word) => (isName(word) ? word : normalizeSource(word))),
    ' ',
  );
}

/**
 * Each policy applies independently. Within a policy, the first of two directives with one name wins. CSP has no quoted
 * strings, so every comma and semicolon separates.
 */
const contentSecurityPolicy: HeaderNormalizer = (lines) =>
  joinSorted(
    combineLines(lines)
      .split(',')
      .map((policy) => {
        const directives = new Map<string, string>();
        for (const directive of policy.split(';')) {
          const [written, ...words] = trimSpace(directive).split(/[ \t]+/);
          const name = toLowerAscii(written);
          const text = trimSpace(`${name} ${normalizeDirectiveValue(name, words)}`);
          // A directive with a character outside ASCII is skipped, so a later one of that name counts.
          if (/[^\0-\x7f]/.test(directive)) directives.set(text, markInvalid(text));
          else if (!directives.has(name)) directives.set(name, text);
        }
        return joinSorted([...directives.values()], '; ');
      }),
  );

/** RFC 6797. Only the first line counts, and a repeated or malformed directive voids it. */
const strictTransportSecurity: HeaderNormalizer = ([line]) => {
  const directives = parseUniqueParameters(splitOutsideQuotes(line, ';'));
  const isValid =
    directives?.some(({ name, value = '' }) => name === 'max-age' && /^\d+$/.test(unquote(value))) &&
    !directives.some(({ name, value }) => name === 'includesubdomains' && value);
  if (!directives || !isValid) return markInvalid(trimSpace(line));
  return joinSorted(
    directives.map(({ name, value }) => formatParameter(name, value && unquote(value))),
    '; ',
  );
};

/** In HTML an empty item counts as a value, so `SAMEORIGIN,` is a conflict and forbids all framing. */
const frameOptions: HeaderNormalizer = (lines) => {
  const values = splitOutsideQuotes(toLowerAscii(combineLines(lines)), ',');
  return values.some(Boolean) ? joinSorted(values.map((value) => value || '""')) : '';
};

/** Fetch reads only the first item. */
const contentTypeOptions: HeaderNormalizer = (lines) => {
  const [first] = splitOutsideQuotes(toLowerAscii(combineLines(lines)), ',');
  return first === 'nosniff' ? first : markInvalid(combineLines(lines));
};

/** Only the URL in `report=` has case. */
const xssProtection: HeaderNormalizer = (lines) =>
  lines
    .flatMap((line) => splitOutsideQuotes(line, ';'))
    .filter(Boolean)
    .map((item) => item.replace(/[ \t]*=[ \t]*/, '=').replace(/^report=|^.*/i, toLowerAscii))
    .join('; ');

/** Fetch compares the whole value byte by byte. */
const resourcePolicy: HeaderNormalizer = (lines) => {
  const value = combineLines(lines);
  return /^(?:same-origin|same-site|cross-origin)$/.test(value) ? value : markInvalid(value);
};

/**
 * Methods have case: `patch` does not allow `PATCH`. The usual spelling is still written in lower case, as the ids of
 * accepted changes hold it so.
 */
const allowedMethods: HeaderNormalizer = (lines) =>
  joinSorted(
    splitList(lines).map((method) => (/[a-z]/.test(method) ? `${method} (not in upper case)` : toLowerAscii(method))),
  );

export const SECURITY_HEADERS: Record<string, HeaderNormalizer> = {
  'content-security-policy': contentSecurityPolicy,
  'content-security-policy-report-only': contentSecurityPolicy,
  'strict-transport-security': strictTransportSecurity,
  'x-frame-options': frameOptions,
  'x-content-type-options': contentTypeOptions,
  'x-xss-protection': xssProtection,
  // A browser takes the last policy that it knows, so the earlier ones count for older browsers.
  'referrer-policy': (lines) => splitList(lines).map(toLowerAscii).join(', '),
  'permissions-policy': permissionsPolicy,
  'cross-origin-opener-policy': createPolicyNormalizer([
    'unsafe-none',
    'same-origin',
    'same-origin-allow-popups',
    'noopener-allow-popups',
  ]),
  'cross-origin-embedder-policy': createPolicyNormalizer(['unsafe-none', 'require-corp', 'credentialless']),
  'cross-origin-resource-policy': resourcePolicy,
};

export const CORS_HEADERS: Record<string, HeaderNormalizer> = {
  'access-control-allow-origin': combineLines,
  'access-control-allow-credentials': combineLines,
  'access-control-allow-methods': allowedMethods,
  'access-control-allow-headers': normalizeNameSet,
  'access-control-expose-headers': normalizeNameSet,
  'access-control-max-age': combineLines,
};
