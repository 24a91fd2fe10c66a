// Finds the credentials in fetched data, such as JSON, and gives each a mask that a page can work with.

import { escapeRegex } from '../base/text-helpers.js';
import { containsToken, TOKEN_THRESHOLDS } from './detect-random-tokens.js';
import { JWT } from './mask-tokens-in-messages.js';

export const TOKEN_MASK = 'sitediff-masked-token';

/** Tokens, each with its mask. */
export type TokenMasks = Map<string, string>;

interface DataValue {
  name: string;
  value: string;
  /** The name and how often it came before, which is the same in each fetch of a file. */
  position: string;
  /** The value is a parameter of a URL or a form, and no field of a record. */
  isParameter: boolean;
}

const BEARER_NAME =
  /(?:access|refresh|auth|authentication|bearer|session|csrf|xsrf|jwt)[-_.]?token$|^(?:id|api|user|login)[-_]?token$|^(?:jwt|bearer|authorization)$|(?:client[-_]?secret|secret[-_]?access[-_]?key)$/i;
/** Keys that are meant to be published. They are settings, so a new one is a change. */
const PUBLIC_NAME = /public|publishable|anon/i;
const PUBLIC_VALUE = /^(?:pk[_.]|0x[\da-f]+$)/i;
const TOKEN_HEADER = /authorization|token|jwt|(?:^|-)(?:auth|session)(?:$|-)/;
/** The start of a key that tells its kind or mode, such as `sk_live_`. */
const KIND_PREFIX = /^(?:[a-z]{2,4}[-_])?(?:(?:live|test|prod|sandbox)[-_])?(?=.{12})/;
const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** A name with its value, in JSON (also inside a string), a query, an attribute or an element. */
const NAMED_VALUE =
  /(?<![\w$-])([\w$-]{1,60})(\\*"\s{0,8}:\s{0,8}\\*"|=["']?|>)(?:Bearer )?((?:[\w+/=%.~|!*$:-]|\\\/){8,8192})(?=["'&<\\\r\n]|$)/g;
const BARE_VALUE = /^\s*"?([\w+/=%.~|!*$:-]{8,8192})"?\s*$/;

/** The browser's clock stands in June 2025. A token must be valid then, and not run out later than a timer can wait. */
const ISSUED_AT = Date.UTC(2025, 5, 16) / 1000;
const FIXED_CLAIMS = { iat: ISSUED_AT, nbf: ISSUED_AT, auth_time: ISSUED_AT, exp: ISSUED_AT + 7 * 24 * 3600 };
const ONE_TIME_CLAIM = /^(?:jti|sid|nonce|[acs]t?_hash|session_(?:state|id)|origin_jti|event_id|uti|aio|rh)$/;

export function listValues(text: string): DataValue[] {
  const bare = text.length < 10_000 && BARE_VALUE.exec(text)?.[1];
  const whole = bare ? [{ name: '', value: bare, position: '', isParameter: false }] : [];
  const counts = new Map<string, number>();
  const named = Array.from(text.matchAll(NAMED_VALUE), ([, name, separator, written]) => {
    counts.set(name, (counts.get(name) ?? 0) + 1);
    const value = written.replaceAll('\\/', '/');
    return { name, value, position: `${name} ${counts.get(name)}`, isParameter: separator === '=' };
  });
  return [...whole, ...named];
}

/** Rules out a label such as "Zugriffstoken", a URL, a public key and a mask. */
function canBeSecret(value: string): boolean {
  const isWords = /^[A-Z]?[a-z]+(?:[-_.]?[A-Z]?[a-z]{2,}){0,4}$/.test(value) && !/[a-z]{24}/.test(value);
  return (
    value.length >= 8 &&
    !isWords &&
    !/^\/|:\/\//.test(value) &&
    !PUBLIC_VALUE.test(value) &&
    !value.includes(TOKEN_MASK)
  );
}

function isNamedAsToken({ name, value, isParameter }: DataValue): boolean {
  if (BEARER_NAME.test(name)) return true;
  // A URL's `token` only signs that URL, and a design token such as `blue-500` is not random.
  return (
    /^token$/i.test(name) && !isParameter && (containsToken(value, TOKEN_THRESHOLDS.credential) || UUID.test(value))
  );
}

/** A page may read a JWT's claims, and a new role or name is a change. So only what is new in each token goes. */
function maskJwt(token: string): string | undefined {
  const [header, payload, signature] = token.split('.');
  if (!signature || !token.startsWith('eyJ')) return undefined;
  try {
    const claims = Object.entries(JSON.parse(Buffer.from(payload, 'base64url').toString())).map(([name, value]) => {
      if (Object.hasOwn(FIXED_CLAIMS, name)) return [name, FIXED_CLAIMS[name as keyof typeof FIXED_CLAIMS]];
      return [name, ONE_TIME_CLAIM.test(name) || BEARER_NAME.test(name) ? TOKEN_MASK : value];
    });
    return `${header}.${Buffer.from(JSON.stringify(Object.fromEntries(claims))).toString('base64url')}.${TOKEN_MASK}`;
  } catch {
    return undefined;
  }
}

const createMask = (token: string): string => maskJwt(token) ?? (KIND_PREFIX.exec(token)?.[0] ?? '') + TOKEN_MASK;

/** The values at `knownPositions` are credentials, whatever their names. */
export function findBearerTokens(text: string, knownPositions = new Set<string>()): TokenMasks {
  if (knownPositions.size === 0 && !/token|jwt|bearer|authorization|secret|eyJ/i.test(text)) return new Map();
  const values = listValues(text);
  const publicKeys = new Set(values.filter(({ name }) => PUBLIC_NAME.test(name)).map(({ value }) => value));
  const tokens = [
    ...values.filter((value) => isNamedAsToken(value) || knownPositions.has(value.position)).map(({ value }) => value),
    ...(text.match(JWT) ?? []),
  ];
  const secrets = [...new Set(tokens)].filter((token) => canBeSecret(token) && !publicKeys.has(token));
  // The masks are numbered, as a page may tell two files or records apart by their tokens.
  return new Map(secrets.map((token, index) => [token, createMask(token) + (index > 0 ? `-${index + 1}` : '')]));
}

/** The credentials among the headers that a script set. */
export function findSentTokens(headers: Record<string, string> = {}): string[] {
  return Object.entries(headers)
    .filter(([name]) => TOKEN_HEADER.test(name))
    .map(([, value]) => /(?:^|\s)(?:token=)?"?([^\s"]+)"?$/.exec(value)?.[1] ?? '')
    .filter(canBeSecret);
}

/** Replaces each token wherever it stands, also as JSON and URLs spell it. */
export function replaceTokens(text: string, masks: TokenMasks): string {
  if (masks.size === 0) return text;
  const spellings = new Map(
    [...masks].flatMap(([token, mask]) =>
      [token, token.replaceAll('/', '\\/'), encodeURIComponent(token)].map((spelling) => [spelling, mask] as const),
    ),
  );
  const longestFirst = [...spellings.keys()].sort((a, b) => b.length - a.length);
  return text.replace(
    new RegExp(`(?:${longestFirst.map(escapeRegex).join('|')})(?![A-Za-z\\d])`, 'g'),
    (token) => spellings.get(token) as string,
  );
}
