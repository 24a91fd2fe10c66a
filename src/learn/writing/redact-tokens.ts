// Users commit `learned.yaml`, and a token on a page may belong to a session, so no token is written there in full.

import { containsToken, isToken, TOKEN_THRESHOLDS } from '../../noise/detect-random-tokens.js';

const SHOWN_CHARACTERS = 4;

/** Without `/`, `.` and `=`, so that the path or the name before a token stays readable. */
const WORD = /[\w+%~-]{8,}/g;
const BASE64 = /[A-Za-z\d+/]{20,}={0,2}/g;

const isSecret = (word: string): boolean => isToken(word) || containsToken(word, TOKEN_THRESHOLDS.possibleSecret);

export const truncateToken = (token: string): string =>
  token.length > SHOWN_CHARACTERS ? `${token.slice(0, SHOWN_CHARACTERS)}…` : token;

export function replaceTokens(text: string, replace: (token: string) => string): string {
  return text
    .replace(BASE64, (run) => (/[A-Z]/.test(run) && isToken(run) ? replace(run) : run))
    .replace(WORD, (word) => (isSecret(word) ? replace(word) : word));
}

export const redactTokens = (text: string): string => replaceTokens(text, truncateToken);
