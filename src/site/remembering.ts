import { isFailure, type Page } from './page.js';

const MOST_BYTES = 64e6;
/** What an entry takes besides its body. */
const OVERHEAD = 2000;

/** Reads nothing twice, as far as there is room. What was used longest ago goes first. */
export function remembering<Key extends string | URL>(read: (key: Key) => Promise<Page>): (key: Key) => Promise<Page> {
  const known = new Map<string, { page: Promise<Page>; bytes: number }>();
  let total = 0;
  return async (key) => {
    const entry = known.get(`${key}`) ?? { page: read(key), bytes: 0 };
    known.delete(`${key}`);
    known.set(`${key}`, entry);
    const page = await entry.page;
    if (entry.bytes === 0 && known.get(`${key}`) === entry) {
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
