// Merges config files, learned rules, presets and flags into one `Config`.

import fs from 'node:fs';
import path from 'node:path';
import { chooseWhatCounts } from '../aspects/table.js';
import { SiteDiffError } from '../base/errors.js';
import type { Listener } from '../base/events.js';
import { LIMITS } from '../base/input-limits.js';
import { bothSides, type Pair, SIDES } from '../base/sides.js';
import { withoutTrailingSlash } from '../base/url-paths.js';
import type { Comparison } from '../compare/compare-pages.js';
import type { CrawlSettings } from '../crawl/crawl-site.js';
import { buildSiteUrlRules } from '../sanitize/mask-site-urls.js';
import { type RateLimits, type SiteConfig, sendsCookie } from '../site/site-interface.js';
import { collectRules } from './collect-rules.js';
import { checkDollarSubstitute } from './dollar-substitute-warning.js';
import { CONFIG_FILE, findProjectFile, LEARNED_FILE } from './project-file-names.js';
import { type Layer, readLayers, readPresetLayer } from './read-config-files.js';
import { type JourneySettings, readJourneys } from './read-journeys.js';
import { findConfiguredUrl, type GivenUrls, isSameSite, resolveSites } from './resolve-site-urls-and-options.js';
import type { ConfigData } from './schema.js';

export const DEFAULTS = { depth: 3, concurrency: 3, interval: 0, retries: 2 } as const;

export interface Config {
  /** The config file; there is none when the sites come from flags alone. */
  file: string | undefined;
  sites: Pair<SiteConfig>;
  /** Both sides are one site, so the stored pages are all that is left of its earlier state. */
  isOneSite: boolean;
  /**
   * The config file has one URL for both sides, even if flags or per-side options make the sides differ in this run.
   */
  tracksOneSite: boolean;
  pace: RateLimits;
  allowsOtherHosts: boolean;
  crawl: CrawlSettings;
  comparison: Comparison;
  ignoreSiteUrls: boolean;
  presets: string[];
  paths: string[] | undefined;
  /** Undefined if the config has none. */
  journeys: JourneySettings | undefined;
  report: NonNullable<ConfigData['report']>;
  export: boolean;
}

export interface ConfigRequest {
  directory: string;
  config?: string;
  urls?: GivenUrls;
  /** Settings from command-line flags, which win over files. */
  flags?: Layer[];
  /** Takes the place of `learned.yaml`. */
  learned?: Layer[];
  emit: Listener;
}

export function loadConfig(request: ConfigRequest): Config {
  const { directory, flags = [] } = request;
  const emit = dedupeWarnings(request.emit);
  const file = findConfigFile(request);
  const files = file ? readLayers(file, 'user', emit) : [];
  const learnedFile = findProjectFile(LEARNED_FILE, directory, file);
  const learned = request.learned ?? (learnedFile ? readLayers(learnedFile, 'learned', emit) : []);
  const isIncluded = ({ name }: Layer): boolean =>
    files.some((layer) => path.resolve(layer.name) === path.resolve(name));

  // For settings and the report an included file wins; for everything else the including file does.
  const settingsLayers = [...files, ...flags].map(({ data }) => data.settings ?? {});
  const settings: NonNullable<ConfigData['settings']> = Object.assign({}, ...settingsLayers);
  const presets = [...new Set([...(findLastPresets(files) ?? []), ...(findLastPresets(flags) ?? [])])];
  const layers = [
    ...flags,
    ...files,
    ...learned.filter((layer) => !isIncluded(layer)),
    ...presets.map((preset) => readPresetLayer(preset, emit)),
  ];
  const firstDefined = <T>(pick: (data: ConfigData) => T | undefined): T | undefined =>
    layers.map(({ data }) => pick(data)).find((value) => value !== undefined);
  const paths = files.flatMap(({ data }) => data.paths ?? []);
  const ignoresWhitespace = (data: ConfigData): boolean | undefined =>
    data.before?.ignore_whitespace || data.after?.ignore_whitespace || data.ignore_whitespace;

  const sites = resolveSites(files, flags, request.urls, emit);
  const isOneSite = isSameSite(sites.before, sites.after);
  const configuredUrls = bothSides((side) => withoutTrailingSlash(findConfiguredUrl(files, side)?.url ?? ''));
  const rules = bothSides((side) => collectRules(layers, side));
  for (const rule of SIDES.flatMap((side) => rules[side].substitutions)) {
    const message = checkDollarSubstitute(rule);
    if (message) emit({ type: 'warning', message });
  }
  const pathMap = files.flatMap(({ data }) => data.path_map ?? []);
  const bases = bothSides((side) => (sites[side].address.kind === 'url' ? sites[side].address.base : undefined));
  const settingsInput = { layers: layers.map(({ data }) => data), settings: settingsLayers, bases };
  return {
    file,
    sites,
    isOneSite,
    tracksOneSite: isOneSite || (configuredUrls.before || configuredUrls.after) === configuredUrls.after,
    pace: {
      concurrency: settings.concurrency ?? DEFAULTS.concurrency,
      interval: settings.interval ?? DEFAULTS.interval,
      retries: settings.retries ?? DEFAULTS.retries,
    },
    allowsOtherHosts: settings.other_hosts ?? true,
    crawl: {
      depth: settings.depth ?? DEFAULTS.depth,
      // An empty pattern means none; as a pattern it would match every path.
      include: settingsLayers.flatMap(({ include = [] }) => include).filter(({ source }) => source),
      exclude: settingsLayers.flatMap(({ exclude = [] }) => exclude).filter(({ source }) => source),
      sitemaps: settings.sitemap ?? [],
      followQueries: settings.follow_queries ?? false,
      skipsStateChanges: SIDES.some((side) => hasCredentials(sites[side])),
      maxPaths: settings.max_paths ?? LIMITS.crawlPaths,
    },
    comparison: {
      rules,
      ...chooseWhatCounts(firstDefined((data) => data.compare) ?? [], settingsInput),
      ...(pathMap.length > 0 && { pathMap, bases }),
      ignoreWhitespace: firstDefined(ignoresWhitespace) ?? settings.ignore_whitespace ?? false,
    },
    ignoreSiteUrls: firstDefined((data) => data.ignore_site_urls) ?? !file,
    presets,
    paths: paths.length > 0 ? paths : undefined,
    journeys: readJourneys(files, settingsInput),
    report: Object.assign({}, ...[...files, ...flags].map(({ data }) => data.report)),
    export: firstDefined((data) => data.export) ?? false,
  };
}

/** The comparison, with the `ignore_site_urls` rules last. `storedFrom` are the sites that stored pages came from. */
export function buildComparison({ comparison, ignoreSiteUrls, sites }: Config, storedFrom: string[] = []): Comparison {
  if (!ignoreSiteUrls) return comparison;
  const bases = [...SIDES.map((side) => sites[side].address.base), ...storedFrom];
  const urlRules = buildSiteUrlRules(bases.filter((base) => /^https?:\/\//.test(base)));
  const rules = bothSides((side) => {
    const sideRules = comparison.rules[side];
    return { ...sideRules, substitutions: [...sideRules.substitutions, ...urlRules] };
  });
  return { ...comparison, rules };
}

/**
 * Credentials on one side are enough to make links dangerous, as every path found on either side is requested from
 * both.
 */
function hasCredentials(site: SiteConfig): boolean {
  const { address, http, login } = site;
  return (
    address.kind === 'url' &&
    Boolean(login || sendsCookie(site) || address.login || http.login || http.headers.authorization)
  );
}

function findLastPresets(layers: Layer[]): string[] | undefined {
  return layers.findLast(({ data }) => data.settings?.preset)?.data.settings?.preset;
}

function dedupeWarnings(emit: Listener): Listener {
  const emitted = new Set<string>();
  return (event) => {
    if (event.type === 'warning' && emitted.has(event.message)) return;
    if (event.type === 'warning') emitted.add(event.message);
    emit(event);
  };
}

function findConfigFile({ directory, config, urls }: ConfigRequest): string | undefined {
  if (config?.includes('://'))
    throw new SiteDiffError('A URL stands where the config file goes. Give it with --before, --after or --url.');
  const candidates = config ? [config, path.join(directory, config)] : [path.join(directory, CONFIG_FILE)];
  const file = candidates.find((candidate) => fs.existsSync(candidate));
  if (file || (!config && urls?.before && urls.after)) return file;
  const advice = ' Run "sitediff init URL" first, or "sitediff diff --before URL --after URL".';
  throw new SiteDiffError(`${candidates[0]}: no such file.${config ? '' : advice}`);
}
