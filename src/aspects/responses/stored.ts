// What is stored of how a page was served. docs/files.md describes the format.

import { checkVersion } from '../../base/files.js';
import { contentHash } from '../../base/hash.js';
import type { Answer } from '../../responses/answer.js';
import { asBuffer } from '../../site/decode.js';
import { type ContentRecord, gatheredOf, type PageRecord } from '../../site/page.js';
import type { Store } from '../aspect.js';
import { loadContent } from '../load-content.js';

const VERSION = 1;

export interface Served {
  /** A folder gives none. */
  answer?: Answer;
  /** By robots.txt. */
  isBlocked: boolean;
  strays: string[];
  /** What the site said at that time to the paths that are always asked for. */
  site: Record<string, ContentRecord>;
}

export function putText(store: Store, text: string): ContentRecord {
  const record = { hash: contentHash(text), type: 'text/plain; charset=utf-8' };
  store.put({ ...record, body: Buffer.from(text) });
  return record;
}

export function loadText(store: Store, hash: string): string {
  return asBuffer(loadContent(store, { hash, type: '' }).body).toString();
}

export const putServed = (store: Store, served: Served): string =>
  putText(store, JSON.stringify({ version: VERSION, ...served })).hash;

export function loadServed(store: Store, hash: string): Served {
  const stored = JSON.parse(loadText(store, hash));
  checkVersion("The stored record of a page's response", stored.version, VERSION);
  return stored;
}

export const servedHashOf = (page: PageRecord): string => gatheredOf(page).responses ?? '';
