import { canonicalizeTokens, dropFormatting, getFunctionName, type SpaceRule, spellToken } from './canonical-tokens.js';
import { type CssToken, isDelim, joinTokens, splitAtCommas, toAsciiLowerCase, trimTokens } from './tokenize.js';

const LEGACY_PSEUDO_ELEMENT = /^(?:before|after|first-line|first-letter)$/;
const AN_PLUS_B = /^(?:even|odd|[+-]?\d+|[+-]?\d*n(?:[ \t\n]*[+-][ \t\n]*\d+)?)$/;
const AN_PLUS_B_WORDS: Record<string, string> = { even: '2n', odd: '2n+1' };

/** Beside a combinator, white space is no descendant combinator. */
const inSelector: SpaceRule = (previous, next) => !isDelim(previous, ',>+~') && !isDelim(next, ',>+~');

/** `[a ~= b]` is `[a~=b]`, but `[a~ =b]` and `[ns | a]` are invalid. */
const inAttribute: SpaceRule = (previous, next) =>
  (previous.type === 'delim' && next.type === 'delim') || isDelim(previous, '|') || isDelim(next, '|');

/** Equal for selector lists that select the same elements, whatever their order. */
export function canonicalizeSelectorList(tokens: CssToken[], hasNamespace: boolean): string {
  return splitAtCommas(tokens)
    .map((selector) => {
      // `*:host` matches nothing, and in `:is(*.a)` the star brings in the default namespace.
      const needsStars = hasNamespace || /(?<!\\):(?:host|scope|\\)|&/i.test(joinTokens(selector));
      return canonicalizeSelectors(needsStars ? selector : dropUniversal(selector));
    })
    .sort()
    .join(', ');
}

/** For selectors within a function or an at-rule. */
export const canonicalizeSelectors = (tokens: CssToken[]): string => spellSelector(dropFormatting(tokens, inSelector));

/** `*.a` is `.a`. */
function dropUniversal(selector: CssToken[]): CssToken[] {
  return dropFormatting(selector, inSelector).flatMap((token, index, tokens) => {
    if (token.children && /^(?:is|not|where|has)$/.test(getFunctionName(token)))
      return { ...token, children: dropUniversal(token.children) };
    const [previous, next] = [tokens[index - 1], tokens[index + 1]];
    const startsCompound = !previous || previous.type === 'space' || isDelim(previous, ',>+~');
    const isQualified = isDelim(next, ':.') || next?.type === 'hash' || next?.text.startsWith('[');
    return isDelim(token, '*') && startsCompound && isQualified ? [] : token;
  });
}

function spellSelector(tokens: CssToken[]): string {
  const spell = (token: CssToken, index: number): string => {
    if (token.children) return spellToken(token, canonicalizeArguments(token, token.children));
    const isLegacy =
      token.type === 'ident' &&
      LEGACY_PSEUDO_ELEMENT.test(token.value) &&
      isDelim(tokens[index - 1], ':') &&
      !isDelim(tokens[index - 2], ':');
    return isLegacy ? `${spellToken(tokens[index - 1])} ${spellToken(token)}` : spellToken(token);
  };
  return tokens.map(spell).join(' ');
}

function canonicalizeArguments(bracket: CssToken, children: CssToken[]): string {
  if (bracket.type === 'block' && bracket.value === '[') return canonicalizeAttribute(children);
  if (!getFunctionName(bracket).startsWith('nth-')) return canonicalizeSelectors(children);
  const of = children.findIndex(({ type, value }) => type === 'ident' && value === 'of');
  const formula = toAsciiLowerCase(joinTokens(trimTokens(of < 0 ? children : children.slice(0, of))));
  if (!AN_PLUS_B.test(formula)) return canonicalizeTokens(children);
  const filter = of < 0 ? '' : ` of ${canonicalizeSelectors(children.slice(of + 1))}`;
  return (AN_PLUS_B_WORDS[formula] ?? formula.replace(/[ \t\n]/g, '')) + filter;
}

function canonicalizeAttribute(children: CssToken[]): string {
  return dropFormatting(children, inAttribute)
    .map((token, index, all) => {
      const isUnquotedValue = token.type === 'ident' && isDelim(all[index - 1], '=');
      return isUnquotedValue ? spellToken({ ...token, type: 'string' }) : canonicalizeTokens([token]) || 'space';
    })
    .join(' ');
}
