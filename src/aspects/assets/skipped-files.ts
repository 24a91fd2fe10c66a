import type { Pair } from '../../base/sides.js';
import { listSome, plural } from '../../base/text.js';
import { withoutTokens } from '../../crawl/state-changing-links.js';
import { type AssetReach, whyUnread } from '../../subresources/allowlist.js';
import type { Link } from '../../subresources/reference.js';
import { allLinks, isPresent, type Loads } from './asset-list.js';

const REASONS = {
  excluded: 'that settings.asset_exclude names',
  acting: 'whose fetching might log out or change the site',
  missing: 'that both sides lack',
  refused: 'that both sides refuse to give',
  replaced: 'for which both sides give an HTML page',
};

type Reason = keyof typeof REASONS | 'foreign';

function whyLeftOut({ name, isGuess, mayAct }: Link, sides: Pair<Loads>, reach: AssetReach): Reason | undefined {
  const unread = whyUnread(name, reach);
  if (unread) return unread === 'foreign' && isGuess ? undefined : unread;
  const files = [sides.before.files[name], sides.after.files[name]];
  if (files.some(isPresent)) return undefined;
  if (mayAct && !files.some(Boolean)) return 'acting';
  const statuses = files.flatMap((file) => (file && !isPresent(file) ? [file.missing] : []));
  if (isGuess || statuses.length < files.length) return undefined;
  if (statuses.some((status) => status === 404 || status === 410)) return 'missing';
  return statuses.every((status) => status === 200) ? 'replaced' : 'refused';
}

/** Says which files were not compared. */
export function leftOutOf(pages: Iterable<Pair<Loads>>, reach: AssetReach): string[] {
  const names = new Map<Reason, Set<string>>();
  let hasAnyFile = false;
  for (const sides of pages) {
    hasAnyFile ||= Object.values(sides).some(({ files }) => Object.values(files).some(isPresent));
    for (const link of [...new Set([sides.before, sides.after])].flatMap(allLinks)) {
      const reason = whyLeftOut(link, sides, reach);
      if (reason) names.set(reason, (names.get(reason) ?? new Set<string>()).add(link.name));
    }
  }
  const lines = Object.entries(REASONS).flatMap(([reason, words]) => {
    const own = Array.from(names.get(reason as Reason) ?? [], withoutTokens).sort();
    return own.length > 0 ? [`Not compared: ${plural(own.length, 'file')} ${words} (${listSome(own)}).`] : [];
  });
  return [
    ...(names.size > 0 && !hasAnyFile ? ['None of the files that the pages load was compared.'] : []),
    ...onOtherHosts([...(names.get('foreign') ?? [])]),
    ...lines,
  ];
}

function onOtherHosts(names: string[]): string[] {
  if (names.length === 0) return [];
  const hosts = listSome([...new Set(names.map((name) => new URL(name).host))].sort(), 5);
  return [
    `Not compared: ${plural(names.length, 'file')} on ${hosts}. Name a host in settings.asset_hosts to compare its files.`,
  ];
}
