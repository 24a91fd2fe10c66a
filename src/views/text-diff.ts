import { type AnyNode, type Document, isTag, type ParentNode, Text } from 'domhandler';
import { SiteDiffError } from '../base/errors.js';
import type { DiffSpan } from '../base/sequence-diff.js';
import { diffWords } from '../compare/split-and-diff-words.js';
import { VOID } from '../html/element-categories.js';
import { escapeText } from '../html/escape.js';
import { guessSyntax, parse } from '../html/parse.js';
import { outerHtml } from '../html/serialize.js';
import { applyDefaults, checkMarkup } from './check-library-arguments.js';
import { canHoldMarks, extractTextFlow, type TextFlow, type Word } from './extract-words.js';

export interface TextDiffOptions {
  /** The side whose tags the result keeps. Default `after`. */
  markupFrom?: 'before' | 'after';
  /** Wraps inserted text, which is already HTML-escaped. Default: in `<ins>`. */
  renderInsertion?(html: string): string;
  /** Wraps deleted text, which is already HTML-escaped. Default: in `<del>`. */
  renderDeletion?(html: string): string;
}

export const DEFAULT_MARKS: Required<TextDiffOptions> = {
  markupFrom: 'after',
  renderInsertion: (html) => `<ins>${html}</ins>`,
  renderDeletion: (html) => `<del>${html}</del>`,
};

/**
 * The after markup, with the words that changed marked.
 *
 * @example
 * textDiff('<b>red</b> fox', '<i>grey</i> fox'); // '<i><del>red</del><ins>grey</ins></i> fox'
 */
export function textDiff(before: string, after: string, options: TextDiffOptions = {}): string {
  checkMarkup('textDiff', [before, after]);
  const settings = applyDefaults('textDiff', options, DEFAULT_MARKS);
  if (!['before', 'after'].includes(settings.markupFrom)) {
    throw new SiteDiffError('textDiff: markupFrom must be "before" or "after"');
  }
  const doctype = /^\s*<!doctype[^>]*>\s*/i.exec(settings.markupFrom === 'after' ? after : before)?.[0] ?? '';
  return (
    doctype + markChangedWords(parse(before, guessSyntax(before)), parse(after, guessSyntax(after)), settings, ' ')
  );
}

/**
 * Prints one side's tree, with its changed words marked and the other side's words inserted. Where those words ran
 * across the edge of a block, such as `</p><p>`, `blockBreak` takes the edge's place.
 */
export function markChangedWords(
  before: Document,
  after: Document,
  options: Required<TextDiffOptions>,
  blockBreak: string,
): string {
  const keepsAfter = options.markupFrom === 'after';
  const root = keepsAfter ? after : before;
  const kept = extractTextFlow(root);
  const other = extractTextFlow(keepsAfter ? before : after);
  if (kept.words.length === 0 && other.words.length > 0) addEmptyText(root, kept);

  const keys = ({ words }: TextFlow): string[] => words.map((word) => word.key);
  const spans = diffWords(keys(other), keys(kept));
  const writer = new MarkWriter(kept, keepsAfter ? options.renderInsertion : options.renderDeletion);
  const renderOther = keepsAfter ? options.renderDeletion : options.renderInsertion;
  for (const found of spans) {
    const span = shiftToPreviousBlock(found, other.words, kept.words);
    const otherWords = other.words.slice(span.aStart, span.aEnd);
    const text = otherWords
      .map((word) => (word.isBreak ? blockBreak : other.text.slice(word.start, word.end)))
      .join('');
    const otherHtml = text && renderOther(escapeWords(text));
    // A deletion always comes before its insertion.
    if (keepsAfter) writer.insertOtherWords(otherHtml, span.bStart, span.bEnd > span.bStart);
    writer.mark(span.bStart, span.bEnd);
    if (!keepsAfter) writer.insertOtherWords(otherHtml, span.bEnd, false);
  }
  return outerHtml(root, writer.finish());
}

const escapeWords = (text: string): string => escapeText(text).replaceAll('\u00a0', '&nbsp;');

/** Words removed from the end of a paragraph are shown there, and not at the start of the next paragraph. */
function shiftToPreviousBlock(span: DiffSpan, other: Word[], kept: Word[]): DiffSpan {
  const { aStart, aEnd, bStart, bEnd } = span;
  const slides =
    bStart === bEnd && kept[bStart - 1]?.isBreak && !other[aStart - 1].isBreak && other[aEnd - 1].key === ' ';
  return slides ? { aStart: aStart - 1, aEnd: aEnd - 1, bStart: bStart - 1, bEnd: bEnd - 1 } : span;
}

const TEXTLESS_TAGS = new Set([
  ...VOID,
  'html',
  'table',
  'thead',
  'tbody',
  'tfoot',
  'tr',
  'colgroup',
  'ul',
  'ol',
  'dl',
]);

/** Adds an empty text node to a tree that has no text, so that the other side's words have somewhere to go. */
function addEmptyText(root: Document, flow: TextFlow): void {
  const findTextParent = (parent: ParentNode): ParentNode | undefined => {
    for (const child of parent.children) {
      const place = isTag(child) && canHoldMarks(child) && findTextParent(child);
      if (place) return place;
    }
    return isTag(parent) && TEXTLESS_TAGS.has(parent.name) ? undefined : parent;
  };
  const node = new Text('');
  (findTextParent(root) ?? root).children.push(node);
  flow.nodes = [{ node, start: 0, end: 0 }];
}

/** Rewrites the text nodes, from first to last, with marks such as `<ins>` in them. */
class MarkWriter {
  private readonly html = new Map<AnyNode, string>();
  private index = 0;
  private position = 0;

  constructor(
    private readonly flow: TextFlow,
    private readonly renderKept: (html: string) => string,
  ) {}

  /** Inserts the other side's words before the word at index `at`: into that word's text node, or the previous word's. */
  insertOtherWords(html: string, at: number, prefersNext: boolean): void {
    if (!html) return;
    const [previous, next] = [this.flow.words[at - 1], this.flow.words[at]];
    const goesToNext = next && !next.isBreak && (prefersNext || !previous || previous.isBreak);
    if (goesToNext) this.copyTo(next.start, true);
    else this.copyTo(previous?.end ?? 0, false);
    this.write(html);
  }

  mark(from: number, to: number): void {
    const words = this.flow.words.slice(from, to);
    // White space between blocks cannot be seen, and a mark there would not be valid in a list or a table.
    for (let first = 0; first < words.length; first++) {
      if (words[first].isBreak) continue;
      let last = first;
      while (last + 1 < words.length && !words[last + 1].isBreak) last++;
      this.copyTo(words[first].start, true);
      this.copyTo(words[last].end, false, this.renderKept);
      first = last;
    }
  }

  finish(): Map<AnyNode, string> {
    this.copyTo(this.flow.text.length, false);
    return this.html;
  }

  /** Copies text up to `offset`. If a text node ends there, writing goes on in that node, unless `entersNext`. */
  private copyTo(offset: number, entersNext: boolean, render = (html: string): string => html): void {
    const { nodes, text } = this.flow;
    for (; this.index < nodes.length; this.index++) {
      const { start, end } = nodes[this.index];
      const piece = text.slice(Math.max(start, this.position), Math.min(end, offset));
      if (piece) this.write(render(escapeWords(piece)));
      if (offset < end || (offset === end && !entersNext) || this.index === nodes.length - 1) break;
    }
    this.position = Math.max(this.position, offset);
  }

  private write(html: string): void {
    const { node } = this.flow.nodes[this.index];
    this.html.set(node, (this.html.get(node) ?? '') + html);
  }
}
