import fs from 'node:fs';
import path from 'node:path';
import { causeOf, SiteDiffError } from '../base/errors.js';
import { checkVersion, readIfPresent, replaceFile } from '../base/files.js';
import type { SideName } from '../base/sides.js';
import type { ContentRecord } from '../site/page.js';

const VERSION = 1;

export type Job = 'crawl' | 'store';

interface Header {
  version: number;
  /** What was being read. A journal for other sites is not resumed. */
  sites: string;
  at: string;
}

type Line = [SideName, string, ContentRecord];

function fileOf(directory: string, job: Job): string {
  return path.join(directory, 'snapshot', `${job}.journal`);
}

function readLines(file: string): [Header?, ...Line[]] {
  const lines = readIfPresent(file)?.toString().split('\n') ?? [];
  // The last line may be cut off. A line that is lost costs one more fetch.
  const whole = lines.flatMap((line) => {
    try {
      return [JSON.parse(line)];
    } catch {
      return [];
    }
  });
  return [whole.find((line) => line?.version), ...whole.filter((line) => Array.isArray(line) && line[2]?.hash)];
}

/** The pages that an interrupted crawl or store may still want. */
export function journalledPages(directory: string): ContentRecord[] {
  return (['crawl', 'store'] as const).flatMap((job) => {
    const [, ...lines] = readLines(fileOf(directory, job));
    return lines.map(([, , page]) => page);
  });
}

/** Notes each page of a crawl or store as it arrives, so that `--resume` need not fetch it again. */
export class Journal {
  readonly startedAt: string;
  private readonly file: string;
  private readonly done = new Map<string, ContentRecord>();
  private readonly descriptor: number;

  constructor(directory: string, job: Job, sites: string, resume: boolean) {
    this.file = fileOf(directory, job);
    // Resumed after this run, the other job would put its older pages over this one's.
    fs.rmSync(fileOf(directory, job === 'crawl' ? 'store' : 'crawl'), { force: true });
    const [header, ...lines] = resume ? readLines(this.file) : [];
    checkVersion(this.file, header?.version, VERSION);
    const goesOn = header?.sites === sites;
    this.startedAt = goesOn ? header.at : new Date().toISOString();
    if (goesOn) for (const [side, pagePath, page] of lines) this.done.set(side + pagePath, page);
    else replaceFile(this.file, JSON.stringify({ version: VERSION, sites, at: this.startedAt }), false);
    this.descriptor = fs.openSync(this.file, 'a');
  }

  get resumedPages(): number {
    return this.done.size;
  }

  get(side: SideName, pagePath: string): ContentRecord | undefined {
    return this.done.get(side + pagePath);
  }

  add(side: SideName, pagePath: string, page: ContentRecord): void {
    try {
      fs.writeSync(this.descriptor, `\n${JSON.stringify([side, pagePath, page])}`);
    } catch (error) {
      throw new SiteDiffError(`${this.file}: cannot be written: ${causeOf(error)}`);
    }
  }

  close(): void {
    fs.closeSync(this.descriptor);
  }

  discard(): void {
    fs.rmSync(this.file, { force: true });
  }
}
