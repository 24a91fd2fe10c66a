// A page that was rendered before `markFieldStates` existed says nothing of its fields.

import { contentHash } from '../base/hash.js';
import { bothSides, type Pair } from '../base/sides.js';
import { asBuffer } from '../site/decode-body.js';
import type { Content } from '../site/fetched-page.js';
import type { Recording } from './recording.js';

const FIELD_STATE = / data-sitediff-(?:value|checked)="[^"]*"/g;

/** Drops the fields' states from one page if the other could have none, as they would all look new. */
export function withComparableFields(pages: Pair<Content>, recordings: Pair<Recording>): Pair<Content> {
  if (!lacksFieldStates(recordings)) return pages;
  return bothSides((side) => {
    if (!recordings[side].fieldStates) return pages[side];
    const body = Buffer.from(asBuffer(pages[side].body).toString().replace(FIELD_STATE, ''));
    return { ...pages[side], body, hash: contentHash(body) };
  });
}

/** Whether one side has fields that scripts set, and the other side's were not read. */
export function lacksFieldStates({ before, after }: Pair<Recording | undefined>): boolean {
  const counts = [before?.fieldStates, after?.fieldStates];
  return counts.includes(undefined) && counts.some(Boolean);
}

export const countFieldStates = (html: string): number => html.match(FIELD_STATE)?.length ?? 0;
