// A list with no `revision` was stored by a release that followed fewer URLs. What it lacks is no change.

import { groupBy } from '../../base/group-by.js';
import type { Pair } from '../../base/sides.js';
import { withoutQuery } from '../../base/url-paths.js';
import { LIKELY_HASH, withoutGenerated } from '../../noise/detect-build-hashes-in-names.js';
import type { AssetLink } from '../../subresources/asset-reference-types.js';
import { EMPTY_ALLOWLIST } from '../../subresources/host-allowlist-and-excludes.js';
import { type AssetList, allLinks, filterByAllowlist, isPresent } from './asset-list-format.js';

const toStem = (name: string): string => withoutGenerated(withoutQuery(name)).replace(LIKELY_HASH, '*');

/** `referrer` is the file that holds the link, or the empty string for the page. */
type LinkFilter = (link: AssetLink, referrer: string) => boolean;

function filterLinks(list: AssetList, keeps: LinkFilter): AssetList {
  const links = list.links.filter((link) => keeps(link, ''));
  const files = Object.entries(list.files).map(([name, file]) => [
    name,
    isPresent(file) ? { ...file, links: file.links?.filter((link) => keeps(link, name)) } : file,
  ]);
  const hosts = Object.keys(list.files).flatMap((name) => (URL.canParse(name) ? [new URL(name).hostname] : []));
  // Drops the files that no link leads to any more.
  const filtered = { ...list, links, files: Object.fromEntries(files), targets: undefined };
  return filterByAllowlist(filtered, { ...EMPTY_ALLOWLIST, hosts }, true);
}

/** Keeps a newer list's link unless the same page or file lacks it in the older list. */
function keepKnownLinks(older: AssetList, newer: AssetList): LinkFilter {
  const names = new Set(allLinks(newer).map(({ name }) => name));
  const files = groupBy(Object.entries(older.files), ([name]) => toStem(name));
  const findLinks = (referrer: string): AssetLink[] =>
    referrer
      ? (files.get(toStem(referrer)) ?? []).flatMap(([, file]) => (isPresent(file) && file.links) || [])
      : older.links;
  return ({ name, isRevised }, referrer) => {
    if (!isRevised) return true;
    const stem = toStem(name);
    return findLinks(referrer).some((old) => {
      // A chunk found by listing the folder lacks the URL's prefix, such as `/docs`, so only the ends of the names are
      // compared.
      if (old.token) return stem.endsWith(toStem(old.name));
      // The old `a.png?w=400` matches a new `a.png?w=800` only if the newer list lacks `a.png?w=400`. Otherwise they
      // are two files.
      return old.name === name || (!names.has(old.name) && stem === toStem(old.name));
    });
  };
}

/** Drops an older list's misread links: an import past the import map, and a `srcset` URL that kept its comma. */
function dropMisreadLinks(newer: AssetList): LinkFilter {
  const links = allLinks(newer);
  const stems = new Set(links.map(({ name }) => toStem(name)));
  const unmapped = new Set(links.flatMap((link) => (link.unmapped ? toStem(link.unmapped) : [])));
  return ({ role, name }) =>
    role === 'image' && name.endsWith(',') ? false : stems.has(toStem(name)) || !unmapped.has(toStem(name));
}

/** Reduces two lists to what both releases would have found. Lists of one revision stay as they are. */
export function matchRevisions(lists: Pair<AssetList>): Pair<AssetList> {
  if (lists.before.revision === lists.after.revision) return lists;
  const { before, after } = lists;
  const [old, now] = after.revision ? [before, after] : [after, before];
  const older = filterLinks(old, dropMisreadLinks(now));
  const newer = filterLinks(now, keepKnownLinks(older, now));
  return after.revision ? { before: older, after: newer } : { before: newer, after: older };
}
