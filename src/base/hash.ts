import { createHash, hash } from 'node:crypto';

/** 128 bits of SHA-256, in hex. */
export function contentHash(data: string | Uint8Array): string {
  return hash('sha256', data, 'buffer').toString('hex', 0, 16);
}

/** The `contentHash` of a text that comes in chunks. */
export class IncrementalHash {
  private readonly state = createHash('sha256');

  add(chunk: string): void {
    this.state.update(chunk);
  }

  finish(): string {
    return this.state.digest().toString('hex', 0, 16);
  }
}

/** The name of a page's files in the report. Users' scripts compute this name, so it must stay SHA-1. */
export function pathHash(path: string): string {
  return hash('sha1', path);
}
