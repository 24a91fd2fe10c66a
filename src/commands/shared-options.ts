// The options that several commands share, and how they become a config.
import type { CompareName } from '../aspects/table.js';
import type { Listener, SiteDiffEvent } from '../base/events.js';
import { bothSides, type Pair } from '../base/sides.js';
import { type Config, loadConfig } from '../config/load-config.js';
import { DEFAULT_DIRECTORY } from '../config/project-file-names.js';
import type { Layer } from '../config/read-config-files.js';
import { configSchema } from '../config/schema.js';
import { oneOf, validate } from '../config/schema-building-blocks.js';
import { maskTokensInText } from '../noise/mask-tokens-in-messages.js';

export interface CommonOptions {
  /** The project folder. Default `sitediff`. */
  directory?: string;
  /** Called for progress, warnings and each page. The library itself prints nothing. */
  onEvent?: Listener;
}

export interface ProjectOptions extends CommonOptions {
  /** The config file. Default `sitediff.yaml` in the project folder. */
  config?: string;
}

export interface HostOptions {
  /** False keeps the run to the sides' own hosts. Default true. */
  otherHosts?: boolean;
}

export function createHostLayer({ otherHosts }: HostOptions): Layer {
  return createFlagLayer({ settings: { other_hosts: otherHosts } });
}

export interface CompareOptions {
  /** What counts: a list, or names with commas between them. Default `markup`. */
  compare?: CompareName | CompareName[] | `${CompareName},${string}`;
  /** Take each page's HTML after its scripts have run. */
  render?: boolean;
}

/** The options under the keys that the config has for them. */
export function toCompareConfig({ compare, render }: CompareOptions): object {
  return { compare, browser: { render } };
}

/** Options that take the place of the config's. */
export interface ComparisonOptions extends CompareOptions, HostOptions {
  /** A URL or a folder. With both sides given, no config is needed. */
  before?: string;
  after?: string;
  /** Presets to apply besides the config's. */
  preset?: string | string[];
  /** A diff-dev-prod config: JSON, a file, or `stdin`. */
  cleanConfig?: string;
  ignoreWhitespace?: boolean;
  removeHtmlComments?: boolean;
}

/** Options that take the place of the config's settings. `include`, `exclude` and `curlOptions` add to them. */
export interface CrawlingOptions {
  depth?: number;
  concurrency?: number;
  interval?: number;
  include?: string | string[];
  exclude?: string | string[];
  /** Also read sitemaps: those that robots.txt names, or these URLs. */
  sitemap?: boolean | string | string[];
  /** Keep the queries of links: whole, or these parameters of them. */
  followQueries?: boolean | string | string[];
  curlOptions?: Record<string, unknown>;
}

/** The options under the keys that the config has for them. */
export function toCrawlSettings(options: CrawlingOptions): Record<string, unknown> {
  const { depth, concurrency, interval, include, exclude, sitemap, followQueries, curlOptions } = options;
  return {
    depth,
    concurrency,
    interval,
    include,
    exclude,
    sitemap,
    follow_queries: followQueries,
    curl_opts: curlOptions,
  };
}

/** Whether the options change which paths a crawl finds. */
export function changesCrawlScope({ depth, include, exclude, sitemap, followQueries }: CrawlingOptions): boolean {
  return [depth, include, exclude, sitemap, followQueries].some((value) => value !== undefined);
}

export function resolveCommonOptions(options: CommonOptions): { directory: string; emit: Listener } {
  return { directory: options.directory || DEFAULT_DIRECTORY, emit: (event) => options.onEvent?.(maskEvent(event)) };
}

/** Every message reaches the user through here. A page's path and diff are what was compared, and stay whole. */
function maskEvent(event: SiteDiffEvent): SiteDiffEvent {
  if (event.type === 'fetched') return { ...event, url: maskTokensInText(event.url) };
  return 'message' in event && event.message ? { ...event, message: maskTokensInText(event.message) } : event;
}

export type CachedSides = 'none' | 'before' | 'after' | 'all';

/** Which sides are read from the snapshot. With no config file none is, as the folder may hold another site's pages. */
export function chooseStoredSides(cached: CachedSides, config: Config): Pair<boolean> {
  validate(oneOf(['none', 'before', 'after', 'all']), cached, '--cached');
  return bothSides((side) => !!config.file && (cached === side || cached === 'all'));
}

export function splitCommaList(value: string | string[] | undefined): string[] | undefined {
  return value === undefined ? undefined : [value].flat().flatMap((item) => item.split(/\s*,\s*/));
}

/** Checks options with the config's own schema, so that both give the same errors. */
export function createFlagLayer(data: object): Layer {
  const name = 'Options';
  return { name, origin: 'user', data: validate(configSchema, data, name) };
}

export async function loadComparisonConfig(
  options: ProjectOptions & ComparisonOptions,
  moreFlags: Layer[] = [],
): Promise<Config> {
  const { directory, emit } = resolveCommonOptions(options);
  const flags = [
    createFlagLayer({
      ...toCompareConfig(options),
      ignore_whitespace: options.ignoreWhitespace,
      remove_html_comments: options.removeHtmlComments,
      settings: { preset: splitCommaList(options.preset) },
    }),
    createHostLayer(options),
    ...moreFlags,
  ];
  if (options.cleanConfig !== undefined) {
    const { readCleanConfig } = await import('../config/read-diff-dev-prod-config.js');
    flags.push(await readCleanConfig(options.cleanConfig, emit));
  }
  const toGivenUrl = (url: string | undefined, flag: string) => (url === undefined ? undefined : { url, flag });
  const urls = { before: toGivenUrl(options.before, '--before'), after: toGivenUrl(options.after, '--after') };
  return loadConfig({ directory, config: options.config, urls, flags, emit });
}
