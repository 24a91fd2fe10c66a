// Chooses the one pair of crops that stands for a group, and finds the page that a crop shows.

import type { ChangePictures, Crop } from '../browser/slider-screenshot-types.js';
import type { Run } from '../review/results-file.js';
import type { JudgedGroup } from '../review/verdict.js';

/** A group's title is about its first changes, so a later one must be this much clearer to stand for the group. */
const CLARITY_LEAD = 0.3;

export function getCrop({ pictures }: { pictures?: ChangePictures }): Crop | undefined {
  return pictures?.crop;
}

/** The position of the change whose crop to show. Undefined if no change has one. */
export function chooseGroupCrop({ members, stake }: Pick<JudgedGroup, 'members' | 'stake'>): number | undefined {
  // What is broken, such as a covered button, tells more than the restyled element that breaks it.
  const showsDamage = stake === 'broken' && members.some((change) => getCrop(change) && !change.effect);
  const clarities = members.map((change) => (showsDamage && change.effect ? -1 : (getCrop(change)?.clarity ?? -1)));
  const highest = clarities.reduce((a, b) => Math.max(a, b), -1);
  if (highest < 0) return undefined;
  return clarities.findIndex((clarity) => clarity >= Math.max(highest / 2, highest - CLARITY_LEAD));
}

/** By the after side's screenshot of each crop, the position of the page that it was taken of. */
export function findCroppedPages({ pages, changes }: Run): Record<string, number> {
  const cropped = new Set(changes.filter(getCrop).map(({ pictures }) => pictures?.after));
  const positions: Record<string, number> = {};
  for (const [position, { pictures = [] }] of pages.entries())
    for (const name of pictures) if (cropped.has(name)) positions[name] ??= position;
  return positions;
}
