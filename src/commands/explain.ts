import { createComparer } from '../aspects/compare-html-and-aspects.js';
import { SiteDiffError } from '../base/errors.js';
import { bothSides, type Pair, SIDES, type SideName } from '../base/sides.js';
import { clip } from '../base/text-helpers.js';
import type { DescribedChange } from '../compare/change.js';
import { withWhere } from '../compare/change.js';
import type { Comparison } from '../compare/compare-pages.js';
import { createPathMapper } from '../compare/map-old-paths-to-new.js';
import { prependEdits } from '../compare/prepend-edits-to-page-diff.js';
import { buildNormalForms, detectContentKinds } from '../compare/sanitize-page-pair.js';
import { buildComparison } from '../config/load-config.js';
import { cleanPaths, findJourneyOfStep } from '../config/parse-paths-file.js';
import { formatPageDiff } from '../report/unified-diff.js';
import { Gatherers } from '../run/gather-aspect-data.js';
import { withSites } from '../run/open-and-lock-project.js';
import { checkBaselineIsComplete } from '../run/preflight-checks.js';
import { isUsableForSide } from '../run/read-stored-or-live-pages.js';
import { Observers } from '../run/run-browser-comparisons.js';
import { allRules, type Rule, type Rules } from '../sanitize/rule-types.js';
import { selectRulesForPath } from '../sanitize/rules-for-path.js';
import { type Content, isFailure } from '../site/page-and-failure-types.js';
import type { Site } from '../site/site-interface.js';
import { MemoryStore } from '../snapshot/memory-body-store.js';
import { Snapshot } from '../snapshot/snapshot.js';
import {
  type CachedSides,
  type ComparisonOptions,
  chooseStoredSides,
  loadComparisonConfig,
  type ProjectOptions,
  resolveCommonOptions,
} from './shared-options.js';

const MAX_SAMPLES = 3;

export interface ExplainOptions extends ProjectOptions, ComparisonOptions {
  path: string;
  /** The sides whose stored page is used, where there is one. Default `all`. */
  cached?: CachedSides;
}

export interface RuleReport {
  /** The file and key. */
  place: string;
  title?: string;
  /** False if the rule's `path` leaves this page out. */
  applies: boolean;
  matches: number;
  samples: string[];
}

export interface ExplainedSide {
  /** The site that the page came from. */
  from: string;
  /** When the page was stored; undefined if it was fetched just now. */
  storedAt?: string;
  /** The text that rules with no selector see. */
  seen: string;
  /** The text after all rules. */
  compared: string;
  rules: RuleReport[];
}

export interface ExplainResult extends Pair<ExplainedSide> {
  path: string;
  /** Empty if the rules leave no difference. */
  unifiedDiff: string;
  changes: DescribedChange[];
}

/**
 * Shows what the rules do to one page. It stores nothing.
 *
 * @example
 * const { after, unifiedDiff } = await explain({ path: '/contact' });
 */
export async function explain(options: ExplainOptions): Promise<ExplainResult> {
  const config = await loadComparisonConfig(options);
  if (findJourneyOfStep(options.path ?? '', config))
    throw new SiteDiffError(
      `explain takes a page, and ${options.path} is a journey's step. "sitediff rule ID" writes a rule for a change in one.`,
    );
  const [path] = cleanPaths([options.path ?? ''], 'explain', config);
  const stored = chooseStoredSides(options.cached ?? 'all', config);
  const { directory, emit } = resolveCommonOptions(options);
  const snapshot = await Snapshot.open(directory);
  const store = new MemoryStore(snapshot.bodies);

  const read = async (side: SideName, site: Site, gatherers: Gatherers) => {
    const sidePath = side === 'after' ? createPathMapper(config.comparison)(path) : path;
    const found = stored[side] ? snapshot.read(side, sidePath) : undefined;
    const isStoredForSide =
      found && isUsableForSide(found.fetchInfo, side, { config }) && (!isFailure(found.page) || found.page.isDamaged);
    const missingRecords = isStoredForSide && !isFailure(found.page) ? gatherers.findMissingData(found.page) : [];
    if (side === 'before') checkBaselineIsComplete({ config, directory }, [missingRecords]);
    const isUsable = isStoredForSide && missingRecords.length === 0;
    let page = isUsable ? found.page : await site.read(sidePath);
    if (!isUsable && !isFailure(page)) page = await gatherers.gatherFromResponse(sidePath, page);
    if (!isUsable && !isFailure(page)) page = await gatherers.gatherMissing(sidePath, page);
    if (isFailure(page)) throw new SiteDiffError(`${path} cannot be compared. ${side}: ${page.failure}`);
    return {
      page,
      from: (isUsable && found.fetchInfo.from) || site.address.base,
      storedAt: isUsable ? found.fetchInfo.at : undefined,
    };
  };
  const { sources, pages, comparison, edits } = await withSites(config, emit, async (sites, opened) => {
    const [before, after] = await Promise.all(
      SIDES.map((side) => read(side, sites[side], new Gatherers(side, config, opened, store))),
    );
    const pages = { before: before.page, after: after.page };
    const comparison = buildComparison(config, [before.from]);
    const { edits } = await new Observers(comparison, store, opened.browser).observe(path, pages);
    return { sources: { before, after }, pages, comparison, edits };
  });
  const traced = traceRules(path, pages, comparison);
  const difference = prependEdits(createComparer(comparison, store)(path, pages, {}), edits);
  return {
    path,
    ...bothSides((side) => ({ from: sources[side].from, storedAt: sources[side].storedAt, ...traced[side] })),
    unifiedDiff: difference ? formatPageDiff(path, difference) : '',
    changes: difference?.changes.map(withWhere) ?? [],
  };
}

function traceRules(path: string, pages: Pair<Content>, comparison: Comparison): Pair<Omit<ExplainedSide, 'from'>> {
  const { before: kind, after: otherKind } = detectContentKinds(pages);
  if (kind === 'binary' || kind !== otherKind) return bothSides(() => ({ seen: '', compared: '', rules: [] }));

  const rules = bothSides((side) => selectRulesForPath(comparison.rules[side], path));
  const reports = bothSides((side) => {
    const applying = new Set(allRules(rules[side]));
    const report = (rule: Rule): RuleReport => ({
      place: rule.place,
      title: rule.title,
      applies: applying.has(rule),
      matches: 0,
      samples: [],
    });
    return new Map(allRules(comparison.rules[side]).map((rule) => [rule, report(rule)]));
  });
  const observe = (side: SideName) => ({
    matched(rule: Rule, describe: () => string): void {
      const report = reports[side].get(rule);
      if (report && report.matches++ < MAX_SAMPLES) report.samples.push(clip(describe(), 160));
    },
  });
  const keepWordSpaces = comparison.mode === 'text';
  const withoutPageRules = (sideRules: Rules): Rules => ({
    ...sideRules,
    substitutions: sideRules.substitutions.filter(({ selector }) => selector),
  });
  const compared = buildNormalForms(pages, rules, kind, { observers: bothSides(observe), keepWordSpaces });
  const seen = buildNormalForms(
    pages,
    bothSides((side) => withoutPageRules(rules[side])),
    kind,
    { keepWordSpaces },
  );
  return bothSides((side) => ({ seen: seen[side], compared: compared[side], rules: [...reports[side].values()] }));
}
