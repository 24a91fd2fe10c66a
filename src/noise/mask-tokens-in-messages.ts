// Masks the tokens in a message, as a token can give as much access as its session.

import { containsToken, isToken, TOKEN_THRESHOLDS } from './detect-random-tokens.js';

/** Names whose value is a credential, whatever it looks like. */
export const TOKEN_NAME =
  /(?<!(?:page|next|continuation)[-_]?)token(?!i[sz])|(?<!an)nonce|csrf|xsrf|^(?:sectok|sesskey|form_key|formhash|_?wpsec)$/i;
/** Names that have harmless values too, and hold a credential only if the value is random. */
export const MAYBE_TOKEN_NAME = /^(?:auth|check|code|confirm|h|hash|k|key|secret|sig|signature|t|tok)$/i;
const PASSWORD_NAME =
  /^(?:pass(?:word|wd)?|pwd|(?:j|php)?sess(?:ion)?[-_]?id)$|(?:secret|api[-_]?key|signature|credential)$/i;
const SESSION_NAME =
  /^(?:s|sid|session|ticket|jwt|bearer|authorization|otp|hmac|state)$|[-_](?:key|code|hash|auth|sig)$/i;
/** Path segments that a one-time link puts before its token, as in `/reset/TOKEN`. */
const ONE_TIME_ACTION =
  /^(?:(?:password[-_])?reset(?:[-_]password)?|verify|invite|unsubscribe|activate|approve|delete|log[-_]?(?:in|out)|magic[-_]link)$/i;

/** A JSON Web Token: its header, its claims and its signature. */
export const JWT = /(?:(?<![\w-])|(?<=%[\da-fA-F]{2}))(eyJ[\w-]{8,})\.(eyJ[\w-]{4,})\.([\w-]+)/g;

const PARAMETER = /(?<=[?&;#])([\w.%[\]-]{1,80})=([\w%+/~[-][^\s&;#?"'<>(),\\]*(?<![.:]))?/g;
/** A parameter of a URL that is itself a parameter's value, as in `?next=%2Fa%3Ftoken%3Dabc`. */
const ENCODED_PARAMETER = /(?<=%3F|%26)([\w.-]{1,80})%3D((?:[\w.~-]|%(?!26))+)/gi;
const PATH_SEGMENT = /(?<=\/([\w-]{1,40})\/(?:\d{1,12}\/){0,2})[\w-]{16,}(?![\w-]|\.\w)/g;

const isRandom = (value: string): boolean =>
  isToken(value, TOKEN_THRESHOLDS.credential) &&
  (containsToken(value, TOKEN_THRESHOLDS.credential) || isToken(value, TOKEN_THRESHOLDS.onPage));

function maskParameter(pair: string, name: string, value = ''): string {
  const isSecret =
    TOKEN_NAME.test(name) ||
    PASSWORD_NAME.test(name) ||
    ((MAYBE_TOKEN_NAME.test(name) || SESSION_NAME.test(name)) && isRandom(value));
  // A value in brackets is a mask already, or part of a pattern that the message quotes.
  return isSecret && /^[^[]/.test(value) ? `${pair.slice(0, -value.length)}…` : pair;
}

export function maskTokensInText(text: string): string {
  return text
    .replace(JWT, '…')
    .replace(PARAMETER, maskParameter)
    .replace(ENCODED_PARAMETER, maskParameter)
    .replace(PATH_SEGMENT, (value, name: string) =>
      (TOKEN_NAME.test(name) || MAYBE_TOKEN_NAME.test(name) || ONE_TIME_ACTION.test(name)) && isRandom(value)
        ? '…'
        : value,
    )
    .replace(/(?<=\bBearer )[\w+/=.~-]+/g, (value) => (isRandom(value) ? '…' : value));
}
