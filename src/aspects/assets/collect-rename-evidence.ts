import { once } from '../../base/lazy-load.js';
import { bothSides, type Pair, SIDES, type SideName } from '../../base/sides.js';
import type { Content } from '../../site/page-and-failure-types.js';
import type { AssetLink } from '../../subresources/asset-reference-types.js';
import { type AssetList, allLinks, isPresent, type PresentFile } from './asset-list-format.js';
import type { FileCache } from './file-analysis-cache.js';
import { type FilePair, pairFiles } from './pair-before-and-after-files.js';
import { findRenames, type SideEvidence } from './renames/confirm-rename-candidates.js';
import type { ComparedFile } from './renames/find-changed-url-hashes.js';
import { pairBuildIds } from './renames/find-framework-build-ids.js';
import { findUsesInMarkup } from './renames/find-names-in-html.js';
import { findRenameCandidates } from './renames/find-rename-candidates.js';
import { selectDefinitions, selectNewUses } from './renames/name-usage-types-and-helpers.js';
import { bytesAsText, extractWords, type Renames } from './renames/restore-old-generated-names.js';
import { findUrlPrefixes, mayNameNamesake } from './renames/restore-old-hashes-in-url.js';
import { scanPageReferences } from './scan-page-for-asset-urls.js';

/** Two versions of a page with all that they load. */
export class PageAssets {
  readonly pairs: FilePair[];

  constructor(
    readonly pages: Pair<Content>,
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
    const candidates = [...this.candidatesInFiles(), ...(readsPage ? this.candidatesInPage() : [])];
    const files = this.comparedFiles();
    const mayBeRenamed = (file: ComparedFile): boolean =>
      file.before.name !== file.after.name &&
      findRenameCandidates(bothSides((side) => extractWords(file[side].name))).length > 0;
    if (candidates.length === 0 && !files.some(mayBeRenamed)) return {};
    const [before, after] = SIDES.map((side) => ({
      html: this.pageTexts()[side],
      fileNames: Object.keys(this.loads[side].files),
    }));
    return findRenames({
      candidates,
      files,
      buildId: pairBuildIds(before, after),
      sides: bothSides((side) => this.collectEvidence(side)),
      uses: [
        ...selectNewUses(this.pageUses.after(), this.pageWords().before).filter(
          (use) => !mayNameNamesake(use, this.references),
        ),
        ...this.editedTexts().flatMap(({ texts, role }) => this.cache.getNewUses(texts, role)),
      ],
      getUrlPrefixes: this.urlPrefixes,
    });
  }

  /** The hash that the after side has in the place of one of the before side. */
  findSuccessor(hash: string): string | undefined {
    const candidates = [...this.candidatesInFiles(), ...this.candidatesInPage()];
    return candidates.find(({ old }) => old === hash)?.now;
  }

  private collectEvidence(side: SideName): SideEvidence {
    const words = once(() => [
      this.pageWords()[side],
      ...this.textFiles()[side].map(({ file }) => this.cache.getWords(file)),
    ]);
    const definitions = once(() => [
      new Set(selectDefinitions(this.pageUses[side]())),
      ...this.textFiles()[side].flatMap(({ file, role }) =>
        role === 'stylesheet' ? [this.cache.getDefinitions(file)] : [],
      ),
    ]);
    const { files, listed = [] } = this.loads[side];
    return {
      hasWord: (word) => words().some((set) => set.has(word)),
      defines: (key) => definitions().some((set) => set.has(key)),
      isListed: (word) => listed.includes(word) && !Object.keys(files).some((name) => name.includes(word)),
    };
  }

  private readonly pageUses = bothSides((side) => once(() => findUsesInMarkup(this.pageTexts()[side])));
  private readonly candidatesInPage = once(() => findRenameCandidates(this.pageWordLists()));
  private readonly candidatesInFiles = once(() =>
    this.editedTexts().flatMap(({ texts }) => this.cache.getRenameCandidates(texts)),
  );

  private readonly references = once(() => scanPageReferences(this.pages.after).references);
  private readonly urlPrefixes = once(() => findUrlPrefixes(this.references(), this.loads.after.links));

  /**
   * The file pairs that were fetched on both sides and exist on at least one. Only these can prove a rename, as a
   * change in any other file would go unreported.
   */
  private readonly comparedFiles = once(() =>
    this.pairs.flatMap(({ before, after }): ComparedFile[] => {
      if (!before || !after) return [];
      const links = { before, after };
      const files = SIDES.map((side) => this.loads[side].files[links[side].name]);
      if (!files.every(Boolean) || !files.some(isPresent)) return [];
      const getMd5 = (side: SideName): string | undefined => {
        const file = this.getFile(side, links[side]);
        return file && this.cache.getMd5(file);
      };
      return [{ ...links, getMd5 }];
    }),
  );

  private readonly editedTexts = once(() =>
    this.comparedFiles().flatMap((links) => {
      const [before, after] = SIDES.map((side) => this.getFile(side, links[side]));
      const { role } = links.after;
      const isEdited = before && after && before.hash !== after.hash && this.cache.isText(role, before);
      return isEdited ? [{ texts: { before, after }, role }] : [];
    }),
  );
}
