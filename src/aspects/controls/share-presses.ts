// One press stands for all the pages on which nothing that it depends on differs.

import { contentHash } from '../../base/hash.js';
import { bothSides, type Pair, SIDES } from '../../base/sides.js';
import type { Control, PageControls } from '../../browser/control-types.js';
import type { PressComparison } from './compare-presses.js';
import type { OpenPage } from './open-page-pair.js';
import { type CodeWords, listCodeFiles, splitCodeWords } from './read-page-code.js';

/** How many earlier presses of one control are tried for a page. Beyond that, its pages have little in common. */
const MAX_VARIANTS = 20;

interface SharedPress {
  comparison: PressComparison;
  /** Those of the page on which it was pressed. */
  hooks: string;
}

/** What the presses on one page depend on, at one viewport. */
export class PressInputs {
  private readonly isInCode: Pair<(word: string) => boolean>;
  private readonly elementHashes: Pair<Set<string>>;
  private readonly pageKey: string;
  /** The classes and attributes of the page that its code names, and whether it scrolls. */
  readonly hooks: string;

  constructor(
    pages: Pair<OpenPage>,
    private readonly lists: Pair<PageControls>,
    viewport: string,
    codeWords: CodeWords,
  ) {
    this.isInCode = bothSides((side) => codeWords.createTest(pages[side].recording));
    this.elementHashes = bothSides((side) => new Set(lists[side].elementHashes));
    const sides = SIDES.map((side) => {
      const { recording, tab, filter } = pages[side];
      const files = listCodeFiles(recording).map(({ hash }) => hash);
      const { surroundings, ids } = lists[side];
      return [files.sort(), tab.errors, tab.refusals, filter, surroundings, ids.filter(this.isInCode[side])];
    });
    this.hooks = contentHash(
      JSON.stringify(SIDES.map((side) => [lists[side].scrolls, lists[side].names.filter(this.isInCode[side])])),
    );
    this.pageKey = contentHash(JSON.stringify([viewport, sides]));
  }

  /** A class such as `page-id-7` tells pages apart, but does nothing unless a script or a style names it. */
  createKey(controls: Pair<Control>): string {
    const sides = SIDES.map((side) => {
      const { action, context, isCovered, ancestors, path } = controls[side];
      const twins = this.lists[side].controls.filter((one) => one.context === context && one.action === action);
      const position = twins.findIndex((one) => one.path === path);
      const isNamed = (name: string): boolean => splitCodeWords(name).every(this.isInCode[side]);
      return [action, context, position, isCovered, ancestors.map(({ tag, names }) => [tag, names.filter(isNamed)])];
    });
    return contentHash(JSON.stringify([this.pageKey, sides]));
  }

  /** A control that did little on one page may have found nothing to work on there, and find it here. */
  fits({ comparison: { touched, behaviours }, hooks }: SharedPress): boolean {
    if (hooks !== this.hooks && SIDES.every((side) => behaviours?.[side].extent !== 'much')) return false;
    return SIDES.every((side) => touched[side].every((hash) => this.elementHashes[side].has(hash)));
  }

  /** False if the press gave words or fields that a script may have read from anywhere on this page. */
  holdsForOtherPages({ behaviours, obstacle }: PressComparison, controls: Pair<Control>): boolean {
    if (!behaviours) return !obstacle;
    return SIDES.every((side) => {
      const own = new Set([...splitCodeWords(controls[side].context), 'GET', 'POST', 'this', 'page']);
      const isKnown = (word: string): boolean => own.has(word) || (/\D/.test(word) && this.isInCode[side](word));
      return behaviours[side].effects.every(
        ({ verb, object, inHtml }) =>
          (inHtml !== undefined && /^(?:shows|links|hides)/.test(verb)) ||
          verb === 'hides' ||
          splitCodeWords(object).every(isKnown),
      );
    });
  }
}

export class SharedPresses {
  /** By key. A press that failed, or that holds only for its own page, gives undefined. */
  private readonly presses = new Map<string, Promise<SharedPress | undefined>[]>();

  isNew(inputs: PressInputs, controls: Pair<Control>): boolean {
    return !this.presses.has(inputs.createKey(controls));
  }

  async findOrPress(
    inputs: PressInputs,
    controls: Pair<Control>,
    press: () => Promise<PressComparison>,
  ): Promise<PressComparison> {
    const key = inputs.createKey(controls);
    const earlier = this.presses.get(key) ?? [];
    this.presses.set(key, earlier);
    for (const pending of earlier) {
      const shared = await pending;
      if (shared && inputs.fits(shared)) return shared.comparison;
    }
    const own = press();
    const keepIfShared = (comparison: PressComparison) =>
      inputs.holdsForOtherPages(comparison, controls) ? { comparison, hooks: inputs.hooks } : undefined;
    if (earlier.length < MAX_VARIANTS) earlier.push(own.then(keepIfShared, () => undefined));
    return own;
  }
}
