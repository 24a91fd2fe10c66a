// What is stored of how a page was served. docs/files.md describes the format.

import { VersionedJson } from '../../base/versioned-json.js';
import { asBuffer } from '../../site/decode.js';
import { type ContentRecord, gatheredOf, type PageRecord } from '../../site/page.js';
import type { Store } from '../../snapshot/stored-records.js';
import { loadContent } from '../../snapshot/stored-records.js';
import type { Answer } from './http-answer.js';

export interface Served {
  /** A folder gives none. */
  answer?: Answer;
  /** By robots.txt. */
  isBlocked: boolean;
  strays: string[];
  /** What the site said at that time to the paths that are always asked for. */
  site: Record<string, ContentRecord>;
}

export const SERVED = new VersionedJson<Served>("The stored record of a page's response", 1);

export function loadText(store: Store, hash: string): string {
  return asBuffer(loadContent(store, { hash, type: '' }).body).toString();
}

export const servedHashOf = (page: PageRecord): string => gatheredOf(page).responses ?? '';
