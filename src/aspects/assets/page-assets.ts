import { once } from '../../base/lazy-load.js';
import { bothSides, type Pair, SIDES, type SideName } from '../../base/sides.js';
import type { Body } from '../../site/decode-body.js';
import type { AssetLink } from '../../subresources/reference.js';
import { type AssetList, allLinks, isPresent, type PresentFile } from './asset-list.js';
import type { FileCache } from './file-cache.js';
import { type FilePair, pairFiles } from './pair-files.js';
import { bytesAsText, extractWords, type Renames } from './renames/apply-renames.js';
import { findNamesInHtml } from './renames/declared-names.js';
import { findRenameCandidates, findRenames, type RenameCandidate } from './renames/find-renames.js';

/** Two versions of a page with all that they load. */
export class PageAssets {
  readonly pairs: FilePair[];

  constructor(
    private readonly pages: Pair<Body>,
    readonly loads: Pair<AssetList>,
    private readonly cache: FileCache,
  ) {
    this.pairs = pairFiles(loads, (links) => this.measureSimilarity(links));
  }

  private measureSimilarity(links: Pair<AssetLink>): number {
    const [before, after] = SIDES.map((side) => this.getFile(side, links[side]));
    const isCode = /^(?:stylesheet|script|module)$/.test(links.before.role);
    return before && after && isCode ? this.cache.measureSimilarity({ before, after }) : 0;
  }

  private readonly pageTexts = once(() => bothSides((side) => bytesAsText(this.pages[side].body)));
  private readonly pageWordLists = once(() => bothSides((side) => extractWords(this.pageTexts()[side])));
  readonly pageWords = once(() => bothSides((side) => new Set(this.pageWordLists()[side])));

  private readonly textFiles = once(() =>
    bothSides((side) => {
      const roles = new Map(allLinks(this.loads[side]).map(({ name, role }) => [name, role]));
      return [...roles].flatMap(([name, role]) => {
        const file = this.loads[side].files[name];
        return isPresent(file) && role !== 'font' && this.cache.isText(role, file) ? [{ file, role }] : [];
      });
    }),
  );

  getFile(side: SideName, link: AssetLink | undefined): PresentFile | undefined {
    const file = link && this.loads[side].files[link.name];
    return isPresent(file) ? file : undefined;
  }

  /** Finds renamed generated names. Scanning the page too is slow, so `readsPage` is set only when needed. */
  renames(readsPage: boolean): Renames {
    const candidates = [...this.candidatesInFiles(), ...(readsPage ? findRenameCandidates(this.pageWordLists()) : [])];
    if (candidates.length === 0) return {};
    const { files, listed = [] } = this.loads.before;
    const wordsInFileNames = new Set([...Object.keys(files).flatMap(extractWords), ...listed]);
    const declaredInPage = once(() => new Set(findNamesInHtml(this.pageTexts().before)));
    const isName = (word: string): boolean =>
      wordsInFileNames.has(word) ||
      this.textFiles().before.some(({ file, role }) => this.cache.getDeclaredNames(file, role).has(word)) ||
      declaredInPage().has(word);
    const has = bothSides((side) => {
      const sets = once(() => [
        this.pageWords()[side],
        ...this.textFiles()[side].map(({ file }) => this.cache.getWords(file)),
      ]);
      return (word: string): boolean => sets().some((words) => words.has(word));
    });
    return findRenames({ candidates, isName, has });
  }

  private readonly candidatesInFiles = once((): RenameCandidate[] =>
    this.pairs.flatMap(({ before, after }) => {
      if (!before || !after) return [];
      const links = { before, after };
      if (SIDES.some((side) => !this.loads[side].files[links[side].name])) return [];
      const inNames =
        before.name === after.name ? [] : findRenameCandidates(bothSides((side) => extractWords(links[side].name)));
      const [old, now] = SIDES.map((side) => this.getFile(side, links[side]));
      const hasTexts = old && now && old.hash !== now.hash && this.cache.isText(before.role, old);
      return hasTexts ? [...inNames, ...this.cache.getRenameCandidates({ before: old, after: now })] : inNames;
    }),
  );
}
