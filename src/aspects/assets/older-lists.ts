// A list with no `revision` was stored by a release that followed fewer URLs. What it lacks is no change.

import { bothSides, otherSide, type Pair } from '../../base/sides.js';
import { withoutQuery } from '../../base/url-paths.js';
import { LIKELY_HASH, withoutGenerated } from '../../noise/generated-names.js';
import { EMPTY_ALLOWLIST } from '../../subresources/allowlist.js';
import type { AssetLink } from '../../subresources/reference.js';
import { type AssetList, allLinks, filterByAllowlist, isPresent } from './asset-list.js';

const toStem = (name: string): string => withoutGenerated(withoutQuery(name)).replace(LIKELY_HASH, '*');

function filterLinks(list: AssetList, keeps: (link: AssetLink) => boolean): AssetList {
  const files = Object.entries(list.files).map(([name, file]) => [
    name,
    isPresent(file) ? { ...file, links: file.links?.filter(keeps) } : file,
  ]);
  const filtered = { ...list, links: list.links.filter(keeps), files: Object.fromEntries(files), targets: undefined };
  const hosts = Object.keys(list.files).flatMap((name) => (URL.canParse(name) ? [new URL(name).hostname] : []));
  // Drops the files that no link leads to any more.
  return filterByAllowlist(filtered, { ...EMPTY_ALLOWLIST, hosts }, true);
}

/** Reduces two lists to what both releases would have found. Lists of one revision stay as they are. */
export function matchRevisions(lists: Pair<AssetList>): Pair<AssetList> {
  if (lists.before.revision === lists.after.revision) return lists;
  return bothSides((side) => {
    const stems = new Set(allLinks(lists[otherSide(side)]).map(({ name }) => toStem(name)));
    const isShared = ({ name }: AssetLink): boolean => stems.has(toStem(name));
    // The old `srcset` parser left the comma on a URL that had no descriptor.
    const isMisread = ({ role, name }: AssetLink): boolean => role === 'image' && name.endsWith(',');
    return filterLinks(
      lists[side],
      (link) => !(lists[side].revision ? link.isRevised : isMisread(link)) || isShared(link),
    );
  });
}
