import fs from 'node:fs';
import path from 'node:path';
import { listFolder, readIfPresent, writeFile } from '../base/files.js';
import { contentHash } from '../base/hash.js';
import { inLanes } from '../base/in-lanes.js';
import { type Content, damaged, gatheredOf, isFailure, type Page, type PageRecord } from '../site/page.js';

/** Page bodies, each in a file named for its hash. No URL becomes a file name, and equal pages share one. */
export class Bodies {
  private readonly folder: string;
  private readonly shelves = new Map<string, Set<string>>();
  private readonly knownWhole = new Set<string>();

  constructor(directory: string) {
    this.folder = path.join(directory, 'snapshot', 'bodies');
  }

  /** A write that is cut short harms nothing: no index names the body yet, and the next `put` mends it. */
  put({ hash, body }: Content): void {
    if (this.knownWhole.has(hash)) return;
    const file = this.fileOf(hash);
    if (!this.shelf(hash[0]).has(hash) || !readIfPresent(file)?.equals(body)) writeFile(file, body);
    this.knownWhole.add(hash);
  }

  /** The page of a record; a failure that names the file if the body is gone or damaged. */
  load(record: PageRecord): Page {
    if (isFailure(record)) return record;
    const file = this.fileOf(record.hash);
    const body = readIfPresent(file);
    if (!body || contentHash(body) !== record.hash) return damaged(file);
    this.knownWhole.add(record.hash);
    return { ...record, body };
  }

  /** The bodies of some pages, with those that were gathered for them and all that these name, added to an `earlier` result. */
  usedBy(pages: Iterable<PageRecord>, earlier: string[] = []): Set<string> {
    const used = new Set(earlier);
    for (const page of pages) {
      if (!isFailure(page)) used.add(page.hash);
      for (const hash of Object.values(gatheredOf(page)).filter((one) => !used.has(one))) {
        used.add(hash);
        const text = readIfPresent(this.fileOf(hash))?.toString() ?? '';
        for (const [, named] of text.matchAll(/"hash":"([0-9a-f]{32})"/g)) used.add(named);
      }
    }
    return used;
  }

  /** Waits until these bodies would outlast a power cut. */
  flush(hashes: string[]): Promise<void> {
    return inLanes(hashes, 16, async (hash) => {
      const file = await fs.promises.open(this.fileOf(hash), 'r+');
      await file.datasync().finally(() => file.close());
    });
  }

  keepOnly(used: ReadonlySet<string>): void {
    for (const shelf of listFolder(this.folder).filter((name) => /^[0-9a-f]$/.test(name))) {
      for (const name of listFolder(path.join(this.folder, shelf))) {
        if (/^[0-9a-f]{32}$/.test(name) && !used.has(name)) fs.unlinkSync(this.fileOf(name));
      }
    }
  }

  /** The bodies that a subfolder had when it was first needed, which saves asking the disk about each. */
  private shelf(name: string): Set<string> {
    const listed = this.shelves.get(name) ?? new Set(listFolder(path.join(this.folder, name)));
    this.shelves.set(name, listed);
    return listed;
  }

  private fileOf(hash: string): string {
    const name = /^[0-9a-f]{32}$/.test(hash) ? hash : 'invalid';
    return `${this.folder}${path.sep}${name[0]}${path.sep}${name}`;
  }
}
