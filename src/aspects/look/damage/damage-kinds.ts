// For each kind of damage: how it is worded, and which CSS properties can bring it about.

import type { Pair } from '../../../base/sides.js';
import type { DamageKind } from '../../../compare/change-subject-types-and-labels.js';

export interface DamageKindInfo {
  summary: string;
  values: Pair<string>;
  /** Patterns for the properties that can be the cause, the likeliest first. */
  causes: RegExp[];
}

const anyOf = (names: string): RegExp => new RegExp(`^(?:-webkit-)?(?:${names.replaceAll(' ', '|')})(?:-|$)`);

export const TEXT_COLOUR = anyOf('color text-fill-color opacity text-shadow');
export const BACKGROUND = anyOf('background box-shadow');
const PLACE = anyOf('position inset top right bottom left transform translate margin float text-indent');
const SIZE = anyOf('width height min max inline-size block-size aspect-ratio white-space text-wrap');
const FLOW = anyOf(
  'display flex grid gap column columns row padding box-sizing border-(?:\\w+-)?width table-layout font line-height letter-spacing word overflow-wrap zoom scale',
);
const CLIPPING = anyOf('overflow(?!-wrap) clip contain line-clamp text-overflow');
const STACKING = anyOf('display position z-index pointer-events visibility content');

const UNREADABLE = 'Text can no longer be read';
const unreadable = (after: string, ...causes: RegExp[]): DamageKindInfo => ({
  summary: UNREADABLE,
  values: { before: 'readable', after },
  causes,
});
const unusable = (after: string, ...causes: RegExp[]): DamageKindInfo => ({
  summary: 'A control can no longer be used',
  values: { before: 'usable', after },
  causes,
});

/** The gravest first. */
export const DAMAGE_KINDS: Record<DamageKind, DamageKindInfo> = {
  blank: {
    summary: 'The page is blank',
    values: { before: 'with content', after: 'blank' },
    causes: [anyOf('display visibility opacity content-visibility')],
  },
  'no-scrolling': {
    summary: 'The page no longer scrolls',
    values: { before: 'scrolls', after: 'does not scroll' },
    causes: [CLIPPING, anyOf('position height max-height')],
  },
  'control-covered': unusable('covered', STACKING, PLACE, SIZE, FLOW),
  'no-clicks': unusable('takes no clicks', anyOf('pointer-events')),
  'control-out-of-reach': unusable('out of reach', CLIPPING, PLACE, SIZE, FLOW),
  contrast: unreadable('too faint', TEXT_COLOUR, BACKGROUND),
  transparent: unreadable('transparent', TEXT_COLOUR, anyOf('animation background-clip')),
  'no-size': unreadable('too small to see', anyOf('font(?!-(?!size)) transform scale zoom')),
  covered: unreadable('covered', STACKING, PLACE, BACKGROUND, anyOf('opacity'), SIZE, FLOW),
  clipped: unreadable('cut off', CLIPPING, SIZE, PLACE, FLOW),
  'off-page': unreadable('off the page', PLACE, SIZE, CLIPPING, FLOW),
  overlap: unreadable('overlapping other text', PLACE, anyOf('line-height'), SIZE, FLOW),
  sideways: {
    summary: 'The page now scrolls sideways',
    values: { before: 'fits the window', after: 'wider than the window' },
    causes: [anyOf('width min-width max-width inline-size white-space text-wrap overflow'), PLACE, FLOW],
  },
};

/** The lower, the likelier it is that one of the properties is the cause. Infinity if none can be. */
export function rankProperties(properties: string[], causes: RegExp[]): number {
  const rank = causes.findIndex((pattern) => properties.some((property) => pattern.test(property)));
  return rank < 0 ? Infinity : rank;
}
