// A passage is the paragraph, cell or item in which a reader meets an edit.

import { once } from '../base/on-demand.js';
import { bothSides, type Pair } from '../base/sides.js';
import { BLOCK, INVISIBLE, PREFORMATTED } from '../html/elements.js';
import { unescapePrinted } from '../html/escape.js';
import { firstMarkFrom } from '../html/marks.js';
import { collapseSpace } from '../html/nodes.js';
import type { Edit } from './change.js';
import type { Form } from './forms.js';
import type { Piece } from './outline.js';
import { toProse } from './prose.js';
import { fingerprint } from './spots.js';

const ITEM = /^(?:dd|dt|li|td|th)$/;
const LIST = /^(?:dl|ol|table|ul)$/;
/** A longer item is a part of the layout, and its paragraphs are passages. */
const LONGEST_ITEM = 6000;

const isBlock = ({ name }: Piece): boolean => BLOCK.has(name) && name !== 'br' && name !== 'button';

export class Passage {
  /** Its inner blocks, but for lists, belong to it. */
  private readonly isItem: boolean;

  constructor(
    readonly blocks: Pair<Piece>,
    private readonly forms: Pair<Form>,
  ) {
    this.isItem = Object.values(blocks).every(({ name, start, end }) => ITEM.test(name) && end - start <= LONGEST_ITEM);
  }

  /** The passage of what lies in this element, which is in this one. */
  inside(before: Piece, after: Piece): Passage {
    return this.holds(after) ? this : new Passage({ before, after }, this.forms);
  }

  holds(piece: Piece): boolean {
    return this.isItem ? !LIST.test(piece.name) && !PREFORMATTED.has(piece.name) : !isBlock(piece);
  }

  /** False if it reads the same on both sides. */
  readonly wording = once((): NonNullable<Edit['wording']> | false => {
    const { before, after } = bothSides((side) => this.textOf(this.blocks[side], this.forms[side]));
    return before !== after && { key: fingerprint(before, after), prose: toProse(before, after) };
  });

  private textOf(block: Piece, { marks }: Form): string {
    let text = '';
    let next = firstMarkFrom(marks, block.start);
    const visit = (piece: Piece): void => {
      if (piece.name === '#text') {
        for (; next < marks.length && marks[next].at <= piece.start; next++)
          if (marks[next].what === 'space' || marks[next].what === 'trimmed') text += ' ';
        text += unescapePrinted(piece.source);
      } else if (!INVISIBLE.has(piece.name)) {
        if (BLOCK.has(piece.name)) text += ' ';
        if (this.holds(piece)) piece.children.forEach(visit);
        if (BLOCK.has(piece.name)) text += ' ';
      }
    };
    block.children.forEach(visit);
    return PREFORMATTED.has(block.name) ? text : collapseSpace(text);
  }
}

export function hasWords(piece: Piece): boolean {
  return piece.name === '#text' || (!INVISIBLE.has(piece.name) && piece.children.some(hasWords));
}

/** An edit of words, with what became of its passage. */
export function inPassage(edit: Edit, passage: Passage): Edit {
  if (edit.traits?.includes('script')) return edit;
  const wording = passage.wording();
  if (wording) return { ...edit, wording };
  const spot = edit.spot && { ...edit.spot, block: passage.blocks.before.start };
  return { ...edit, spot, traits: [...(edit.traits ?? []), 'same-words'] };
}
