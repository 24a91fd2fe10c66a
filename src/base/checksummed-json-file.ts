// Stored JSON carries its format version and a checksum, so that damage is noticed and never read as data.

import { SiteDiffError } from './errors.js';
import { checkVersion, readIfPresent, replaceFile } from './files.js';
import { IncrementalHash } from './hash.js';

export class DamagedFileError extends SiteDiffError {}

const ITEMS_PER_CHUNK = 1000;

/**
 * Yields in chunks what `JSON.stringify` gives for plain data. As one string, a large site's JSON would take several
 * times its size in memory.
 */
function* stringifyInChunks(data: unknown): Iterable<string> {
  if (Array.isArray(data) && data.length > ITEMS_PER_CHUNK) {
    for (let start = 0; start < data.length; start += ITEMS_PER_CHUNK)
      yield (start > 0 ? ',' : '[') + JSON.stringify(data.slice(start, start + ITEMS_PER_CHUNK)).slice(1, -1);
    yield ']';
  } else if (data && typeof data === 'object' && !Array.isArray(data) && Object.values(data).some(Array.isArray)) {
    for (const [index, [key, value]] of Object.entries(data)
      .filter(([, value]) => value !== undefined)
      .entries()) {
      yield `${index > 0 ? ',' : '{'}${JSON.stringify(key)}:`;
      yield* stringifyInChunks(value);
    }
    yield '}';
  } else {
    yield JSON.stringify(data);
  }
}

function computeChecksum(data: unknown): string {
  const hash = new IncrementalHash();
  for (const chunk of stringifyInChunks(data)) hash.add(chunk);
  return hash.finish();
}

export function writeChecksummedJson(file: string, version: number, data: unknown, flush: boolean): void {
  function* chunks(): Iterable<string> {
    const hash = new IncrementalHash();
    yield `{"version":${version},"data":`;
    for (const chunk of stringifyInChunks(data)) {
      hash.add(chunk);
      yield chunk;
    }
    yield `,"checksum":"${hash.finish()}"}\n`;
  }
  replaceFile(file, chunks, flush);
}

/**
 * Reads any format version up to `version`, or returns undefined if the file is missing. `remedy` tells the user what
 * to do about a damaged file.
 */
export function readChecksummedJson<T>(file: string, version: number, remedy: string): T | undefined {
  const bytes = readIfPresent(file);
  if (!bytes) return undefined;
  let envelope: { version?: number; checksum?: string; data?: T } | null = null;
  try {
    envelope = JSON.parse(bytes.toString());
  } catch {
    // Reported below, like any other damage.
  }
  checkVersion(file, envelope?.version, version);
  if (!envelope?.version || !envelope.data || envelope.checksum !== computeChecksum(envelope.data)) {
    throw new DamagedFileError(`${file}: this file is damaged. ${remedy}`);
  }
  return envelope.data;
}
