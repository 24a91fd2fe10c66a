import { getFunctionName } from './canonical-tokens.js';
import { type CssToken, isBlank, isDelim, toAsciiLowerCase } from './tokenize.js';

/** The colour names that a minifier is likely to meet. */
const COLOUR_NAMES = new Map(
  Object.entries({
    transparent: '0000',
    white: 'fff',
    black: '000',
    red: 'f00',
    green: '008000',
    blue: '00f',
    yellow: 'ff0',
    gray: '808080',
  }),
);

/** A colour as `#rrggbbaa`, which is all the precision that browsers keep for these notations. */
export function canonicalizeColour(token: CssToken, readsNames: boolean): string | undefined {
  if (token.type === 'hash') return expandHex(token.value);
  if (token.type === 'function') return /^rgba?$/.test(getFunctionName(token)) ? convertRgb(token) : undefined;
  const hex = readsNames && token.type === 'ident' && COLOUR_NAMES.get(toAsciiLowerCase(token.value));
  return hex ? expandHex(hex) : undefined;
}

function expandHex(hex: string): string | undefined {
  if (!/^(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i.test(hex)) return undefined;
  return `#${(hex.length <= 4 ? hex.replace(/./g, '$&$&') : hex).padEnd(8, 'f').toLowerCase()}`;
}

function convertRgb({ children = [], isUnclosed }: CssToken): string | undefined {
  const parts = children.filter((token) => !isBlank(token));
  const shape = parts.map((token) => (token.type === 'number' ? 'n' : isDelim(token, ',/') ? token.value : '?'));
  if (isUnclosed || !/^(?:n,n,n(?:,n)?|nnn(?:\/n)?)$/.test(shape.join(''))) return undefined;
  const [red, green, blue, alpha] = parts.filter(({ type }) => type === 'number');
  const channels = [red, green, blue].map(({ value, unit }) => (unit ? Number.NaN : Number(value)));
  const scale = alpha?.unit === '%' ? 100 : alpha?.unit ? Number.NaN : 1;
  const bytes = [...channels, Math.round((Number(alpha?.value ?? 1) / scale) * 255)];
  const areBytes = bytes.every((byte) => Number.isInteger(byte) && byte >= 0 && byte <= 255);
  return areBytes ? `#${Buffer.from(bytes).toString('hex')}` : undefined;
}
