// A canonical form is equal only for CSS that a browser reads alike. It is compared but never shown, as a person would
// not find it in the file.
import { type CssToken, isDelim, toAsciiLowerCase } from './tokenize.js';

/** Says whether white space between two tokens has an effect. */
export type SpaceRule = (previous: CssToken, next: CssToken) => boolean;

/** Drops comments, white space at both ends, and white space that has no effect. */
export function dropFormatting(tokens: CssToken[], spaceCounts: SpaceRule): CssToken[] {
  const kept: CssToken[] = [];
  let space: CssToken | undefined;
  for (const token of tokens) {
    if (token.type === 'space') space = token;
    if (token.type === 'space' || token.type === 'comment') continue;
    if (space && kept.length > 0 && spaceCounts(kept[kept.length - 1], token)) kept.push(space);
    kept.push(token);
    space = undefined;
  }
  return kept;
}

export const getFunctionName = ({ value }: CssToken): string =>
  value.startsWith('--') ? value : toAsciiLowerCase(value);

/** Spells a token so that no other token or run of tokens has the same spelling. `inner` is what a bracket holds. */
export function spellToken(token: CssToken, inner = ''): string {
  const { type, text, value, unit, children, isUnclosed } = token;
  if (children) return `${JSON.stringify(getFunctionName(token))}${type}(${inner}${isUnclosed ? ' unclosed)' : ')'}`;
  // `#1a` is no id, but `#\31 a` is one.
  const detail = type === 'hash' && /^#(?:-?\d|-$)/.test(text) ? 'unrestricted' : unit;
  return JSON.stringify(value) + type + (detail ? JSON.stringify(detail) : '');
}

/** For CSS whose grammar is unknown: only comments, quotes, escapes and the amount of white space are dropped. */
export const canonicalizeTokens = (tokens: CssToken[]): string =>
  dropFormatting(tokens, (previous, next) => !isDelim(previous, ',') && !isDelim(next, ','))
    .map((token) => spellToken(token, token.children && canonicalizeTokens(token.children)))
    .join(' ');
