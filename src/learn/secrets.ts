// `learned.yaml` is committed, and a token on a page may be a session's. None is written there whole.

import { isTokenLike } from './tokens.js';

const SHOWN_CHARACTERS = 4;

/** Without `/`, `.` and `=`, so that the path or the name before a token stays readable. */
const WORD = /[\w+%~-]{8,}/g;
const BASE64 = /[A-Za-z\d+/]{20,}={0,2}/g;

const isSecret = (word: string): boolean => isTokenLike(word) || /[A-Za-z\d]{24}/.test(word);

export const startOf = (token: string): string =>
  token.length > SHOWN_CHARACTERS ? `${token.slice(0, SHOWN_CHARACTERS)}…` : token;

function replaceTokens(text: string, replace: (token: string) => string): string {
  return text
    .replace(BASE64, (run) => (/[A-Z]/.test(run) && isTokenLike(run) ? replace(run) : run))
    .replace(WORD, (word) => (isSecret(word) ? replace(word) : word));
}

export const withTokensCut = (text: string): string => replaceTokens(text, startOf);

/** A Ruby pattern: `patternFor` of the text, but with any token in place of each long one. */
export function withAnyTokens(text: string, patternFor: (text: string) => string): string {
  return replaceTokens(text, (token) => (token.length >= 16 ? '\0' : token))
    .split('\0')
    .map(patternFor)
    .join(String.raw`[\w+/=%~-]{16,}`);
}
