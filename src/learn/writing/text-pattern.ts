// Builds Ruby patterns for text that a rule must find again.

import { escapeRegex, toUnicodeEscape } from '../../base/text-helpers.js';
import { MASK } from '../../noise/classify-values.js';
import { replaceTokens } from './redact-tokens.js';

const MIN_TOKEN_LENGTH = 16;

/** A mask in a normal form, and a pattern for what stood there before a later rule replaced it. */
export const LATER_MASK = new RegExp(String.raw`${MASK}|\[site\]`);
export const MASKED_VALUE = '[^<>]{1,200}?';

export function anyOf(patterns: string[]): string {
  const distinct = [...new Set(patterns)];
  return distinct.length === 1 ? distinct[0] : `(?:${distinct.join('|')})`;
}

/** Escapes the text and lets `loosen` edit the result. A long token may be a secret, so any token matches in its place. */
function escapeAroundTokens(text: string, loosen: (pattern: string) => string): string {
  return replaceTokens(text, (token) => (token.length >= MIN_TOKEN_LENGTH ? '\0' : token))
    .split('\0')
    .map((piece) => loosen(escapeRegex(piece)))
    .join(String.raw`[\w+/=%~-]{${MIN_TOKEN_LENGTH},}`);
}

/** Matches the text however its lines are indented. A single space stays a space. */
export const escapeFetchedText = (text: string, loosen = (pattern: string): string => pattern): string =>
  escapeAroundTokens(text, (pattern) => loosen(pattern.replace(/\s{2,}|[\n\t]/g, '\\s+')));

/** Matches text from a normal form however its lines are wrapped, and before later rules have masked values in it. */
export function escapeChangedText(text: string, space = String.raw`\s+`): string {
  const loosen = (pattern: string): string =>
    pattern
      .replace(/[ \t\n\r\f]+/g, () => space)
      .replace(/[\p{Cc}\p{Cf}\p{Z}]/gu, (character) =>
        character.length === 1 ? toUnicodeEscape(character) : character,
      );
  return text
    .split(LATER_MASK)
    .map((piece) => escapeAroundTokens(piece, loosen))
    .join(MASKED_VALUE);
}

/** The quote that the normal form puts around an attribute's value. */
export const chooseQuote = (value: string): string => (value.includes('"') && !value.includes("'") ? "'" : '"');
