import type { Content } from '../../site/page-and-failure-types.js';
import type { ContentStore } from '../../snapshot/save-and-load-aspect-records.js';

/** Holds bodies in memory, because what `learn` samples is never written to the snapshot. */
export function createMemoryStore(): ContentStore {
  const bodies = new Map<string, Content['body']>();
  return {
    put: ({ hash, body }) => void bodies.set(hash, body),
    load(record) {
      if (!('hash' in record)) return record;
      const body = bodies.get(record.hash);
      return body ? { ...record, body } : { failure: 'a file that it loads was not kept' };
    },
  };
}
