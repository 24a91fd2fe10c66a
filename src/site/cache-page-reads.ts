import { findPost } from './http/post-from-page.js';
import { isFailure, type Page } from './page-and-failure-types.js';
import type { ScriptHeaders } from './site-interface.js';

const MAX_CACHE_BYTES = 64e6;
/** The estimated memory of a cache entry, without its body. */
const ENTRY_OVERHEAD_BYTES = 2000;

export type PageReader<Key> = (key: Key, headers?: ScriptHeaders) => Promise<Page>;

/**
 * Wraps `read` in a cache of limited size, which drops the least recently used page first. What was read under another
 * `generation` is read again.
 */
export function cacheReads<Key extends string | URL>(
  read: PageReader<Key>,
  generation = (): number => 0,
): PageReader<Key> {
  const cache = new Map<string, { page: Promise<Page>; bytes: number }>();
  let totalBytes = 0;
  return async (key, headers) => {
    const cacheKey = JSON.stringify([generation(), key, headers, findPost(headers)?.type, findPost(headers)?.digest]);
    const entry = cache.get(cacheKey) ?? { page: read(key, headers), bytes: 0 };
    cache.delete(cacheKey);
    cache.set(cacheKey, entry);
    const page = await entry.page;
    if (entry.bytes === 0 && cache.get(cacheKey) === entry) {
      entry.bytes = ENTRY_OVERHEAD_BYTES + (isFailure(page) ? 0 : page.body.length);
      totalBytes += entry.bytes;
    }
    for (const [oldestKey, { bytes }] of cache) {
      if (totalBytes <= MAX_CACHE_BYTES) break;
      cache.delete(oldestKey);
      totalBytes -= bytes;
    }
    return page;
  };
}
