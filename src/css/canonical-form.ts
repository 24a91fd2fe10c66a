// What a minifier rewrites beyond the spelling. These forms are only compared, as a person would not find them in the file.

const LITERAL = /"(?:[^"\\]|\\.)*"|url\([^)]*\)|\\./gs;
const RGB = /(?<![\w-])rgba?\((\d+), (\d+), (\d+)(?:, ([01](?:\.\d+)?))?\)/g;
const HEX = /#[\da-f]+(?![\w-])/g;
const TAKES_COLOURS = /^(?!--)(?:.*color|background|border.*|outline|.*-shadow|fill|stroke)$/;
const TAKES_SIDES = /^(?:margin|padding|inset|border-(?:width|style|color|radius))$/;

/** Those that a minifier is likely to meet. */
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

function outsideLiterals(text: string, rewrite: (part: string) => string): string {
  const literals = text.match(LITERAL) ?? [];
  return text
    .split(LITERAL)
    .map((part, index) => rewrite(part) + (literals[index] ?? ''))
    .join('');
}

function rgbAsHex(all: string, red: string, green: string, blue: string, alpha = '1'): string {
  const bytes = [Number(red), Number(green), Number(blue), Math.round(Number(alpha) * 255)];
  return bytes.every((byte) => byte <= 255) ? `#${Buffer.from(bytes).toString('hex')}` : all;
}

function fullHex(hex: string): string {
  const long = hex.length === 4 || hex.length === 5 ? hex.replace(/\w/g, '$&$&') : hex;
  return long.length === 7 ? `${long}ff` : long;
}

/** `1px 2px` as `1px 2px 1px 2px`. Only for plain values: a variable may hold several sides. */
function allSides(value: string): string {
  const [plain, important = ''] = value.split(/(?= !important$)/);
  const sides = plain.split(' ');
  if (sides.length > 4 || !sides.every((side) => /^(?:-?[\d#][\w.%]*|auto)$/.test(side))) return value;
  const [top, right = top, bottom = top, left = right] = sides;
  return [top, right, bottom, left].join(' ') + important;
}

/** `value` is one that spellValue gave. */
export function meaningOfValue(value: string, property: string): string {
  const coloured = outsideLiterals(value, (part) =>
    (TAKES_COLOURS.test(property) ? part.replace(COLOUR_NAME, (name) => COLOUR_NAMES[name]) : part)
      .replace(RGB, rgbAsHex)
      .replace(HEX, fullHex),
  );
  return TAKES_SIDES.test(property) ? allSides(coloured) : coloured;
}

/** The selectors of a list, which may stand in any order. */
function partsOf(list: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const [piece] of list.matchAll(new RegExp(`${LITERAL.source}|, |.`, 'gs'))) {
    depth += Number(piece === '(' || piece === '[') - Number(piece === ')' || piece === ']');
    if (piece === ', ' && depth === 0) parts.push('');
    else parts[parts.length - 1] += piece;
  }
  return parts;
}

/** `selector` is one that spellSelector gave. */
export function meaningOfSelector(selector: string): string {
  const plain = outsideLiterals(selector, (part) =>
    part
      .replace(/(?<=:nth-[a-z-]+\()even(?=\))/g, '2n')
      .replace(/(?<=:nth-[a-z-]+\()odd(?=\))/g, '2n + 1')
      .replace(/(?<=^|[ (])\*(?=[:.#[])/g, ''),
  );
  return plain.includes(',') ? partsOf(plain).sort().join(', ') : plain;
}
