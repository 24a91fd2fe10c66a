// Checks that need the list of paths, and run before the first page is compared.

import { type ExtensionName, formatFlags, inactiveSourcesAmong } from '../aspects/table.js';
import { SiteDiffError } from '../base/errors.js';
import type { Listener } from '../base/events.js';
import { SIDES } from '../base/sides.js';
import { listSome, plural } from '../base/text-helpers.js';
import type { Comparison } from '../compare/compare-pages.js';
import type { Config } from '../config/load-config.js';
import { withoutTokens } from '../crawl/detect-state-changing-links.js';
import { LinkFilter } from '../crawl/link-filter.js';
import { buildCommandLine } from '../report/summary-phrases.js';
import { selectRulesForPath } from '../sanitize/rules-for-path.js';
import type { Workspace } from './open-and-lock-project.js';
import type { SideReader } from './read-stored-or-live-pages.js';

/** Throws if two selectors match one path. */
export function checkPathRules({ rules }: Comparison, paths: string[]): void {
  for (const side of SIDES) {
    const { selector, removeSpacing } = rules[side];
    if (selector.length > 1 || removeSpacing.length > 1)
      for (const path of paths) selectRulesForPath(rules[side], path);
  }
}

export function checkBaseline({ snapshot }: Workspace, reader: SideReader, paths: string[]): void {
  const lacking =
    reader.usesStored && !reader.otherSite ? paths.filter((path) => !snapshot.has('before', path)) : paths;
  if (lacking.length === 0) return;
  throw new SiteDiffError(
    `There is no baseline for ${plural(lacking.length, 'page')}: ${listSome(lacking)}. "sitediff store" takes one.`,
  );
}

/** When a site is compared with its own past, data that the baseline lacks can no longer be fetched, so this throws. */
export function checkBaselineIsComplete(
  { config, directory }: Pick<Workspace, 'config' | 'directory'>,
  missingByPage: ExtensionName[][],
): void {
  const incomplete = missingByPage.filter(({ length }) => length > 0);
  if (incomplete.length === 0 || !config.isOneSite) return;
  const remedy = buildCommandLine(`store ${formatFlags(config.comparison.also)}`.trim(), directory);
  const sourceFlag = formatFlags(inactiveSourcesAmong(incomplete.flat(), config.comparison));
  if (sourceFlag)
    throw new SiteDiffError(
      `The baseline was taken with "${sourceFlag}", so nothing was compared. Add "${sourceFlag}", or take a new baseline with "${remedy}".`,
    );
  throw new SiteDiffError(
    `The baseline of ${plural(incomplete.length, 'page')} lacks ${[...new Set(incomplete.flat())].join(' and ')}, so nothing was compared. "${remedy}" takes a new baseline, of the site as it is now.`,
  );
}

/** Listed paths are fetched unfiltered, but an earlier crawl without a login may have listed some such as `/logout`. */
export function warnOfStateChangingPaths(config: Config, paths: string[], emit: Listener): void {
  const filter = new LinkFilter(config.crawl, config.sites.after.address);
  const stateChanging = paths.filter((path) => filter.isStateChanging(path)).map(withoutTokens);
  if (stateChanging.length === 0) return;
  const message = `${plural(stateChanging.length, 'listed path')} may log out or change the site: ${listSome(stateChanging)}. Take such paths off the list, or spell them out in settings.include.`;
  emit({ type: 'warning', message });
}
