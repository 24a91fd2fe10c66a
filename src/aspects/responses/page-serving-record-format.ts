// What is stored of how a page was served. docs/files.md describes the format.

import { VersionedJson } from '../../base/versioned-json-codec.js';
import { asBuffer } from '../../site/decode-body.js';
import { type ContentRecord, getGatheredHashes, type PageRecord } from '../../site/page-and-failure-types.js';
import type { ContentStore } from '../../snapshot/save-and-load-aspect-records.js';
import { loadContent } from '../../snapshot/save-and-load-aspect-records.js';
import type { StoredResponse } from './status-redirects-headers-format.js';

export interface ResponseRecord {
  /** Absent for a folder, which has no HTTP responses. */
  answer?: StoredResponse;
  /** Whether robots.txt disallows the page. */
  isBlocked: boolean;
  /** The leaked URLs, such as `canonical localhost:3000`. The key is stored, so it keeps this name. */
  strays: string[];
  /** The results of the site checks at that time, by path: robots.txt, the sitemap and an unknown path. */
  site: Record<string, ContentRecord>;
  /** robots.txt as a legacy record holds it in `site`. Absent in such a record. */
  legacyRobots?: ContentRecord;
  /** robots.txt is longer than what crawlers read. */
  isRobotsCut?: true;
}

export const RESPONSE_RECORD = new VersionedJson<ResponseRecord>("The stored record of a page's response", 1);

export function loadText(store: ContentStore, hash: string): string {
  return asBuffer(loadContent(store, { hash, type: '' }).body).toString();
}

export const getResponseHash = (page: PageRecord): string => getGatheredHashes(page).responses ?? '';
