// Undoes what a minifier rewrites beyond formatting, such as `white` to `#fff`. These canonical forms are compared but
// never shown, as a person would not find them in the file.

const LITERAL = /"(?:[^"\\]|\\.)*"|url\([^)]*\)|\\./gs;
const RGB = /(?<![\w-])rgba?\((\d+), (\d+), (\d+)(?:, ([01](?:\.\d+)?))?\)/g;
const HEX = /#[\da-f]+(?![\w-])/g;
const TAKES_COLOURS = /^(?!--)(?:.*color|background|border.*|outline|.*-shadow|fill|stroke)$/;
const TAKES_SIDES = /^(?:margin|padding|inset|border-(?:width|style|color|radius))$/;

/** The colour names that a minifier is likely to meet. */
const COLOUR_NAMES: Record<string, string> = {
  transparent: '#0000',
  white: '#fff',
  black: '#000',
  red: '#f00',
  green: '#008000',
  blue: '#00f',
  yellow: '#ff0',
  gray: '#808080',
};
const COLOUR_NAME = new RegExp(`(?<![\\w-])(?:${Object.keys(COLOUR_NAMES).join('|')})(?![\\w(-])`, 'g');

function rewriteOutsideLiterals(text: string, rewrite: (part: string) => string): string {
  const literals = text.match(LITERAL) ?? [];
  return text
    .split(LITERAL)
    .map((part, index) => rewrite(part) + (literals[index] ?? ''))
    .join('');
}

function rgbAsHex(match: string, red: string, green: string, blue: string, alpha = '1'): string {
  const bytes = [Number(red), Number(green), Number(blue), Math.round(Number(alpha) * 255)];
  return bytes.every((byte) => byte <= 255) ? `#${Buffer.from(bytes).toString('hex')}` : match;
}

function expandHex(hex: string): string {
  const long = hex.length === 4 || hex.length === 5 ? hex.replace(/\w/g, '$&$&') : hex;
  return long.length === 7 ? `${long}ff` : long;
}

/** `1px 2px` as `1px 2px 1px 2px`. Only for plain values: a variable may hold several sides. */
function expandSides(value: string): string {
  const [plain, important = ''] = value.split(/(?= !important$)/);
  const sides = plain.split(' ');
  if (sides.length > 4 || !sides.every((side) => /^(?:-?[\d#][\w.%]*|auto)$/.test(side))) return value;
  const [top, right = top, bottom = top, left = right] = sides;
  return [top, right, bottom, left].join(' ') + important;
}

/** Equal for values that mean the same, such as `red` and `#f00`. `value` must come from `normalizeValue`. */
export function canonicalizeValue(value: string, property: string): string {
  const coloured = rewriteOutsideLiterals(value, (part) =>
    (TAKES_COLOURS.test(property) ? part.replace(COLOUR_NAME, (name) => COLOUR_NAMES[name]) : part)
      .replace(RGB, rgbAsHex)
      .replace(HEX, expandHex),
  );
  return TAKES_SIDES.test(property) ? expandSides(coloured) : coloured;
}

/** Splits a selector list at its top-level commas. */
function splitSelectorList(list: string): string[] {
  const selectors = [''];
  let depth = 0;
  for (const [token] of list.matchAll(new RegExp(`${LITERAL.source}|, |.`, 'gs'))) {
    depth += Number(token === '(' || token === '[') - Number(token === ')' || token === ']');
    if (token === ', ' && depth === 0) selectors.push('');
    else selectors[selectors.length - 1] += token;
  }
  return selectors;
}

/**
 * Equal for selectors that differ only in a list's order or the like. `selector` must come from `normalizeSelector`.
 */
export function canonicalizeSelector(selector: string): string {
  const plain = rewriteOutsideLiterals(selector, (part) =>
    part
      .replace(/(?<=:nth-[a-z-]+\()even(?=\))/g, '2n')
      .replace(/(?<=:nth-[a-z-]+\()odd(?=\))/g, '2n + 1')
      .replace(/(?<=^|[ (])\*(?=[:.#[])/g, ''),
  );
  return plain.includes(',') ? splitSelectorList(plain).sort().join(', ') : plain;
}
