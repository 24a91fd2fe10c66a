// Compares the look of what a control shows or restyles on the two sides.

import { alignByKeys, keyedBy } from '../../base/align-sequences.js';
import { once } from '../../base/lazy-load.js';
import { bothSides, type Pair } from '../../base/sides.js';
import type { DrawnPart, PageControls, PressEffect } from '../../browser/control-types.js';
import type { Box } from '../../browser/drawn-page-types.js';
import type { Recording } from '../../replay/recording-format.js';
import { withHexColours } from '../look/effects/colours.js';
import { createFileLookup } from '../look/look-up-file-hash-by-url.js';

const UNCHANGED = 'as at rest';

export interface StyleDifference extends Pair<string> {
  property: string;
}

/** Writes colours as a screen shows them, and files by their content. */
export function createValueNormalizer(recording: Recording): (value?: string) => string {
  const lookUp = createFileLookup(recording);
  return (value = 'none') =>
    withHexColours(value.replace(/url\("((?:[^"\\]|\\.)*)"\)/g, (_, url) => lookUp(url).content || lookUp(url).name));
}

const KEYS = [
  ({ name, words, paint, layout }: DrawnPart) => JSON.stringify([name, words, paint, layout]),
  ({ name, words, paints }: DrawnPart) => `${name} ${paints} ${words}`,
  ({ name, paints }: DrawnPart) => `${name} ${paints}`,
  ({ name, paints }: DrawnPart) => `${name === '#text'} ${paints}`,
].map(keyedBy);

export function diffShownStyles(effects: Pair<PressEffect>, recordings: Pair<Recording>): StyleDifference[] {
  const normalize = bothSides((side) => createValueNormalizer(recordings[side]));
  const found = new Map<string, StyleDifference>();
  const compare = (property: string, before?: string, after?: string): void => {
    const difference = { property, before: normalize.before(before), after: normalize.after(after) };
    if (difference.before !== difference.after) found.set(JSON.stringify(difference), difference);
  };
  const pairUp = (list: 'shown' | 'restyled') => alignByKeys(effects.before[list], effects.after[list], KEYS);

  /** Where a part is, seen from the control. What is fixed to the window is seen from there. */
  const isInSamePlace = (before: DrawnPart, after: DrawnPart): boolean =>
    (['controlBox', 'viewBox'] as const).some((origin) => {
      const shift = (box: Box, from: Box): number[] => box.map((value, at) => (at < 2 ? value - from[at] : value));
      const [old, now] = [shift(before.box, effects.before[origin]), shift(after.box, effects.after[origin])];
      return old.every((value, at) => Math.abs(value - now[at]) <= 1);
    });
  const pairs = { shown: pairUp('shown'), restyled: pairUp('restyled') };
  // There are many ways to lay out the same thing, so those styles count only if something has moved.
  const hasMoved = [...pairs.shown, ...pairs.restyled].some(([a, b]) => a?.paints && b && !isInSamePlace(a, b));
  const readValues = (part?: DrawnPart): Record<string, string> => ({ ...(hasMoved && part?.layout), ...part?.paint });

  for (const [before, after] of pairs.shown) {
    // Words that only one side shows are compared as words.
    if ((!before || !after) && (before ?? after)?.words) continue;
    const [old, now] = before && after ? [before, after].map(readValues) : [before?.paint ?? {}, after?.paint ?? {}];
    for (const property of Object.keys({ ...old, ...now })) compare(property, old[property], now[property]);
  }
  for (const [before, after] of pairs.restyled) {
    const [old, now] = [before, after].map(readValues);
    for (const property of new Set([...(before?.changed ?? []), ...(after?.changed ?? [])])) {
      if (!hasMoved && property in ((before ?? after) as DrawnPart).layout && !old[property] && !now[property])
        continue;
      compare(property, before ? old[property] : UNCHANGED, after ? now[property] : UNCHANGED);
    }
  }
  return [...found.keys()].sort().map((key) => found.get(key) as StyleDifference);
}

/** Gives a test of whether the page shows a difference without a press: its old value has given way to the new one. */
export function createRestingTest(
  lists: Pair<PageControls>,
  recordings: Pair<Recording>,
): (style: StyleDifference) => boolean {
  const readValues = once(() =>
    bothSides((side) => new Set(lists[side].styles.map(createValueNormalizer(recordings[side])))),
  );
  return ({ property, before, after }) => {
    const values = readValues();
    const [old, now] = [before, after].map((value) => `${property}: ${value}`);
    return values.before.has(old) && values.after.has(now) && !(values.after.has(old) && values.before.has(now));
  };
}
