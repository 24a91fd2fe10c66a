// What two recordings tell about the ways in which their pages' states can differ.

import { LruCache } from '../../../base/lru-cache.js';
import { bothSides, type Pair, SIDES, type SideName } from '../../../base/sides.js';
import { isStylesheet, type Recording } from '../../../replay/recording-format.js';
import type { ContentRecord } from '../../../site/page-and-failure-types.js';
import { type ContentStore, loadContent } from '../../../snapshot/save-and-load-aspect-records.js';
import { decodeFile } from '../../../subresources/decode-file-to-text.js';
import { isThirdParty } from '../../../subresources/host-allowlist-and-excludes.js';

const MAX_CACHED_SEARCHES = 1000;

export interface PageInputs {
  /** A stylesheet differs, or an image or font that one may name. */
  stylesDiffer: boolean;
  scriptsDiffer: boolean;
  /** Whether another host's stylesheet, which a page cannot read, has a match. */
  foreignSheetsMatch(pattern: RegExp): boolean;
  /** The text of those stylesheets, by URL. */
  readForeignSheets(side: SideName): Record<string, string>;
  scriptsMatch(pattern: RegExp): boolean;
}

type NamedFile = [name: string, file: ContentRecord];

const searches = new LruCache<boolean>(MAX_CACHED_SEARCHES);

const isScript = ([name, { type }]: NamedFile): boolean => (type ? /script/.test(type) : /\.m?js(?:\?|$)/.test(name));

const isForeignSheet = ([name, file]: NamedFile): boolean => isThirdParty(name) && isStylesheet(name, file);

export function comparePageInputs(recordings: Pair<Recording>, store: ContentStore): PageInputs {
  const files = bothSides((side) =>
    Object.entries(recordings[side].files).filter((entry): entry is NamedFile => 'hash' in entry[1]),
  );
  const differ = (isChosen: (file: NamedFile) => boolean): boolean => {
    const { before, after } = bothSides((side) =>
      files[side]
        .filter(isChosen)
        .map(([, { hash }]) => hash)
        .sort()
        .join(),
    );
    return before !== after;
  };
  const search = (records: ContentRecord[], pattern: RegExp): boolean =>
    records.some((record) =>
      searches.get(`${record.hash} ${pattern}`, () => pattern.test(decodeFile(loadContent(store, record)))),
    );
  const all = SIDES.flatMap((side) => files[side]);
  const foreignSheets = all.filter(isForeignSheet);
  return {
    stylesDiffer: differ((file) => !isScript(file)),
    scriptsDiffer: differ(isScript),
    foreignSheetsMatch: (pattern) =>
      search(
        foreignSheets.map(([, file]) => file),
        pattern,
      ),
    readForeignSheets: (side) =>
      Object.fromEntries(
        files[side].filter(isForeignSheet).map(([name, file]) => [name, decodeFile(loadContent(store, file))]),
      ),
    scriptsMatch: (pattern) =>
      search(
        all.filter(isScript).map(([, file]) => file),
        pattern,
      ),
  };
}
