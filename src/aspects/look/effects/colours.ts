// Colours as a screen shows them: in sRGB, with 256 steps a channel.

import { lazyRequire } from '../../../base/lazy-load.js';

const culori = lazyRequire<typeof import('culori')>('culori');

/** A computed colour. A computed value holds no other function inside one. */
const COLOUR = /\b(?:rgba?|(?:ok)?l(?:ab|ch)|color)\([^()]*\)/g;

/** A colour that shifts by less than this in each channel is hard to tell from the old one. */
const SLIGHT_SHIFT = 40;

/** Writes each colour in a computed value as `#rrggbb`, `#rrggbbaa` or `transparent`. */
export const withHexColours = (value: string): string =>
  value.replace(COLOUR, (colour) =>
    (culori().formatHex8(colour) ?? colour).replace(/^(#.{6})ff$/, '$1').replace(/^#.{6}00$/, 'transparent'),
  );

export const isColour = (value: string): boolean => /^(?:#[\da-f]{6,8}|transparent)$/.test(value);

/** How a colour looks over an opaque one. */
export function paintOver(backdrop: string, colour: string): string {
  return culori().formatHex(culori().blend([backdrop, colour], 'normal'));
}

/** For two opaque colours. */
export function isSlightShift(before: string, after: string): boolean {
  const channel = (colour: string, at: number): number => Number.parseInt(colour.slice(at, at + 2), 16);
  return [1, 3, 5].every((at) => Math.abs(channel(before, at) - channel(after, at)) < SLIGHT_SHIFT);
}
