// Undoes what a formatter or minifier rewrites in a value or in an at-rule's prelude, such as `white` to `#fff`.
import { canonicalizeColour } from './canonical-colour.js';
import { canonicalizeSelectors } from './canonical-selector.js';
import { canonicalizeTokens, dropFormatting, getFunctionName, spellToken } from './canonical-tokens.js';
import { type CssToken, isDelim, joinTokens, splitAtCommas, toAsciiLowerCase, trimTokens } from './tokenize.js';

const TAKES_COLOURS = /^(?!--)(?:.*color|background|border.*|outline|.*-shadow|fill|stroke)$/;
const TAKES_SIDES = /^(?:margin|padding|inset|border-(?:width|style|color|radius))$/;
/** The properties in which `0px` equals `0`. In a variable, in `flex` or in `opacity` the two differ. */
const TAKES_LENGTHS =
  /^(?!--|.*(?:border-image|box-image|mask-border|tab-size|offset-rotate|clip-margin))(?:.*-)?(?:margin|padding|border|outline|inset|top|right|bottom|left|width|(?<!line-)height|size(?!-adjust)|gap|spacing|indent|shadow|background|position|origin|offset|basis)(?:-|$)/;
/** The functions whose arguments are names, or are compared as text. */
const TAKES_NAMES = /^(?:--.*|(?:-moz-)?element|paint|attr|env|if|style|expression)$/;
const CONDITIONAL_AT_RULE = /^(?:media|supports|container|import|custom-media)$/;

interface ValueGrammar {
  /** The characters that mean the same with and without white space around them. */
  separators: string;
  colours?: 'notations' | 'names too';
  dropsZeroUnits?: boolean;
}

/** `property` must be in lower case, unless it is a custom one. */
export function canonicalizeValue(tokens: CssToken[], property: string): string {
  // A range such as `U+00A0-00FF` only looks like numbers.
  if (property === 'unicode-range')
    return JSON.stringify(splitAtCommas(tokens).map((range) => toAsciiLowerCase(joinTokens(trimTokens(range)))));
  const parts = spellValue(tokens, {
    separators: '/*',
    colours: TAKES_COLOURS.test(property) ? 'names too' : 'notations',
    dropsZeroUnits: TAKES_LENGTHS.test(property),
  });
  return (TAKES_SIDES.test(property) ? expandSides(parts) : parts).join(' ');
}

export function canonicalizePrelude(tokens: CssToken[], atRule: string): string {
  if (atRule === 'scope') return canonicalizeSelectors(tokens);
  if (!CONDITIONAL_AT_RULE.test(atRule) && atRule !== 'namespace') return canonicalizeTokens(tokens);
  const [first, ...rest] = tokens;
  const isImportedString = atRule === 'import' && first?.type === 'string';
  return spellValue(isImportedString ? [{ ...first, type: 'url' }, ...rest] : tokens, { separators: '/*<>=' }).join(
    ' ',
  );
}

/** For the `from` or `50%` of a keyframe. */
export function canonicalizeOffsets(tokens: CssToken[]): string {
  const canonicalizeOffset = (offset: CssToken[]): string => {
    const [only, ...others] = trimTokens(offset);
    const word = only?.type === 'ident' && others.length === 0 && toAsciiLowerCase(only.value);
    const percentage = word === 'from' ? '0' : word === 'to' && '100';
    const tokens: CssToken[] = percentage ? [{ ...only, type: 'number', value: percentage, unit: '%' }] : offset;
    return spellValue(tokens, { separators: '' }).join(' ');
  };
  return splitAtCommas(tokens).map(canonicalizeOffset).sort().join(', ');
}

function spellValue(tokens: CssToken[], grammar: ValueGrammar): string[] {
  // White space counts around the `+` of `calc()`, around the dot of a layer's name, and within `>=`.
  const isOperator = (token: CssToken): boolean =>
    token.type === 'delim' && !isDelim(token, `,:;!${grammar.separators}`);
  const spaceCounts = (previous: CssToken, next: CssToken): boolean =>
    isOperator(previous) || isOperator(next) || (isDelim(previous, '<>') && isDelim(next, '='));
  return dropFormatting(tokens, spaceCounts).map((token) => spellPart(token, grammar));
}

function spellPart(token: CssToken, grammar: ValueGrammar): string {
  if (token.type === 'number') return spellNumber(token, !!grammar.dropsZeroUnits);
  const colour = grammar.colours && canonicalizeColour(token, grammar.colours === 'names too');
  if (colour) return colour;
  if (!token.children) return spellToken(token);
  const name = getFunctionName(token);
  const [first, ...others] = trimTokens(token.children);
  if (name === 'url' && first?.type === 'string' && others.length === 0 && !token.isUnclosed)
    return spellToken({ ...first, type: 'url' });
  if (name === 'selector') return spellToken(token, canonicalizeSelectors(token.children));
  if (TAKES_NAMES.test(name)) return spellToken(token, canonicalizeNames(token.children));
  return spellToken(token, spellValue(token.children, { ...grammar, dropsZeroUnits: false }).join(' '));
}

/** Also drops the white space after a colon, as in `style(--theme: dark)`. */
const canonicalizeNames = (tokens: CssToken[]): string =>
  canonicalizeTokens(tokens.filter(({ type }, index) => type !== 'space' || !isDelim(tokens[index - 1], ':')));

function spellNumber(token: CssToken, dropsZeroUnit: boolean): string {
  const { value, unit = '' } = token;
  if (dropsZeroUnit && Number(value) === 0 && /^(?:px|r?em|pt)$/.test(unit))
    return spellToken({ ...token, value: '0', unit: '' });
  if (/e/i.test(value)) return spellToken(token);
  // `1.0` is no integer where one is needed, and a sign matters in `calc()`.
  const short = value.replace(/^([+-]?)\./, '$10.').replace(/(\.\d*[1-9])0+$/, '$1');
  return spellToken({ ...token, value: short.replace(/\.0+$/, unit ? '' : '.0') });
}

/** `1px 2px` as `1px 2px 1px 2px`. Only for plain values: a variable may hold several sides. */
function expandSides(sides: string[]): string[] {
  const isPlain = (side: string): boolean => /^(?:#|"[^"]*"number|"auto"ident$)/.test(side);
  if (sides.length === 0 || sides.length > 4 || !sides.every(isPlain)) return sides;
  const [top, right = top, bottom = top, left = right] = sides;
  return [top, right, bottom, left];
}
