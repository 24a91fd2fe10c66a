import type { Pair } from '../../base/sides.js';
import { listSome, plural } from '../../base/text-helpers.js';
import { withoutTokens } from '../../crawl/state-changing-links.js';
import { type AssetAllowlist, findExclusionReason } from '../../subresources/allowlist.js';
import type { AssetLink } from '../../subresources/reference.js';
import { type AssetList, allLinks, isPresent } from './asset-list.js';

const REASONS = {
  excluded: 'that settings.asset_exclude names',
  acting: 'whose fetching might log out or change the site',
  redirected: 'whose redirects were not followed',
  missing: 'that both sides lack',
  refused: 'that both sides refuse to give',
  replaced: 'for which both sides give an HTML page',
};

type SkipReason = keyof typeof REASONS | 'foreign';

function findSkipReason(
  { name, isGuess, mayAct }: AssetLink,
  sides: Pair<AssetList>,
  allowlist: AssetAllowlist,
): SkipReason | undefined {
  const unread = findExclusionReason(name, allowlist);
  if (unread) return unread === 'foreign' && isGuess ? undefined : unread;
  const files = [sides.before.files[name], sides.after.files[name]];
  if (files.some(isPresent)) return undefined;
  if (mayAct && !files.some(Boolean)) return 'acting';
  if (files.some((file) => file && !isPresent(file) && file.redirectsTo)) return 'redirected';
  const statuses = files.flatMap((file) => (file && !isPresent(file) ? [file.missing] : []));
  if (isGuess || statuses.length < files.length) return undefined;
  if (statuses.some((status) => status === 404 || status === 410)) return 'missing';
  return statuses.every((status) => status === 200) ? 'replaced' : 'refused';
}

/** Says which files were not compared. */
export function describeSkippedFiles(
  pages: Iterable<Pair<AssetList>>,
  allowlist: AssetAllowlist,
  browserLoaded: ReadonlySet<string>,
): string[] {
  const names = new Map<SkipReason, Set<string>>();
  let hasAnyFile = browserLoaded.size > 0;
  for (const sides of pages) {
    hasAnyFile ||= Object.values(sides).some(({ files }) => Object.values(files).some(isPresent));
    for (const link of [...new Set([sides.before, sides.after])].flatMap(allLinks)) {
      const reason = findSkipReason(link, sides, allowlist);
      if (reason && !(reason === 'foreign' && browserLoaded.has(link.name)))
        names.set(reason, (names.get(reason) ?? new Set<string>()).add(link.name));
    }
  }
  const lines = Object.entries(REASONS).flatMap(([reason, words]) => {
    const fileNames = Array.from(names.get(reason as SkipReason) ?? [], withoutTokens).sort();
    return fileNames.length > 0
      ? [`Not compared: ${plural(fileNames.length, 'file')} ${words} (${listSome(fileNames)}).`]
      : [];
  });
  return [
    ...(names.size > 0 && !hasAnyFile ? ['None of the files that the pages load was compared.'] : []),
    ...describeThirdPartyFiles([...(names.get('foreign') ?? [])], allowlist),
    ...lines,
  ];
}

function describeThirdPartyFiles(names: string[], { ownBases }: AssetAllowlist): string[] {
  if (names.length === 0) return [];
  const hosts = listSome([...new Set(names.map((name) => new URL(name).host))].sort(), 5);
  const advice = ownBases ? ', as other_hosts is false' : '. Name a host in settings.asset_hosts to compare its files';
  return [`Not compared: ${plural(names.length, 'file')} on ${hosts}${advice}.`];
}
