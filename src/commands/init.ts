import fs from 'node:fs';
import path from 'node:path';
import { dump } from 'js-yaml';
import { SiteDiffError } from '../base/errors.js';
import type { Listener } from '../base/events.js';
import { readIfPresent, renameFile, replaceFile } from '../base/files.js';
import { toHttpOptions } from '../config/curl-options.js';
import { buildSchemaComment } from '../config/editor-schema-comment.js';
import { DEFAULTS, loadConfig } from '../config/load-config.js';
import { CONFIG_FILE } from '../config/project-file-names.js';
import { suggestPreset } from '../learn/suggest-cms-preset.js';
import { withSites } from '../run/open-and-lock-project.js';
import { checkNewSite } from '../site/folder-site.js';
import type { CrawlResult } from './crawl.js';
import {
  type CommonOptions,
  type CompareOptions,
  type CrawlingOptions,
  createFlagLayer,
  type HostOptions,
  resolveCommonOptions,
  splitCommaList,
  toCrawlSettings,
} from './shared-options.js';

export interface InitOptions extends CompareOptions, CommonOptions, CrawlingOptions, HostOptions {
  /** One site to follow over time, or the before and the after site. Each is a URL or a folder. */
  urls: string[];
  preset?: string | string[];
  /** Crawl at once. */
  crawl?: boolean;
}

export interface InitResult {
  configFile: string;
  /** The backup of the config that this one replaced. */
  backupFile?: string;
  crawl?: CrawlResult;
}

const GENERATED_FILES = [
  'snapshot',
  'diffs',
  'report-data',
  'report.*',
  'paths.txt',
  'failures.txt',
  'redirects.csv',
  `${CONFIG_FILE}.bak*`,
];

/**
 * Writes a new config.
 *
 * @example
 * await init({ urls: ['https://www.example.com', 'https://staging.example.com'], depth: 5 });
 */
export async function init(options: InitOptions): Promise<InitResult> {
  const { directory, emit } = resolveCommonOptions(options);
  const text = buildSchemaComment(directory) + dump(buildConfig(options, emit), { lineWidth: -1, noRefs: true });
  const configFile = path.join(directory, CONFIG_FILE);
  const backupFile = backUp(configFile);
  replaceFile(configFile, text);
  if (isInGitCheckout(path.resolve(directory))) ignoreGeneratedFiles(directory);
  if (!options.preset) await suggestPresetForSite(directory, emit);
  if (!options.crawl) return { configFile, backupFile };
  const { crawl } = await import('./crawl.js');
  return { configFile, backupFile, crawl: await crawl({ directory, onEvent: emit }) };
}

function buildConfig(options: InitOptions, emit: Listener): object {
  const { urls, curlOptions, followQueries } = options;
  if (!(urls?.length === 1 || urls?.length === 2)) {
    throw new SiteDiffError('init takes one URL, or two: "sitediff init BEFORE [AFTER]". A folder works as a URL too.');
  }
  // The variables need not be set until the config is used.
  const isLiteral = (value: unknown): boolean => !JSON.stringify(value).includes('${');
  for (const url of urls.filter(isLiteral)) {
    checkNewSite(url, urls.length > 1 ? `URL ${urls.indexOf(url) + 1}` : 'URL');
  }
  const literalOptions = Object.entries(curlOptions ?? {}).filter(([, value]) => isLiteral(value));
  toHttpOptions([{ place: '--curl_options', options: Object.fromEntries(literalOptions) }], emit);

  const unwrapSingle = <T>(value: T | T[]): T | T[] => (Array.isArray(value) && value.length === 1 ? value[0] : value);
  const given: Record<string, unknown> = {
    ...toCrawlSettings(options),
    include: unwrapSingle(options.include),
    exclude: unwrapSingle(options.exclude),
    sitemap: unwrapSingle(options.sitemap) || undefined,
    follow_queries:
      createFlagLayer({ settings: { follow_queries: followQueries } }).data.settings?.follow_queries || undefined,
    other_hosts: options.otherHosts === true ? undefined : options.otherHosts,
    preset: unwrapSingle(splitCommaList(options.preset)),
  };
  const checked = createFlagLayer({ settings: given }).data.settings ?? {};
  const settings = Object.entries(given).flatMap(([key, value]) => {
    const written = key in DEFAULTS ? checked[key as keyof typeof DEFAULTS] : value;
    return written === undefined || written === DEFAULTS[key as keyof typeof DEFAULTS] ? [] : [[key, written]];
  });
  const { compare } = createFlagLayer({ compare: options.compare }).data;
  const [before, after = before] = urls;
  return {
    before: { url: before },
    after: { url: after },
    ...(before !== after && { ignore_site_urls: true }),
    ...(compare && { compare: unwrapSingle(compare) }),
    ...(options.render && { browser: { render: true } }),
    ...(settings.length > 0 && { settings: Object.fromEntries(settings) }),
  };
}

/** An earlier backup is numbered, never overwritten. */
function backUp(file: string): string | undefined {
  const content = readIfPresent(file);
  if (!content) return undefined;
  const backup = `${file}.bak`;
  if (readIfPresent(backup)?.equals(content) === false) {
    let number = 1;
    while (fs.existsSync(`${backup}.${number}`)) number++;
    renameFile(backup, `${backup}.${number}`);
  }
  fs.copyFileSync(file, backup);
  return backup;
}

function isInGitCheckout(folder: string): boolean {
  const parent = path.dirname(folder);
  return fs.existsSync(path.join(folder, '.git')) || (parent !== folder && isInGitCheckout(parent));
}

function ignoreGeneratedFiles(directory: string): void {
  const file = path.join(directory, '.gitignore');
  const existing = readIfPresent(file)?.toString() ?? '';
  const listed = existing.split(/\r?\n/).map((line) => line.replace(/^\/|\/$/g, ''));
  const lines = GENERATED_FILES.filter((name) => !listed.includes(name)).map((name) => `/${name}\n`);
  if (lines.length > 0) replaceFile(file, existing.replace(/[^\n]$/, '$&\n') + lines.join(''));
}

/** Fetches the front page once, to suggest a preset for its CMS. A site that is not up yet is no reason to fail. */
async function suggestPresetForSite(directory: string, emit: Listener): Promise<void> {
  try {
    const config = loadConfig({ directory, learned: [], emit: () => {} });
    config.pace.retries = 0;
    // A page on another host says nothing about this site's CMS.
    config.allowsOtherHosts = false;
    config.comparison.browser = undefined;
    config.sites.after.http.timeoutMs = 3000;
    const message = suggestPreset(
      [
        await withSites(
          config,
          () => {},
          (sites) => sites.after.read('/'),
        ),
      ],
      config.presets,
      config.file,
    );
    if (message) emit({ type: 'notice', message });
  } catch (error) {
    if (!(error instanceof SiteDiffError)) throw error;
  }
}
