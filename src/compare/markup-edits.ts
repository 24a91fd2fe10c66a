import { unescapePrinted } from '../html/escape.js';
import { alignSiblings, differingRuns, likeness } from './align.js';
import type { Edit } from './change.js';
import { attributesOf, contextOf, describe, labelOf } from './edit-context.js';
import { outline, type Piece } from './outline.js';

/** Whether two texts count as equal: they may differ in white space under `ignore_whitespace`. */
export type Equality = (a: string, b: string) => boolean;

/** The edits that turn one normal form into the other, found as they are asked for. */
export function markupEdits(before: string, after: string, same: Equality): Iterable<Edit> {
  return new EditFinder(same).inChildren(outline(before), outline(after), false);
}

class EditFinder {
  constructor(private readonly same: Equality) {}

  /** `shifted`: a wrapper has come or gone above, so equal nodes differ in their indentation. */
  *inChildren(a: Piece, b: Piece, shifted: boolean): Iterable<Edit> {
    yield* this.inSiblings(a.children, b.children, b, shifted);
  }

  private *inSiblings(allA: Piece[], allB: Piece[], parent: Piece, shifted: boolean): Iterable<Edit> {
    for (const [a, b] of differingRuns(allA, allB, (piece) => (shifted ? piece.compact : piece.source))) {
      const added = findWrapper(b, a);
      const wrapper = added ?? findWrapper(a, b);
      if (wrapper) {
        yield wrapperEdit(wrapper, added ? 'added' : 'removed', parent);
        const opened = (pieces: Piece[]): Piece[] =>
          pieces.flatMap((piece) => (piece === wrapper ? piece.children : [piece]));
        yield* this.inSiblings(opened(a), opened(b), parent, true);
        continue;
      }
      let removedRun = '';
      let addedRun = '';
      for (const [old, now] of alignSiblings(a, b)) {
        if (old && now) {
          yield* this.ofRuns(removedRun, addedRun, parent);
          [removedRun, addedRun] = ['', ''];
          yield* old.isElement ? this.inElement(old, now, shifted) : this.inLeaf(old, now, parent);
        } else {
          removedRun += old?.compact ?? '';
          addedRun += now?.compact ?? '';
        }
      }
      yield* this.ofRuns(removedRun, addedRun, parent);
    }
  }

  private *ofRuns(removed: string, added: string, parent: Piece): Iterable<Edit> {
    const edit = (kind: 'added' | 'removed', run: string): Edit => ({
      kind,
      where: describe(parent),
      context: contextOf(parent, [run]),
      before: kind === 'removed' ? run : null,
      after: kind === 'added' ? run : null,
    });
    if (!this.same(removed, '')) yield edit('removed', removed);
    if (!this.same(added, '')) yield edit('added', added);
  }

  private *inLeaf(a: Piece, b: Piece, parent: Piece): Iterable<Edit> {
    if (this.same(a.source, b.source)) return;
    const where = describe(parent);
    if (a.name !== '#text') {
      yield { kind: a.name === '#comment' ? 'comment' : 'markup', where, before: a.source, after: b.source };
      return;
    }
    const [before, after] = withoutSharedPadding(a.source, b.source).map(unescapePrinted);
    yield { kind: 'text', where, context: contextOf(parent, [before, after]), before, after };
  }

  private *inElement(a: Piece, b: Piece, shifted: boolean): Iterable<Edit> {
    if (a.name !== b.name) {
      yield { kind: 'element', where: describe(b), context: labelOf(b), before: `<${a.name}>`, after: `<${b.name}>` };
    }
    if (a.isClosed !== b.isClosed) {
      const endTag = (piece: Piece): string | null => (piece.isClosed ? `</${piece.name}>` : null);
      yield { kind: 'markup', where: describe(b), before: endTag(a), after: endTag(b) };
    }
    if (!this.same(a.attributeText, b.attributeText)) yield* this.inAttributes(a, b);
    yield* this.inChildren(a, b, shifted);
  }

  private *inAttributes(a: Piece, b: Piece): Iterable<Edit> {
    const [old, now] = [attributesOf(a), attributesOf(b)];
    if (!old || !now) {
      yield { kind: 'markup', where: describe(b), before: a.head, after: b.head };
      return;
    }
    for (const name of new Set([...old.keys(), ...now.keys()])) {
      const [before, after] = [old.get(name), now.get(name)];
      if (before !== undefined && after !== undefined && this.same(before, after)) continue;
      // `content` and `value` mean nothing without the name that they are given for.
      const field = ['content', 'value'].includes(name)
        ? (now.get('name') ?? now.get('property') ?? now.get('itemprop'))
        : undefined;
      const where = `${b.name}${field === undefined ? '' : `[name="${field}"]`}[${name}]`;
      const value = (text?: string): string | null => (text === undefined ? null : unescapePrinted(text));
      // Nor does `hidden` or `disabled` say what it hides or disables.
      const isSwitch = [before, after].every((text) => !text || text === name);
      yield {
        kind: 'attribute',
        where,
        context: isSwitch ? where + labelOf(b) : where,
        before: value(before),
        after: value(after),
      };
    }
    const order = (own: Map<string, string>, other: Map<string, string>): string =>
      [...own.keys()].filter((name) => other.has(name)).join(' ');
    const [before, after] = [order(old, now), order(now, old)];
    if (before !== after)
      yield { kind: 'markup', where: `${b.name}, order of attributes`, context: b.name, before, after };
  }
}

function withoutSharedPadding(a: string, b: string): string[] {
  const padding = (text: string): string =>
    `${text.slice(0, text.length - text.trimStart().length)}|${text.slice(text.trimEnd().length)}`;
  return padding(a) === padding(b) ? [a.trim(), b.trim()] : [a, b];
}

const MOST_WRAPPER_CANDIDATES = 20;

/** An element that holds what the other side has in its place. */
function findWrapper(candidates: Piece[], others: Piece[]): Piece | undefined {
  if (candidates.length > MOST_WRAPPER_CANDIDATES || others.length === 0) return undefined;
  const heads = new Map(others.map((piece) => [piece.head, piece]));
  return candidates.find((candidate) => {
    if (!candidate.isElement || !candidate.isClosed || heads.has(candidate.head)) return false;
    const innerHeads = new Set(candidate.children.map((child) => child.head));
    // The same element with other attributes or another name would hold the same children.
    if (others.some((other) => other.children.some((child) => child.isElement && innerHeads.has(child.head))))
      return false;
    return candidate.children.some((child) => {
      const outside = heads.get(child.head);
      return outside && (child.isElement ? likeness(outside, child) >= 0.6 : outside.source === child.source);
    });
  });
}

function wrapperEdit(wrapper: Piece, kind: 'added' | 'removed', parent: Piece): Edit {
  const inside = wrapper.children.map((child) => (child.isElement ? `${child.head}…</${child.name}>` : child.source));
  const markup = `${wrapper.head}${inside.join('')}</${wrapper.name}>`;
  const [before, after] = kind === 'added' ? [null, markup] : [markup, null];
  return { kind, where: `${describe(parent)}, as a wrapper`, context: 'wrapper', before, after };
}
