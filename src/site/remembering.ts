import { isFailure, type Page } from './page.js';
import type { ScriptHeaders } from './site.js';

const MOST_BYTES = 64e6;
/** What an entry takes besides its body. */
const OVERHEAD = 2000;

type Read<Key> = (key: Key, headers?: ScriptHeaders) => Promise<Page>;

/** Reads nothing twice, as far as there is room. What was used longest ago goes first. */
export function remembering<Key extends string | URL>(read: Read<Key>): Read<Key> {
  const known = new Map<string, { page: Promise<Page>; bytes: number }>();
  let total = 0;
  return async (key, headers) => {
    const request = JSON.stringify([key, headers]);
    const entry = known.get(request) ?? { page: read(key, headers), bytes: 0 };
    known.delete(request);
    known.set(request, entry);
    const page = await entry.page;
    if (entry.bytes === 0 && known.get(request) === entry) {
      entry.bytes = OVERHEAD + (isFailure(page) ? 0 : page.body.length);
      total += entry.bytes;
    }
    for (const [oldest, { bytes }] of known) {
      if (total <= MOST_BYTES) break;
      known.delete(oldest);
      total -= bytes;
    }
    return page;
  };
}
