// Warnings for runs that look clean although little or nothing was compared.

import { formatFlags } from '../aspects/table.js';
import { SiteDiffError } from '../base/errors.js';
import type { Pair } from '../base/sides.js';
import { formatTime, plural } from '../base/text-helpers.js';
import { looksLikeLogin } from '../base/url-paths.js';
import type { Config } from '../config/load-config.js';
import type { PageOutcome } from '../review/results-file.js';
import type { CountedWarning } from '../review/warnings-with-page-counts.js';
import { getRedirectTarget } from '../snapshot/redirect-target.js';
import type { SideReader } from './read-stored-or-live-pages.js';

export function findBaselineWarning(
  config: Config,
  { before }: Pair<SideReader>,
  total: number,
  madeBaseline: boolean,
): { warning?: string; tally?: CountedWarning } {
  const { base } = config.sites.before.address;
  if (before.usesStored && before.otherSite) {
    const { from, at } = before.otherSite;
    return {
      warning: `The stored before pages were taken ${formatTime(at)} from ${from}, not from ${base}. They were kept but not used; "sitediff crawl" replaces them.`,
    };
  }
  if (before.incomplete.size > 0) {
    const names = config.comparison.also?.join(',') || 'the HTML as it is served';
    const subject = `${names}, so ${base} was fetched anew and compared in its place. The baseline stays; "${`sitediff crawl ${formatFlags(config.comparison.also)}`.trim()}" replaces it.`;
    return { tally: { kind: 'lacking-baseline', subject, paths: [...before.incomplete] } };
  }
  if (!config.isOneSite) return {};
  if (!before.usesStored)
    return {
      warning: `Both sides were read from ${base} just now, so the site was compared with itself and not with a baseline.`,
    };
  const unstored = [...before.unstored];
  if (unstored.length === 0) return {};
  const newBaselineNote = madeBaseline ? ' This run has just made one, and the next will compare with it.' : '';
  if (unstored.length === total)
    return { warning: `There was no baseline, so the site was only compared with itself.${newBaselineNote}` };
  return { tally: { kind: 'no-baseline', subject: newBaselineNote, paths: unstored } };
}

/**
 * When many pages redirect to one URL, that is usually a login page, which was then compared in their place. This is an
 * error only in a run over all paths, as only such a run knows that it compared nothing else.
 */
export function findRedirectWarnings(pages: PageOutcome[], coversAllPaths: boolean): string[] {
  const countByTarget = new Map<string, number>();
  for (const { outcome, before, after } of pages) {
    const redirectTarget = outcome === 'unchanged' && getRedirectTarget(before) && getRedirectTarget(after);
    if (redirectTarget) countByTarget.set(redirectTarget, (countByTarget.get(redirectTarget) ?? 0) + 1);
  }
  const [target, count] = [...countByTarget].sort((a, b) => b[1] - a[1])[0] ?? ['', 0];
  const isLogin = looksLikeLogin(target);
  if (coversAllPaths && count === pages.length && (count > 1 || isLogin)) {
    throw new SiteDiffError(`Nothing was compared: every page redirects to ${target}. Does the site need a login?`);
  }
  const rootLeadsToLogin =
    isLogin && pages.some(({ path, after }) => path === '/' && getRedirectTarget(after) === target);
  if (!rootLeadsToLogin && (count < 3 || count < pages.length / 2)) return [];
  return [
    `${plural(count, 'page')} redirected to ${target}, so that is what was compared. Does the site need a login?`,
  ];
}
