import fs from 'node:fs';
import path from 'node:path';
import { listFolder, readIfPresent, writeFile } from '../base/files.js';
import { forEachConcurrently } from '../base/for-each-concurrently.js';
import { contentHash } from '../base/hash.js';
import {
  type Content,
  damagedFileFailure,
  getGatheredHashes,
  isFailure,
  type Page,
  type PageRecord,
} from '../site/page-and-failure-types.js';

/** Page bodies, each in a file named for its hash. No URL becomes a file name, and equal pages share one. */
export class BodyStore {
  private readonly folder: string;
  private readonly subfolderListings = new Map<string, Set<string>>();
  private readonly verifiedHashes = new Set<string>();

  constructor(directory: string) {
    this.folder = path.join(directory, 'snapshot', 'bodies');
  }

  /** An interrupted write harms nothing: no index names the body yet, and the next `put` repairs the file. */
  put({ hash, body }: Content): void {
    if (this.verifiedHashes.has(hash)) return;
    const file = this.toFilePath(hash);
    if (!this.listSubfolder(hash[0]).has(hash) || !readIfPresent(file)?.equals(body)) writeFile(file, body);
    this.verifiedHashes.add(hash);
  }

  /** The page of a record; a failure that names the file if the body is gone or damaged. */
  load(record: PageRecord): Page {
    if (isFailure(record)) return record;
    const file = this.toFilePath(record.hash);
    const body = readIfPresent(file);
    if (!body || contentHash(body) !== record.hash) return damagedFileFailure(file);
    this.verifiedHashes.add(record.hash);
    return { ...record, body };
  }

  /**
   * The hashes of all bodies that some pages need: their own, their aspects' records, and the files that those records
   * name. `earlier` is a previous result, whose records are not read again.
   */
  collectUsedHashes(pages: Iterable<PageRecord>, earlier: string[] = []): Set<string> {
    const used = new Set(earlier);
    for (const page of pages) {
      if (!isFailure(page)) used.add(page.hash);
      for (const hash of Object.values(getGatheredHashes(page)).filter((recordHash) => !used.has(recordHash))) {
        used.add(hash);
        const text = readIfPresent(this.toFilePath(hash))?.toString() ?? '';
        for (const [, referencedHash] of text.matchAll(/"hash":"([0-9a-f]{32})"/g)) used.add(referencedHash);
      }
    }
    return used;
  }

  /** Syncs these bodies to disk, so that they outlast a power cut. */
  flush(hashes: string[]): Promise<void> {
    return forEachConcurrently(hashes, 16, async (hash) => {
      const file = await fs.promises.open(this.toFilePath(hash), 'r+');
      await file.datasync().finally(() => file.close());
    });
  }

  keepOnly(used: ReadonlySet<string>): void {
    for (const subfolder of listFolder(this.folder).filter((name) => /^[0-9a-f]$/.test(name))) {
      for (const name of listFolder(path.join(this.folder, subfolder))) {
        if (/^[0-9a-f]{32}$/.test(name) && !used.has(name)) fs.unlinkSync(this.toFilePath(name));
      }
    }
  }

  /** A subfolder's file names, read once when first needed, which saves a disk lookup for each body. */
  private listSubfolder(name: string): Set<string> {
    const listed = this.subfolderListings.get(name) ?? new Set(listFolder(path.join(this.folder, name)));
    this.subfolderListings.set(name, listed);
    return listed;
  }

  private toFilePath(hash: string): string {
    const name = /^[0-9a-f]{32}$/.test(hash) ? hash : 'invalid';
    return `${this.folder}${path.sep}${name[0]}${path.sep}${name}`;
  }
}
