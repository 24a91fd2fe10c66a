import { bothSides, otherSide, type Pair, SIDES } from '../../base/sides.js';
import type { Recording } from '../../replay/recording-format.js';
import { decodePage } from '../../site/decode-body.js';
import { findHtmlReferences } from '../../subresources/find-urls-in-html.js';
import { toResourceName } from '../../subresources/resolve-and-fetch-asset-urls.js';
import type { AssetList } from './asset-list-format.js';
import type { FileCache } from './file-analysis-cache.js';

/**
 * A rendered page's files are listed after its first input, which an earlier release did not give. Beside such a
 * baseline, this drops the links that only the input adds or takes away.
 */
export function matchWokenPages(
  lists: Pair<AssetList>,
  renderings: Pair<Recording>,
  cache: FileCache,
): Pair<AssetList> {
  const woken = SIDES.find((side) => renderings[side].waking?.without && !renderings[otherSide(side)].waking);
  const asleep = woken && renderings[woken].waking?.without?.page;
  if (!woken || !asleep) return lists;
  const { url: pageUrl, base: siteUrl } = renderings[woken];
  const { base, references } = findHtmlReferences(decodePage(cache.load(asleep)));
  const from = base && URL.canParse(base, pageUrl) ? new URL(base, pageUrl).href : pageUrl;
  const namedAsleep = new Set(
    references.flatMap(({ url }) =>
      URL.canParse(url, from) ? toResourceName(new URL(url, from), new URL(siteUrl)) : [],
    ),
  );
  return bothSides((side) => {
    const isShared = (name: string): boolean => lists[otherSide(side)].links.some((link) => link.name === name);
    const links = lists[side].links.filter(({ name }) => isShared(name) || namedAsleep.has(name) === (side === woken));
    return { ...lists[side], links };
  });
}
