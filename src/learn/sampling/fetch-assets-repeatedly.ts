// Samples the text files that pages load. Each round loads the pages as a run does, so a file is asked for with the
// URL and the headers that its page gives it that time.

import type { FileText, PairedFile, PairFiles } from '../../aspects/aspect.js';
import type { Listener } from '../../base/events.js';
import { contentHash } from '../../base/hash.js';
import { bothSides, type Pair, SIDES, type SideName } from '../../base/sides.js';
import { type Change, withWhere } from '../../compare/change.js';
import type { Comparison } from '../../compare/compare-pages.js';
import { collectChanges } from '../../compare/merge-edits-into-changes.js';
import { withoutTokens } from '../../crawl/detect-state-changing-links.js';
import type { Rules } from '../../sanitize/rule-types.js';
import type { Content } from '../../site/page-and-failure-types.js';
import type { Site } from '../../site/site-interface.js';
import { matchFileNames } from '../writing/build-file-name-regex.js';
import {
  type Instability,
  normalizeFetch,
  type PageReaders,
  Samples,
  skipOnPageError,
} from './fetch-pages-repeatedly.js';
import type { PageVersion, PageVersions } from './page-version-types.js';

export interface FileSource {
  /** Gives readers that have no file cached. */
  startRound(): PageReaders;
  pairFiles: PairFiles;
}

/** One file, in each fetch of a page that loads it. */
interface SampledFile extends Pair<FileText[]> {
  names: string[];
  pattern: string;
  diff: PairedFile['diff'];
}

/** Paths that are added are those of pages. `versions` and `unstable` give their files. */
export class FileSamples extends Samples {
  private listed?: { rounds: number; files: SampledFile[] };
  /** By a file's hash and the rules that apply to it. */
  private readonly normalized = new Map<string, PageVersion>();
  private readonly changes = new Map<string, Change[]>();

  constructor(
    sites: Pair<Site>,
    concurrency: number,
    emit: Listener,
    private readonly source: FileSource,
  ) {
    super(sites, concurrency, emit);
  }

  protected override startRound(): PageReaders {
    return this.source.startRound();
  }

  /** Most pages load the same files. This keeps only as many pages as it takes to load each file. */
  dropRedundantPages(): void {
    const pages = Array.from(this.fetches.keys(), (path) => ({
      path,
      patterns: this.listFilesOfPage(path).map(({ pattern }) => pattern),
    }));
    const covered = new Set<string>();
    for (const { path, patterns } of pages.sort((a, b) => b.patterns.length - a.patterns.length)) {
      if (patterns.every((pattern) => covered.has(pattern))) this.drop([path]);
      for (const pattern of patterns) covered.add(pattern);
    }
  }

  get fileCount(): number {
    return this.files.length;
  }

  private get files(): SampledFile[] {
    if (this.listed?.rounds !== this.roundsFetched) {
      const all = [...this.fetches.keys()].flatMap((path) => this.listFilesOfPage(path));
      this.listed = {
        rounds: this.roundsFetched,
        files: [...new Map(all.map((file) => [file.pattern, file])).values()],
      };
    }
    return this.listed.files;
  }

  /** Pairs the files of each fetch with those of the first, as `diff` would pair them. */
  private listFilesOfPage(path: string): SampledFile[] {
    const fetches = this.fetches.get(path) as Pair<Content[]>;
    const first = fetches.after[0] ?? fetches.before[0];
    const files = new Map<string | undefined, Omit<SampledFile, 'pattern'>>();
    for (const side of SIDES) {
      for (const page of fetches[side]) {
        const pairs = skipOnPageError(() => this.source.pairFiles(path, { before: page, after: first }));
        for (const { names, texts, diff } of new Map(pairs.map((pair) => [pair.names.after, pair])).values()) {
          if (!texts) continue;
          const file = files.get(names.after) ?? { names: [], before: [], after: [], diff };
          files.set(names.after, file);
          file.names.push(names.before as string);
          file[side].push(texts.before);
        }
      }
    }
    return Array.from(files.values(), (file) => ({ ...file, pattern: matchFileNames(file.names) }));
  }

  override versions(comparison: Comparison): PageVersions[] {
    return this.files.map((file) => ({
      path: withoutTokens(file.names[0]),
      file: { names: file.names, pattern: file.pattern },
      ...bothSides((side) => {
        const versions = this.normalize(file[side], comparison.rules[side]);
        // What makes no change, such as the time in a script's comment, needs no rule.
        const isSteady = this.findChanges(file, versions).length === 0;
        return isSteady ? versions.map(({ matched }) => ({ ...versions[0], matched })) : versions;
      }),
    }));
  }

  override unstable({ rules }: Comparison): Instability[] {
    return this.files.flatMap((file) => {
      const describe = (side: SideName): Instability[] => {
        const changes = this.findChanges(file, this.normalize(file[side], rules[side]));
        const path = withoutTokens(file.names[0]);
        return changes.length > 0 ? [{ path, side, changes: changes.slice(0, 3).map(withWhere), isFile: true }] : [];
      };
      return SIDES.flatMap(describe).slice(0, 1);
    });
  }

  private normalize(texts: FileText[], all: Rules): PageVersion[] {
    const normalizeText = (text: FileText): PageVersion => {
      const rules = text.selectRules(all);
      const key = `${text.hash} ${text.kind} ${contentHash(JSON.stringify(rules))}`;
      const version = this.normalized.get(key) ?? normalizeFetch(text.read(), text.kind, rules, []);
      this.normalized.set(key, version);
      return version;
    };
    return texts.length < 2 ? [] : skipOnPageError(() => texts.map(normalizeText));
  }

  /** How the first fetch differs from some later one. */
  private findChanges({ diff }: SampledFile, [first, ...later]: PageVersion[]): Change[] {
    for (const { form } of later.filter((version) => version.form !== first.form).reverse()) {
      const texts = { before: first.form, after: form };
      const key = contentHash(texts.before) + contentHash(texts.after);
      const changes = this.changes.get(key) ?? skipOnPageError(() => collectChanges(diff(texts), texts).changes);
      this.changes.set(key, changes);
      if (changes.length > 0) return changes;
    }
    return [];
  }
}
