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

/** A long token may be a secret, so it is not written into a pattern. */
const replaceSecrets = (text: string, replace: (secret: string) => string): string =>
  replaceTokens(text, (token) => (token.length >= MIN_TOKEN_LENGTH ? replace(token) : token));

/** The part of a text that a pattern spells out. Only that can tell one value from another. */
export const withoutSecrets = (text: string): string => replaceSecrets(text, () => '');

/** Whether a secret is all that identifies a value. Its rule would also hide the values beside any other token. */
export const hasOnlySecrets = (context: string[]): boolean =>
  /\p{L}/u.test(context.join(' ')) && !/\p{L}/u.test(withoutSecrets(context.join(' ')));

/** Escapes the text and lets `loosen` edit the result. In place of a secret, any token of its length matches. */
export function escapeAroundTokens(text: string, loosen = (pattern: string): string => pattern): string {
  return replaceSecrets(text, ({ length }) => `\0${length}\0`)
    .split(/\0(\d+)\0/)
    .map((piece, index) => (index % 2 === 1 ? String.raw`[\w+/=%~-]{${piece}}` : loosen(escapeRegex(piece))))
    .join('');
}

/** What keeps a pattern that starts with this text from matching the end of a longer name, such as `lead-time`. */
export const matchNameStart = (text: string): string => (/^\w/.test(text) ? String.raw`(?<![\w-])` : '');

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
