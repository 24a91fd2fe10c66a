// Saves and loads the JSON records that aspects keep with a page, as bodies in the snapshot's store.
import { PageError } from '../base/errors.js';
import { contentHash } from '../base/hash.js';
import type { VersionedJson } from '../base/versioned-json-codec.js';
import type { Page, PageRecord } from '../site/page-and-failure-types.js';
import { type Content, type ContentRecord, isFailure } from '../site/page-and-failure-types.js';

/** Bodies by their hashes. */
export interface ContentStore {
  put(content: Content): void;
  load(record: PageRecord): Page;
}

/** Throws a `PageError`, so a missing or damaged body fails only the page that needs it. */
export function loadContent(store: ContentStore, record: ContentRecord): Content {
  const content = store.load(record);
  if (isFailure(content)) throw new PageError(content.failure);
  return content;
}

/** Stores the text and returns its hash. */
export function putText(store: ContentStore, text: string): string {
  const body = Buffer.from(text);
  const hash = contentHash(body);
  store.put({ hash, body, type: '' });
  return hash;
}

export const putRecord = <T>(store: ContentStore, format: VersionedJson<T>, value: T): string =>
  putText(store, format.encode(value));

export const loadRecord = <T>(store: ContentStore, format: VersionedJson<T>, hash = ''): T =>
  format.decode(loadContent(store, { hash, type: '' }).body);

/** Undefined if the record is missing or damaged. */
export function findRecord<T>(store: ContentStore, format: VersionedJson<T>, hash: string): T | undefined {
  const content = store.load({ hash, type: '' });
  return isFailure(content) ? undefined : format.decode(content.body);
}
