// A rendering whose record has no `fieldStates` is from an earlier release. Its fields were not read, and its scripts
// had no service worker registration and, in a folder, no secure context. One without `waking` got no
// first input and no cookies. None of that is a change of the site.

import { contentHash } from '../base/hash.js';
import { bothSides, type Pair } from '../base/sides.js';
import { asBuffer } from '../site/decode-body.js';
import type { Content } from '../site/page-and-failure-types.js';
import { type ContentStore, loadContent } from '../snapshot/save-and-load-aspect-records.js';
import { reconcileRecordings } from './reconcile-old-recordings.js';
import { haveSameInputs, type Recording } from './recording-format.js';

const FIELD_STATE = / data-sitediff-(?:value|checked)="[^"]*"/g;

/** Takes out the differences between two pages that come from one of them being an older rendering. */
export function makeComparable(rendered: Pair<Content>, stored: Pair<Recording>, store: ContentStore): Pair<Content> {
  const isOneUnwoken = !stored.before.waking !== !stored.after.waking;
  const pages = bothSides((side) => {
    const asleep = isOneUnwoken && stored[side].waking?.without;
    return asleep ? { ...rendered[side], ...loadContent(store, asleep.page) } : rendered[side];
  });
  const recordings = reconcileRecordings(stored);
  const { before, after } = recordings;
  const isOneOlder = (before.fieldStates === undefined) !== (after.fieldStates === undefined);
  const isOneStateless = isOneUnwoken && !!(before.readsVisitorState || after.readsVisitorState);
  if ((isOneOlder || isOneStateless) && before.url === after.url && haveSameInputs(before, after))
    return { ...pages, before: { ...pages.before, body: pages.after.body, hash: pages.after.hash } };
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
