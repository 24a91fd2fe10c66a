import { type Content, isFailure, type Page, type PageRecord } from '../site/page-and-failure-types.js';
import type { BodyStore } from './body-store.js';

/** For a command that stores nothing: it reads the snapshot's bodies, and keeps new ones in memory. */
export class MemoryStore {
  private readonly newBodies = new Map<string, Uint8Array>();

  constructor(private readonly stored: BodyStore) {}

  put({ hash, body }: Content): void {
    this.newBodies.set(hash, body);
  }

  load(record: PageRecord): Page {
    if (isFailure(record)) return record;
    const body = this.newBodies.get(record.hash);
    return body ? { ...record, body } : this.stored.load(record);
  }
}
