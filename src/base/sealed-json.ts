// Stored JSON carries its format version and a checksum, so that damage is noticed and never read as data.

import { SiteDiffError } from './errors.js';
import { checkVersion, readIfPresent, replaceFile } from './files.js';
import { PieceHash } from './hash.js';

export class DamagedFileError extends SiteDiffError {}

const ITEMS_A_PIECE = 1000;

/** What `JSON.stringify` gives for plain data. A large site's would take several times its size in memory as one text. */
function* piecesOf(data: unknown): Iterable<string> {
  if (Array.isArray(data) && data.length > ITEMS_A_PIECE) {
    for (let start = 0; start < data.length; start += ITEMS_A_PIECE)
      yield (start > 0 ? ',' : '[') + JSON.stringify(data.slice(start, start + ITEMS_A_PIECE)).slice(1, -1);
    yield ']';
  } else if (data && typeof data === 'object' && !Array.isArray(data) && Object.values(data).some(Array.isArray)) {
    for (const [index, [key, value]] of Object.entries(data)
      .filter(([, value]) => value !== undefined)
      .entries()) {
      yield `${index > 0 ? ',' : '{'}${JSON.stringify(key)}:`;
      yield* piecesOf(value);
    }
    yield '}';
  } else {
    yield JSON.stringify(data);
  }
}

function checksumOf(data: unknown): string {
  const hash = new PieceHash();
  for (const piece of piecesOf(data)) hash.add(piece);
  return hash.finish();
}

export function writeSealed(file: string, version: number, data: unknown, flush: boolean): void {
  function* sealed(): Iterable<string> {
    const hash = new PieceHash();
    yield `{"version":${version},"data":`;
    for (const piece of piecesOf(data)) {
      hash.add(piece);
      yield piece;
    }
    yield `,"checksum":"${hash.finish()}"}\n`;
  }
  replaceFile(file, sealed, flush);
}

/** Reads any version up to `version`. Undefined if there is no such file. `remedy` tells the user what to do about a damaged one. */
export function readSealed<T>(file: string, version: number, remedy: string): T | undefined {
  const bytes = readIfPresent(file);
  if (!bytes) return undefined;
  let sealed: { version?: number; checksum?: string; data?: T } | null = null;
  try {
    sealed = JSON.parse(bytes.toString());
  } catch {
    // Reported below, like any other damage.
  }
  checkVersion(file, sealed?.version, version);
  if (!sealed?.version || !sealed.data || sealed.checksum !== checksumOf(sealed.data)) {
    throw new DamagedFileError(`${file}: this file is damaged. ${remedy}`);
  }
  return sealed.data;
}
