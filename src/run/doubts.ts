// Ways in which a run can look clean although little or nothing was compared.

import { SiteDiffError } from '../base/errors.js';
import type { Pair } from '../base/sides.js';
import { formatTime, listSome, plural } from '../base/text.js';
import type { Config } from '../config/config.js';
import type { PageOutcome } from '../report/run.js';
import { pathOn } from '../site/urls.js';
import type { SideReader } from './side-reader.js';

export function baselineDoubts(
  config: Config,
  { before }: Pair<SideReader>,
  total: number,
  madeBaseline: boolean,
): string[] {
  const { base } = config.sites.before.address;
  if (before.usesStored && before.otherSite) {
    const { from, at } = before.otherSite;
    return [
      `The stored before pages were taken ${formatTime(at)} from ${from}, not from ${base}. They were kept but not used; "sitediff crawl" replaces them.`,
    ];
  }
  if (!config.isOneSite) return [];
  if (!before.usesStored)
    return [
      `Both sides were read from ${base} just now, so the site was compared with itself and not with a baseline.`,
    ];
  const { unstored } = before;
  if (unstored.length === 0) return [];
  const made = madeBaseline ? ' This run has just made one, and the next will compare with it.' : '';
  if (unstored.length === total) return [`There was no baseline, so the site was only compared with itself.${made}`];
  return [
    `There was no baseline for ${plural(unstored.length, 'page')} (${listSome(unstored.sort())}), so each was only compared with itself.${made}`,
  ];
}

/** Many pages that end on one URL usually mean a login page, and then it is that page that was compared. */
export function redirectDoubts(config: Config, pages: PageOutcome[]): string[] {
  const landings = new Map<string, number>();
  for (const { outcome, before, after } of pages) {
    const target = outcome === 'unchanged' && before.redirect && after.redirect?.split('?')[0];
    if (target) landings.set(target, (landings.get(target) ?? 0) + 1);
  }
  const [target, count = 0] = [...landings].sort((a, b) => b[1] - a[1])[0] ?? [];
  const isOnASide = Object.values(config.sites).some(
    ({ address }) => target && address.kind === 'url' && pathOn(new URL(target), new URL(address.base)),
  );
  const bothEndThere = pages.every(({ before }) => before.redirect?.split('?')[0] === target);
  if (count > 0 && count === pages.length && !config.isOneSite && !isOnASide && bothEndThere) {
    throw new SiteDiffError(
      `Nothing was compared: both sides redirect every page to ${target}. Does the site need a login?`,
    );
  }
  if (count < 3 || count < pages.length / 2) return [];
  return [
    `${plural(count, 'page')} redirected to ${target}, so that page was compared in their place. Does the site need a login?`,
  ];
}
