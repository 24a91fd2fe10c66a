// A passage is the paragraph, table cell or list item around an edit. Reports show a rewording passage by passage.

import { once } from '../base/lazy-load.js';
import { bothSides, type Pair } from '../base/sides.js';
import { collapseSpace } from '../html/dom-helpers.js';
import { BLOCK, INVISIBLE, PREFORMATTED } from '../html/element-categories.js';
import { findFirstMarkIndex } from '../html/error-and-whitespace-marks.js';
import { unescapePrinted } from '../html/escape.js';
import type { Edit } from './change.js';
import { fingerprint } from './locate-change.js';
import type { NormalForm } from './sanitize-page-pair.js';
import type { NormalFormNode } from './sanitized-html-tree.js';
import { buildWordDiff } from './word-diff-for-display.js';

const ITEM = /^(?:dd|dt|li|td|th)$/;
const LIST = /^(?:dl|ol|table|ul)$/;
/** A longer cell or list item is taken for layout, and each paragraph inside is a passage of its own. */
const MAX_ITEM_LENGTH = 6000;

const isBlock = ({ name }: NormalFormNode): boolean => BLOCK.has(name) && name !== 'br' && name !== 'button';

export class Passage {
  /** True for a short cell or list item, whose passage includes its inner blocks, except lists and `<pre>`. */
  private readonly isItem: boolean;

  constructor(
    readonly blocks: Pair<NormalFormNode>,
    private readonly forms: Pair<NormalForm>,
  ) {
    this.isItem = Object.values(blocks).every(
      ({ name, start, end }) => ITEM.test(name) && end - start <= MAX_ITEM_LENGTH,
    );
  }

  /** The passage for the content of a child element: this passage, or a new one if the child starts its own. */
  descendInto(before: NormalFormNode, after: NormalFormNode): Passage {
    return this.contains(after) ? this : new Passage({ before, after }, this.forms);
  }

  contains(node: NormalFormNode): boolean {
    return this.isItem ? !LIST.test(node.name) && !PREFORMATTED.has(node.name) : !isBlock(node);
  }

  /** The passage's word diff, or false if its words are the same on both sides. */
  readonly wording = once((): NonNullable<Edit['wording']> | false => {
    const { before, after } = bothSides((side) => this.readText(this.blocks[side], this.forms[side]));
    return before !== after && { key: fingerprint(before, after), prose: buildWordDiff(before, after) };
  });

  private readText(block: NormalFormNode, { marks }: NormalForm): string {
    let text = '';
    let nextMark = findFirstMarkIndex(marks, block.start);
    const visit = (node: NormalFormNode): void => {
      if (node.name === '#text') {
        for (; nextMark < marks.length && marks[nextMark].at <= node.start; nextMark++)
          if (marks[nextMark].what === 'space' || marks[nextMark].what === 'trimmed') text += ' ';
        text += unescapePrinted(node.source);
      } else if (!INVISIBLE.has(node.name)) {
        if (BLOCK.has(node.name)) text += ' ';
        if (this.contains(node)) node.children.forEach(visit);
        if (BLOCK.has(node.name)) text += ' ';
      }
    };
    block.children.forEach(visit);
    return PREFORMATTED.has(block.name) ? text : collapseSpace(text);
  }
}

export function hasWords(node: NormalFormNode): boolean {
  return node.name === '#text' || (!INVISIBLE.has(node.name) && node.children.some(hasWords));
}

/** Adds the passage's word diff to an edit, or the trait `same-words` if the passage's words are unchanged. */
export function attachPassage(edit: Edit, passage: Passage): Edit {
  if (edit.traits?.includes('script')) return edit;
  const wording = passage.wording();
  if (wording) return { ...edit, wording };
  const location = edit.spot && { ...edit.spot, block: passage.blocks.before.start };
  return { ...edit, spot: location, traits: [...(edit.traits ?? []), 'same-words'] };
}
