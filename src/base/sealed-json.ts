// Stored JSON carries its format version and a checksum, so that damage is noticed and never read as data.

import { SiteDiffError } from './errors.js';
import { checkVersion, readIfPresent, replaceFile } from './files.js';
import { contentHash } from './hash.js';

export class DamagedFileError extends SiteDiffError {}

export function writeSealed(file: string, version: number, data: unknown, flush: boolean): void {
  const json = JSON.stringify(data);
  replaceFile(file, `{"version":${version},"checksum":"${contentHash(json)}","data":${json}}\n`, flush);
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
  if (!sealed?.version || !sealed.data || sealed.checksum !== contentHash(JSON.stringify(sealed.data))) {
    throw new DamagedFileError(`${file}: this file is damaged. ${remedy}`);
  }
  return sealed.data;
}
