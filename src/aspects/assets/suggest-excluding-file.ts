// Offers to leave a file out, and works out which other files would go with it.

import { SIDES } from '../../base/sides.js';
import { listSome, plural } from '../../base/text-helpers.js';
import { withoutTokens } from '../../crawl/detect-state-changing-links.js';
import { matchesPath } from '../../sanitize/rules-for-path.js';
import { type ContentRecord, getGatheredHashes } from '../../site/page-and-failure-types.js';
import { loadContent } from '../../snapshot/save-and-load-aspect-records.js';
import { EMPTY_ALLOWLIST } from '../../subresources/host-allowlist-and-excludes.js';
import type { OfferContext, RuleOffer } from '../aspect.js';
import { allLinks } from './asset-list-format.js';
import { FileCache } from './file-analysis-cache.js';
import { readAssetLists } from './read-stored-asset-lists.js';

const MAX_NAMED = 5;

const describeFiles = (names: Set<string>, noun: string): [count: string, list: string] => [
  plural(names.size, noun),
  listSome([...new Set(Array.from(names, withoutTokens))].sort(), MAX_NAMED),
];

export function offerExclusion(files: NonNullable<OfferContext['files']>, { run, store }: OfferContext): RuleOffer {
  const pattern = { source: files.pattern, flags: '' };
  const allowlist = run.comparison.assets ?? EMPTY_ALLOWLIST;
  const comparison = { ...run.comparison, assets: { ...allowlist, exclude: [...allowlist.exclude, pattern] } };
  const cache = new FileCache((record) => loadContent(store, record));
  const [matched, dropped, kept, computed] = Array.from({ length: 4 }, () => new Set<string>());
  const distinct = new Map(
    run.pages.flatMap((page) =>
      SIDES.map((side) => [JSON.stringify(getGatheredHashes(page[side])), page[side]] as const),
    ),
  );
  for (const page of distinct.values()) {
    if (!getGatheredHashes(page).assets) continue;
    const pages = { before: page as ContentRecord, after: page as ContentRecord };
    const [now, later] = [run.comparison, comparison].map((one) => readAssetLists(pages, one, cache).after);
    const gone = Object.keys(now.files).filter((name) => !Object.hasOwn(later.files, name));
    for (const name of gone) (matchesPath(pattern, name) ? matched : dropped).add(name);
    for (const name of Object.keys(later.files)) kept.add(name);
    const losesCode = allLinks(now).some(({ name, role }) => gone.includes(name) && /script|module|data/.test(role));
    for (const { name, isFromBrowser } of losesCode ? later.links : []) if (isFromBrowser) computed.add(name);
  }
  for (const name of files.names) matched.delete(name);
  for (const name of kept) dropped.delete(name);

  const sentences = [
    'Paste this into sitediff.yaml. If the file has "settings" or "asset_exclude" already, add to those.',
    'It stops comparing the whole file, even if it goes missing.',
  ];
  const say = (names: Set<string>, noun: string, words: (count: string) => string): void => {
    const [count, list] = describeFiles(names, noun);
    if (names.size > 0) sentences.push(`${words(count)}: ${list}.`);
  };
  say(matched, 'other file', (count) => `It also stops comparing ${count} that its pattern matches`);
  say(dropped, 'file', (count) => `It also stops comparing ${count} that only the excluded file loads`);
  if (matched.size + dropped.size > 0) sentences.push('Any later change in those will pass unseen too.');
  else sentences.push('Its pattern matches no other file of this run, and the file names none that only it loads.');
  if (comparison.browser) sentences.push('The browser no longer loads it either, so pages are drawn without it.');
  say(
    computed,
    'file',
    (count) => `Of ${count} that scripts ask for on its pages, any that depend on it are no longer loaded or compared`,
  );
  return {
    config: { settings: { asset_exclude: [files.pattern] } },
    comparison,
    sentences,
    otherFiles: matched.size + dropped.size,
  };
}
