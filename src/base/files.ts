import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { describeCause, errorCode, isAccessDenied, SiteDiffError } from './errors.js';

/** A file that ships with the package, such as a template or a preset. */
export function packageFile(name: string): string {
  return fileURLToPath(new URL(`../../${name}`, import.meta.url));
}

export function readIfPresent(file: string): Buffer | undefined {
  try {
    return fs.readFileSync(file);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(errorCode(error))) return undefined;
    throw new SiteDiffError(`${file}: cannot be read: ${describeCause(error)}`);
  }
}

export function listFolder(folder: string): string[] {
  return fs.existsSync(folder) ? fs.readdirSync(folder) : [];
}

/** A file's content. A function yields a long text in chunks, so that the whole text is never in memory. */
type FileData = string | Uint8Array | (() => Iterable<string>);

function write(file: string, data: FileData, flush: boolean): void {
  if (typeof data !== 'function') {
    fs.writeFileSync(file, data, { flush });
    return;
  }
  const descriptor = fs.openSync(file, 'w');
  try {
    for (const chunk of data()) fs.writeFileSync(descriptor, chunk);
    if (flush) fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Writes a file, and its folder if need be. */
export function writeFile(file: string, data: FileData, flush = false): void {
  try {
    try {
      write(file, data, flush);
    } catch (error) {
      if (errorCode(error) !== 'ENOENT') throw error;
      fs.mkdirSync(path.dirname(file), { recursive: true });
      write(file, data, flush);
    }
  } catch (error) {
    throw new SiteDiffError(`${file.replace(/\.tmp$/, '')}: cannot be written: ${describeCause(error)}`);
  }
}

const RENAME_WAITS_MS = [10, 20, 50, 100, 200, 400, 800];

/** Windows refuses a rename while a virus scanner or an indexer has either file open. */
export function renameFile(from: string, to: string, waits = RENAME_WAITS_MS): void {
  try {
    fs.renameSync(from, to);
  } catch (error) {
    if (waits.length === 0 || !isAccessDenied(error)) throw error;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, waits[0]);
    renameFile(from, to, waits.slice(1));
  }
}

/** Replaces a file in one step: whatever stops the process, the file is whole, old or new. */
export function replaceFile(file: string, data: FileData, flush = true): void {
  const temporaryFile = `${file}.tmp`;
  try {
    writeFile(temporaryFile, data, flush);
    renameFile(temporaryFile, file);
  } catch (error) {
    if (fs.existsSync(temporaryFile)) fs.rmSync(temporaryFile, { force: true });
    throw error instanceof SiteDiffError
      ? error
      : new SiteDiffError(`${file}: cannot be written: ${describeCause(error)}`);
  }
}

/** Throws if a file's format version is newer than this release can read. */
export function checkVersion(file: string, fileVersion: unknown, supportedVersion: number): void {
  if (Number(fileVersion) > supportedVersion) {
    throw new SiteDiffError(
      `${file}: written by a newer SiteDiff (format version ${fileVersion}; this one reads ${supportedVersion}). Upgrade SiteDiff.`,
    );
  }
}
