// Reads which classes, ids, tags and attributes a selector names.
import { getFunctionName } from './canonical-tokens.js';
import { allOf, anyOf, type Requirement } from './requirement.js';
import { type CssToken, isBlank, isDelim, splitAtCommas, tokenizeCss } from './tokenize.js';

/** The pseudo-classes that match only if one of their arguments does. */
const NEEDS_ARGUMENT = /^(?:is|where|has|matches|-(?:webkit|moz)-any)$/;

const withoutComments = (tokens: CssToken[]): CssToken[] => tokens.filter(({ type }) => type !== 'comment');

function findClasses(tokens: CssToken[]): string[] {
  return withoutComments(tokens).flatMap((token, index, all) => {
    if (token.children) return getFunctionName(token) === 'not' ? [] : findClasses(token.children);
    return token.type === 'ident' && isDelim(all[index - 1], '.') ? [token.value] : [];
  });
}

/** The classes that a selector styles or styles by, unescaped: `md:flex` for `.md\:flex`. Those in `:not()` are left out. */
export const listSelectorClasses = (selector: string): string[] => [...new Set(findClasses(tokenizeCss(selector)))];

function requireAttribute(tokens: CssToken[]): string[] {
  const [name, operator, value] = tokens.filter((token) => !isBlank(token));
  if (name?.type !== 'ident' || tokens.some((token) => isDelim(token, '|'))) return [];
  return [isDelim(operator, '=') && value ? `[${name.value}=${value.value}` : `[${name.value}`];
}

function requireToken(token: CssToken, index: number, all: CssToken[]): Requirement[] {
  const previous = all[index - 1];
  if (token.type === 'function')
    return NEEDS_ARGUMENT.test(getFunctionName(token)) ? [requireAnySelector(token.children ?? [])] : [];
  const names =
    token.type === 'block'
      ? requireAttribute(token.children ?? [])
      : token.type === 'hash'
        ? [`#${token.value}`]
        : token.type === 'ident' && !isDelim(previous, ':&') && !isDelim(all[index + 1], '|')
          ? [`${isDelim(previous, '.') ? '.' : '<'}${token.value}`]
          : [];
  return names.map((name) => name.toLowerCase());
}

const requireAnySelector = (list: CssToken[]): Requirement =>
  anyOf(splitAtCommas(withoutComments(list)).map((selector) => allOf(selector.flatMap(requireToken))));

/** What a page must hold for a selector list to match in any state. */
export const findSelectorRequirement = (selector: string): Requirement => requireAnySelector(tokenizeCss(selector));
