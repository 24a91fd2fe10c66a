// Adds the files that a browser loaded for a page to those that the page's text names: computed scripts, JSON, workers.

import type { Pair } from '../../base/sides.js';
import { bothSides, SIDES } from '../../base/sides.js';
import { byCodeUnits } from '../../base/text-helpers.js';
import type { Comparison } from '../../compare/compare-pages.js';
import type { RecordedFile, Recording } from '../../replay/recording-format.js';
import { RECORDING } from '../../replay/recording-format.js';
import { matchesPath } from '../../sanitize/rules-for-path.js';
import { isHtmlPage, parseMimeType } from '../../site/decode-body.js';
import type { PageRecord } from '../../site/page-and-failure-types.js';
import { getGatheredHashes } from '../../site/page-and-failure-types.js';
import type { ContentStore } from '../../snapshot/save-and-load-aspect-records.js';
import { findRecord } from '../../snapshot/save-and-load-aspect-records.js';
import type { AssetRole } from '../../subresources/asset-reference-types.js';
import { roleByExtension } from '../../subresources/asset-reference-types.js';
import type { AssetAllowlist } from '../../subresources/host-allowlist-and-excludes.js';
import type { AssetList, LoadedFile } from './asset-list-format.js';
import { allLinks } from './asset-list-format.js';
import type { FileCache } from './file-analysis-cache.js';

/** The recordings of what is on. A stored page may hold others, which the other side lacks. */
export function listRecordingHashes(page: PageRecord, { also = [] }: Comparison): string[] {
  const gathered = getGatheredHashes(page);
  return ['render', 'look'].flatMap((name) => (also.includes(name) && gathered[name]) || []);
}

const ROLES_BY_TYPE: [RegExp, AssetRole][] = [
  [/^text\/css$/, 'stylesheet'],
  [/(?:java|ecma)script$/, 'script'],
  [/^image\//, 'image'],
  [/font/, 'font'],
];

/** Both sides must agree on a file's role to be paired, also when one of them lacks the file. */
function chooseRole(name: string, versions: (RecordedFile | undefined)[]): AssetRole {
  const types = versions.flatMap((file) => (file && 'hash' in file ? [parseMimeType(file.type)] : []));
  const byType = ROLES_BY_TYPE.find(([pattern]) => types.some((type) => pattern.test(type)))?.[1];
  return roleByExtension(name) ?? byType ?? 'data';
}

function toLoadedFile(name: string, file: RecordedFile, cache: FileCache): LoadedFile {
  if (!('hash' in file)) return { missing: file.status };
  // HTML at a URL such as `/prices.json` is the server's fallback page, so the file is missing. For a frame or a
  // fragment, HTML is expected.
  const isFallback =
    !!roleByExtension(name) && parseMimeType(file.type) === 'text/html' && isHtmlPage(cache.load(file));
  // A server sends this type for any extension that it does not know, so the bytes must tell whether it is text.
  const type = parseMimeType(file.type) === 'application/octet-stream' ? '' : file.type;
  return isFallback ? { missing: 200 } : { hash: file.hash, type };
}

export function addBrowserLoadedFiles(
  lists: Pair<AssetList>,
  recordings: Pair<Recording[]>,
  { exclude }: AssetAllowlist,
  cache: FileCache,
): Pair<AssetList> {
  if (SIDES.some((side) => recordings[side].length === 0)) return lists;
  const recorded = bothSides((side) => new Map(recordings[side].flatMap(({ files }) => Object.entries(files))));
  return bothSides((side) => {
    const links = [...lists[side].links];
    const files = { ...lists[side].files };
    const named = new Set(allLinks(lists[side]).map(({ name }) => name));
    // Requests finish in any order, and pairing must not depend on that.
    for (const [name, file] of [...recorded[side]].sort(([a], [b]) => byCodeUnits(a, b))) {
      if (Object.hasOwn(files, name) || exclude.some((pattern) => matchesPath(pattern, name))) continue;
      files[name] = toLoadedFile(name, file, cache);
      // Another host's file may be named already, though only the browser was allowed to fetch it.
      if (named.has(name)) continue;
      const role = chooseRole(
        name,
        SIDES.map((either) => recorded[either].get(name)),
      );
      links.push({ role, name, isFromBrowser: true });
    }
    return { ...lists[side], links, files };
  });
}

/** The names of the files that the browser got for any of the pages. They are compared, whatever their host. */
export function listBrowserLoadedNames(
  pages: Pair<PageRecord>[],
  comparison: Comparison,
  store: ContentStore,
): Set<string> {
  const hashes = new Set(pages.flatMap((pair) => SIDES.flatMap((side) => listRecordingHashes(pair[side], comparison))));
  const names = new Set<string>();
  for (const hash of hashes)
    for (const [name, file] of Object.entries(findRecord(store, RECORDING, hash)?.files ?? {}))
      if ('hash' in file) names.add(name);
  return names;
}
