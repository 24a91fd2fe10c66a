import path from 'node:path';
import { createFilePairer } from '../aspects/compare-html-and-aspects.js';
import { SiteDiffError } from '../base/errors.js';
import type { Listener } from '../base/events.js';
import type { Pair } from '../base/sides.js';
import { listSome, plural } from '../base/text-helpers.js';
import type { Comparison } from '../compare/compare-pages.js';
import { buildComparison, type Config, loadConfig } from '../config/load-config.js';
import { findProjectFile, LEARNED_FILE } from '../config/project-file-names.js';
import { flag, number, validate } from '../config/schema-building-blocks.js';
import { learnUntilStable } from '../learn/learn-until-stable.js';
import type { LearnedRule } from '../learn/learned-rule-types-and-helpers.js';
import { LearnedFile } from '../learn/learned-yaml-file.js';
import { findPossibleFaults, type LearnFinding } from '../learn/report-suspicious-variations.js';
import { FileSamples } from '../learn/sampling/fetch-assets-repeatedly.js';
import { type Instability, Samples } from '../learn/sampling/fetch-pages-repeatedly.js';
import { createMemoryStore } from '../learn/sampling/in-memory-body-store.js';
import { pickVariedPaths } from '../learn/sampling/pick-varied-paths.js';
import { suggestPreset } from '../learn/suggest-cms-preset.js';
import { looksLikeNoise, looksLikeNoiseInFile } from '../noise/change-looks-like-noise.js';
import { loadRun } from '../review/results-file.js';
import { findPaths, sidesToCrawl } from '../run/crawl-for-paths.js';
import { withSites } from '../run/open-and-lock-project.js';
import type { Sources } from '../run/open-sites-and-browser.js';
import { type PathOptions, readListedPaths } from '../run/read-and-write-path-lists.js';
import { createFreshReaders } from '../run/refetch-page-with-assets.js';
import type { Site } from '../site/site-interface.js';
import { ThreadPool } from '../work/thread-pool.js';
import {
  type CompareOptions,
  createFlagLayer,
  createHostLayer,
  type HostOptions,
  type ProjectOptions,
  resolveCommonOptions,
  toCompareConfig,
} from './shared-options.js';

const DEFAULT_PAGES = 50;
const OTHERS_PER_SAMPLE = 3;
const FIRST_ROUNDS = 4;

export interface LearnOptions extends ProjectOptions, HostOptions, PathOptions, CompareOptions {
  /** How many pages to sample. Default 50. */
  pages?: number;
  /** Start `learned.yaml` anew instead of adding to it. */
  fresh?: boolean;
  /**
   * Vouches that both sides hold the same content. A stable difference that looks generated then becomes a rule, and
   * so does what varies on one side only.
   */
  same?: boolean;
}

export interface LearnResult {
  file: string;
  pagesSampled: number;
  /** How many of the text files that those pages load were sampled. Absent unless `compare` makes such files count. */
  filesSampled?: number;
  /** The rules that were added, as they are written. */
  rules: LearnedRule[];
  /** The pages and files that still differed from themselves in the last check. */
  unstable: Instability[];
  /** What varies and got no rule, because it may be a fault. Its pages are among the unstable ones. */
  findings: LearnFinding[];
}

/**
 * Finds what the sites change by themselves, and writes rules for it to `learned.yaml`.
 *
 * @example
 * const { rules, unstable } = await learn({ pages: 100 });
 */
export async function learn(options: LearnOptions = {}): Promise<LearnResult> {
  const { directory, emit } = resolveCommonOptions(options);
  const count = validate(number(1), options.pages ?? DEFAULT_PAGES, '--pages');
  const request = {
    flags: [createHostLayer(options), createFlagLayer(toCompareConfig(options))],
    directory,
    config: options.config,
  };
  const config = loadConfig({ ...request, learned: [], emit });
  const file = findProjectFile(LEARNED_FILE, directory, config.file) ?? path.join(directory, LEARNED_FILE);
  const learned = new LearnedFile(file, options.fresh ?? false, emit);
  const comparison = (): Comparison =>
    buildComparison(loadConfig({ ...request, learned: learned.allLayers, emit: () => {} }));
  const relation = { isOneSite: config.isOneSite, hasSameContent: validate(flag, options.same ?? false, '--same') };
  const listed = readListedPaths(options, directory, config, emit);

  return withSites(config, emit, async (sites, sources) => {
    const allPaths = listed ?? (await crawlWithoutStoring(config, sites, emit));
    const paths = choosePaths(allPaths, count, directory);
    const samples = new Samples(sites, 2 * config.pace.concurrency, emit);
    samples.add(paths);
    await samples.fetchRounds(FIRST_ROUNDS, 'Sampling');
    const read = new Set(samples.paths);
    if (read.size === 0) throw new SiteDiffError(`No page could be read: ${[...samples.failures.values()][0]}`);
    const unread = paths.filter((one) => !read.has(one));
    if (unread.length > 0) {
      emit({ type: 'warning', message: `${plural(unread.length, 'page')} could not be read: ${listSome(unread)}` });
    }

    const sampled = new Set(paths);
    const others = pickVariedPaths(
      allPaths.filter((one) => !sampled.has(one)),
      OTHERS_PER_SAMPLE * count,
    );
    const learnFrom = async (from: Samples, more: string[]): Promise<Pick<LearnResult, 'unstable' | 'findings'>> => {
      const { unstable, volatileSelectors } = await learnUntilStable(
        { samples: from, learned, relation, comparison },
        more,
      );
      learned.save();
      return { unstable, findings: findPossibleFaults(from.versions(comparison()), relation, volatileSelectors) };
    };
    const { unstable, findings } = await learnFrom(samples, others);
    const flaky = [...samples.failures].filter(([one]) => read.has(one)).map(([one, why]) => `${one} (${why})`);
    if (flaky.length > 0)
      emit({ type: 'warning', message: `${plural(flaky.length, 'page')} failed in some fetches: ${listSome(flaky)}` });

    const files = await sampleFiles([...read], config, sources, emit);
    if (files?.fileCount) {
      const inFiles = await learnFrom(files, []);
      unstable.push(...inFiles.unstable);
      findings.push(...inFiles.findings);
    }
    const unloaded = Array.from(files?.failures ?? [], ([one, why]) => `${one} (${why})`);
    if (unloaded.length > 0) {
      const message = `The files of ${plural(unloaded.length, 'page')} could not always be read: ${listSome(unloaded)}`;
      emit({ type: 'warning', message });
    }

    const advice = suggestPreset(samples.firstPages, config.presets, config.file);
    if (advice) emit({ type: 'notice', message: advice });
    const counts = { pagesSampled: read.size + others.length, ...(files && { filesSampled: files.fileCount }) };
    return { file, ...counts, rules: learned.added, unstable, findings };
  });
}

/** Fetches the text files that the pages load a few times. Undefined, with nothing fetched, if such files do not count. */
async function sampleFiles(
  paths: string[],
  config: Config,
  sources: Sources,
  emit: Listener,
): Promise<FileSamples | undefined> {
  const store = createMemoryStore();
  const pairFiles = createFilePairer(config.comparison, store);
  if (!pairFiles) return undefined;
  const source = { pairFiles, startRound: () => createFreshReaders(config, sources, store) };
  const files = new FileSamples(sources.sites, 2 * config.pace.concurrency, emit, source);
  files.add(paths);
  await files.fetchRounds(1, 'Finding files');
  files.dropRedundantPages();
  if (files.fileCount > 0) await files.fetchRounds(FIRST_ROUNDS - 1, 'Sampling files');
  return files;
}

/** Up to half are pages on which the last diff saw what looks like noise; the rest are spread over the site. */
function choosePaths(paths: string[], count: number, directory: string): string[] {
  const run = loadRun(directory);
  const noisy = new Set(
    run?.changes.filter((change) => looksLikeNoise(change) || looksLikeNoiseInFile(change)).map(({ id }) => id),
  );
  const listed = new Set(paths);
  const suspects = run?.pages.filter((page) => listed.has(page.path) && page.changes.some((id) => noisy.has(id))) ?? [];
  const first = new Set(
    pickVariedPaths(
      suspects.map((page) => page.path),
      Math.floor(count / 2),
    ),
  );
  return [
    ...first,
    ...pickVariedPaths(
      paths.filter((one) => !first.has(one)),
      count - first.size,
    ),
  ];
}

async function crawlWithoutStoring(config: Config, sites: Pair<Site>, emit: Listener): Promise<string[]> {
  const sides = sidesToCrawl(config).map((side) => ({
    side,
    read: (one: string) => sites[side].read(one),
  }));
  const pool = new ThreadPool();
  return (await findPaths({ config, sites, emit }, sides, pool).finally(() => pool.close())).paths;
}
