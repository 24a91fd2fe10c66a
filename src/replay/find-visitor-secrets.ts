// Finds what must not be stored among a visitor's cookies and `localStorage`. Only parts of a value are masked, as a
// script must still be able to read its structure. Settings such as `de`, `true` or a date stay as they are.

import { contentHash } from '../base/hash.js';
import { decodeOrKeep } from '../base/url-paths.js';
import type { VisitorStart } from '../browser/page-load-types.js';
import { containsToken, TOKEN_THRESHOLDS } from '../noise/detect-random-tokens.js';
import { findBearerTokens, replaceTokens, TOKEN_MASK, type TokenMasks } from '../noise/find-and-mask-tokens-in-data.js';

export interface VisitorSecret {
  text: string;
  /** Made from the value's name, so it is the same on both sides and after a new login. */
  mask: string;
  /** False if it may as well be a setting, such as `variant-b2`. */
  isCredential: boolean;
  isCookie?: boolean;
}

const SECRET_NAME = /token|sess|sid(?![a-z])|auth(?!or)|secret|passw|key|jwt|credential|csrf|xsrf|login|logged/i;
/** A run of a token's characters, with the name that JSON or a query gives it. */
const PART = /(?:([\w-]{1,80})\\*["']?[=:]\s*\\*["']?)?((?:[\w+/.~@-]|\\\/)+=*)/g;
/** Short words, a number, a date or a URL. */
const SETTING = /^(?:[a-z_/-]{0,15}|[\d.+-]{0,15}|\d{4}-\d\d-\d\dT?[\d.:Z]*|\/\/.*)$/i;
/** A path, or a host as a recording's own URLs have it. */
const ADDRESS = /^(?:\/.*|(?:[a-z\d-]+\.)+[a-z]{2,10}|\d+(?:\.\d+){3})$/;
const BASE64_JSON = /^([a-z\d]{0,10}-)?(eyJ[\w+/-]+=*)$/;

const createMask = (place: string): string => `${TOKEN_MASK}-${contentHash(place).slice(0, 6)}`;

export const toMasks = (secrets: VisitorSecret[]): TokenMasks => new Map(secrets.map(({ text, mask }) => [text, mask]));

function findInPart(name: string, text: string, place: string): VisitorSecret[] {
  const [, prefix = '', encoded] = BASE64_JSON.exec(text) ?? [];
  if (encoded) {
    const json = Buffer.from(encoded, 'base64').toString('latin1');
    const inner = findInValue(name, json, place);
    const masked = Buffer.from(replaceTokens(json, toMasks(inner)), 'latin1');
    const mask = prefix + masked.toString(/[+/=]/.test(encoded) ? 'base64' : 'base64url');
    if (inner.length > 0) return [{ text, mask, isCredential: true }, ...inner];
  }
  const jwtMask = text.startsWith('eyJ') && text.includes('.') && findBearerTokens(text).get(text);
  if (jwtMask) return [{ text, mask: jwtMask, isCredential: true }];
  const isNamed = SECRET_NAME.test(name);
  const isTime = /^(?:1\d{9}(?:\d{3})?|\d{4}-\d\d-\d\d.*)$/.test(text);
  if (isTime || (isNamed ? text.length < 6 || /^[a-z]{0,11}$/i.test(text) : text.length < 8 || SETTING.test(text)))
    return [];
  const isCredential = (isNamed && /\d/.test(text)) || containsToken(text, TOKEN_THRESHOLDS.credential);
  return !isNamed && !isCredential && ADDRESS.test(text) ? [] : [{ text, mask: createMask(place), isCredential }];
}

function findInValue(name: string, value: string, place: string): VisitorSecret[] {
  const parts = Array.from(value.matchAll(PART), ([, key = name, text], index) =>
    findInPart(key, text.replaceAll('\\/', '/'), `${place} ${key} ${index}`),
  ).flat();
  // A secret may have any characters, such as `s:7f!k2`.
  const isOneSecret =
    SECRET_NAME.test(name) &&
    !/^\s*["[{]|^\w+=\w/.test(value) &&
    !parts.some(({ text }) => value.endsWith(` ${text}`) || text === value);
  return isOneSecret ? [...findInPart(name, value, place), ...parts] : parts;
}

export function findVisitorSecrets({ cookies, storage }: VisitorStart = { cookies: [], storage: [] }): VisitorSecret[] {
  const find = (name: string, value: string): VisitorSecret[] => findInValue(name, decodeOrKeep(value), name);
  return [
    ...cookies.flatMap(({ name, value }) => find(name, value)).map((secret) => ({ ...secret, isCookie: true })),
    ...storage.flatMap(([name, value]) => find(name, value)),
  ];
}

/** Adds the spellings that scripts often give a value, and that `replaceTokens` does not know. */
export function withEncodings(masks: TokenMasks): TokenMasks {
  const encoders = [
    (text: string) => text,
    (text: string) => new URLSearchParams({ _: text }).toString().slice(2),
    (text: string) => Buffer.from(text).toString('base64'),
  ];
  return new Map([...masks].flatMap(([text, mask]) => encoders.map((encode) => [encode(text), encode(mask)] as const)));
}

export function maskVisitorStart({ cookies, storage }: VisitorStart, masks: TokenMasks): VisitorStart {
  return {
    cookies: cookies.map((cookie) => ({ ...cookie, value: replaceTokens(cookie.value, masks) })),
    storage: storage.map(([name, value]) => [name, replaceTokens(value, masks)]),
  };
}
