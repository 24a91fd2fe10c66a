import { contentHash } from '../../../base/hash.js';
import { indexStylesheet, type SheetIndex } from '../../../css/index-stylesheet.js';
import type { AssetLink } from '../../../subresources/asset-reference-types.js';
import { decodeFile } from '../../../subresources/decode-file-to-text.js';
import { type AssetList, allLinks, isPresent, type PresentFile } from '../asset-list-format.js';
import type { FileCache } from '../file-analysis-cache.js';
import type { PageMarkup } from './read-page-markup.js';
import { readScriptWords, type ScriptWords } from './read-script-words.js';

/** All that decides which of its CSS one side of a page uses. */
export interface StyleSources {
  markup: PageMarkup;
  sheets: SheetIndex[];
  /** The names of the stylesheets that are linked, but were not read. */
  unreadSheets: string[];
  /** Empty if the page runs no script. */
  scripts: ScriptWords[];
  /** The words of SVG and data files. A sprite inherits the page's variables and fonts. */
  otherFiles: ScriptWords[];
  /** The page may come to hold any element at all. */
  isOpenEnded: boolean;
}

const isScript = ({ role }: AssetLink): boolean => role === 'script' || role === 'module';
const isSheet = ({ role }: AssetLink): boolean => role === 'stylesheet';

export function readStyleSources(markup: PageMarkup, loads: AssetList, cache: FileCache): StyleSources {
  const links = allLinks(loads);
  const listFiles = (isWanted: (link: AssetLink) => boolean): PresentFile[] =>
    [...new Set(links.filter(isWanted).map(({ name }) => loads.files[name]))].filter(isPresent);
  const unread = links.filter(({ name }) => {
    const file = loads.files[name];
    return !file || (!isPresent(file) && file.redirectsTo);
  });
  const readWords = (file: PresentFile): ScriptWords =>
    cache.scriptWords.get(file.hash, () => readScriptWords(decodeFile(cache.load(file))));
  const scriptFiles = listFiles(isScript).map(readWords);
  const runsScripts = markup.code.length + scriptFiles.length > 0;
  const scripts = runsScripts ? [...scriptFiles, readScriptWords(markup.html, markup.code.join('\n'))] : [];
  const otherFiles = listFiles(({ role }) => role === 'image' || role === 'data').filter((file) =>
    cache.isText('data', file),
  );
  // A stylesheet that the page does not link itself may be for another document, such as a frame.
  const hasForeignSheet = listFiles((link) => isSheet(link) && !!(link.isGuess || link.isFromBrowser)).length > 0;
  return {
    markup,
    sheets: [
      ...listFiles(isSheet).map((file) =>
        cache.sheetIndexes.get(`${file.hash} ${file.type}`, () => indexStylesheet(decodeFile(cache.load(file)))),
      ),
      ...markup.inlineStyles.map((css) => cache.inlineSheetIndexes.get(contentHash(css), () => indexStylesheet(css))),
    ],
    unreadSheets: unread.filter(isSheet).map(({ name }) => name),
    scripts,
    otherFiles: otherFiles.map(readWords),
    isOpenEnded:
      markup.hasUnknownContent ||
      hasForeignSheet ||
      unread.some(isScript) ||
      scripts.some(({ readsUnknownData }) => readsUnknownData),
  };
}
