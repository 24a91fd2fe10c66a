import fs from 'node:fs';
import path from 'node:path';
import { describeCause, SiteDiffError } from '../base/errors.js';
import { checkVersion, readIfPresent, replaceFile } from '../base/files.js';
import type { SideName } from '../base/sides.js';
import type { ContentRecord } from '../site/page-and-failure-types.js';

const VERSION = 1;

export type JournalledCommand = 'crawl' | 'store';

interface JournalHeader {
  version: number;
  /** The sites that were being read. A journal for other sites is not resumed. */
  sites: string;
  at: string;
}

type JournalLine = [SideName, string, ContentRecord];

function toJournalPath(directory: string, command: JournalledCommand): string {
  return path.join(directory, 'snapshot', `${command}.journal`);
}

function readJournal(file: string): [JournalHeader?, ...JournalLine[]] {
  const lines = readIfPresent(file)?.toString().split('\n') ?? [];
  // The last line may be cut off. A line that is lost costs one more fetch.
  const parsedLines = lines.flatMap((line) => {
    try {
      return [JSON.parse(line)];
    } catch {
      return [];
    }
  });
  return [
    parsedLines.find((line) => line?.version),
    ...parsedLines.filter((line) => Array.isArray(line) && line[2]?.hash),
  ];
}

/** The pages that an interrupted crawl or store may still want. */
export function readJournalledPages(directory: string): ContentRecord[] {
  return (['crawl', 'store'] as const).flatMap((command) => {
    const [, ...lines] = readJournal(toJournalPath(directory, command));
    return lines.map(([, , page]) => page);
  });
}

/** Notes each page of a crawl or store as it arrives, so that `--resume` need not fetch it again. */
export class Journal {
  readonly startedAt: string;
  private readonly file: string;
  private readonly fetchedPages = new Map<string, ContentRecord>();
  private readonly descriptor: number;

  constructor(directory: string, command: JournalledCommand, sites: string, resume: boolean) {
    this.file = toJournalPath(directory, command);
    // If the other command's journal were resumed after this run, its older pages would replace this run's.
    fs.rmSync(toJournalPath(directory, command === 'crawl' ? 'store' : 'crawl'), { force: true });
    const [header, ...lines] = resume ? readJournal(this.file) : [];
    checkVersion(this.file, header?.version, VERSION);
    const isResuming = header?.sites === sites;
    this.startedAt = isResuming ? header.at : new Date().toISOString();
    if (isResuming) for (const [side, pagePath, page] of lines) this.fetchedPages.set(side + pagePath, page);
    else replaceFile(this.file, JSON.stringify({ version: VERSION, sites, at: this.startedAt }), false);
    this.descriptor = fs.openSync(this.file, 'a');
  }

  get resumedPages(): number {
    return this.fetchedPages.size;
  }

  get(side: SideName, pagePath: string): ContentRecord | undefined {
    return this.fetchedPages.get(side + pagePath);
  }

  add(side: SideName, pagePath: string, page: ContentRecord): void {
    try {
      fs.writeSync(this.descriptor, `\n${JSON.stringify([side, pagePath, page])}`);
    } catch (error) {
      throw new SiteDiffError(`${this.file}: cannot be written: ${describeCause(error)}`);
    }
  }

  close(): void {
    fs.closeSync(this.descriptor);
  }

  discard(): void {
    fs.rmSync(this.file, { force: true });
  }
}
