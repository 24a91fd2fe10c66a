import { once } from '../../base/on-demand.js';
import { bothSides, type Pair, SIDES, type SideName } from '../../base/sides.js';
import type { Body } from '../../site/decode.js';
import type { Link } from '../../subresources/reference.js';
import { allLinks, isPresent, type Loads, type PresentFile } from './asset-list.js';
import type { FileShelf } from './file-cache.js';
import { type FilePair, pairFiles } from './pair-files.js';
import { bytesAsText, type Renames, wordsOf } from './renames/apply-renames.js';
import { namesInPage } from './renames/declared-names.js';
import { type Candidate, candidatesIn, findRenames } from './renames/find-renames.js';

/** Two versions of a page with all that they load. */
export class PageAssets {
  readonly pairs: FilePair[];

  constructor(
    private readonly pages: Pair<Body>,
    readonly loads: Pair<Loads>,
    private readonly shelf: FileShelf,
  ) {
    this.pairs = pairFiles(loads, (links) => this.similarityOf(links));
  }

  private similarityOf(links: Pair<Link>): number {
    const [before, after] = SIDES.map((side) => this.fileOf(side, links[side]));
    const isCode = /^(?:stylesheet|script|module)$/.test(links.before.role);
    return before && after && isCode ? this.shelf.similarityOf({ before, after }) : 0;
  }

  private readonly pageTexts = once(() => bothSides((side) => bytesAsText(this.pages[side].body)));
  private readonly pageWordLists = once(() => bothSides((side) => wordsOf(this.pageTexts()[side])));
  readonly pageWords = once(() => bothSides((side) => new Set(this.pageWordLists()[side])));

  private readonly textFiles = once(() =>
    bothSides((side) => {
      const roles = new Map(allLinks(this.loads[side]).map(({ name, role }) => [name, role]));
      return [...roles].flatMap(([name, role]) => {
        const file = this.loads[side].files[name];
        return isPresent(file) && role !== 'font' && this.shelf.isText(role, file) ? [{ file, role }] : [];
      });
    }),
  );

  fileOf(side: SideName, link: Link | undefined): PresentFile | undefined {
    const file = link && this.loads[side].files[link.name];
    return isPresent(file) ? file : undefined;
  }

  /** Reading the whole page for names takes time, so that is left until its changes ask for it. */
  renames(readsPage: boolean): Renames {
    const candidates = [...this.candidatesInFiles(), ...(readsPage ? candidatesIn(this.pageWordLists()) : [])];
    if (candidates.length === 0) return {};
    const { files, listed = [] } = this.loads.before;
    const ofFiles = new Set([...Object.keys(files).flatMap(wordsOf), ...listed]);
    const ofPage = once(() => new Set(namesInPage(this.pageTexts().before)));
    const isName = (word: string): boolean =>
      ofFiles.has(word) ||
      this.textFiles().before.some(({ file, role }) => this.shelf.namesIn(file, role).has(word)) ||
      ofPage().has(word);
    const has = bothSides((side) => {
      const sets = once(() => [
        this.pageWords()[side],
        ...this.textFiles()[side].map(({ file }) => this.shelf.wordsIn(file)),
      ]);
      return (word: string): boolean => sets().some((words) => words.has(word));
    });
    return findRenames({ candidates, isName, has });
  }

  private readonly candidatesInFiles = once((): Candidate[] =>
    this.pairs.flatMap(({ before, after }) => {
      if (!before || !after) return [];
      const links = { before, after };
      if (SIDES.some((side) => !this.loads[side].files[links[side].name])) return [];
      const inNames = before.name === after.name ? [] : candidatesIn(bothSides((side) => wordsOf(links[side].name)));
      const [old, now] = SIDES.map((side) => this.fileOf(side, links[side]));
      const hasTexts = old && now && old.hash !== now.hash && this.shelf.isText(before.role, old);
      return hasTexts ? [...inNames, ...this.shelf.candidatesIn({ before: old, after: now })] : inNames;
    }),
  );
}
