import { differences } from '../base/sequence.js';
import { unescapePrinted } from '../html/escape.js';
import { alignSiblings, likeness } from './align.js';
import type { Edit } from './change.js';
import { attributesOf, contextOf, describe, labelOf } from './edit-context.js';
import type { Piece } from './outline.js';
import type { OutlinedPair } from './outlined-pair.js';
import type { Locator } from './spots.js';

/** Whether two texts count as equal: they may differ in white space under `ignore_whitespace`. */
export type Equality = (a: string, b: string) => boolean;

/** The edits that turn one normal form into the other, found as they are asked for. */
export function markupEdits(pair: OutlinedPair, same: Equality): Iterable<Edit> {
  const { before, after } = pair.outlines();
  return new EditFinder(pair, same).inChildren(before.root, after.root, false);
}

/** Where some siblings stand: their parent on each side, and the node before them on each. */
interface Setting {
  a: Piece;
  b: Piece;
  previous?: Piece;
  previousNow?: Piece;
}

class EditFinder {
  private readonly locator: Locator;

  constructor(
    private readonly pair: OutlinedPair,
    private readonly same: Equality,
  ) {
    this.locator = pair.locators().before;
  }

  /** `shifted`: a wrapper has come or gone above, so equal nodes differ in their indentation. */
  *inChildren(a: Piece, b: Piece, shifted: boolean): Iterable<Edit> {
    yield* this.inSiblings(a.children, b.children, { a, b }, shifted);
  }

  private *inSiblings(allA: Piece[], allB: Piece[], outer: Setting, shifted: boolean): Iterable<Edit> {
    const keys = (pieces: Piece[]): string[] => pieces.map((piece) => (shifted ? piece.compact : piece.source));
    for (const span of differences(keys(allA), keys(allB))) {
      const [a, b] = [allA.slice(span.aStart, span.aEnd), allB.slice(span.bStart, span.bEnd)];
      const setting = {
        ...outer,
        previous: allA[span.aStart - 1] ?? outer.previous,
        previousNow: allB[span.bStart - 1] ?? outer.previousNow,
      };
      const added = findWrapper(b, a);
      const wrapper = added ?? findWrapper(a, b);
      if (wrapper) {
        yield {
          ...wrapperEdit(wrapper, added ? 'added' : 'removed', setting.b),
          spot: this.locator.spotOf(added ? a[0] : wrapper),
        };
        const opened = (pieces: Piece[]): Piece[] =>
          pieces.flatMap((piece) => (piece === wrapper ? piece.children : [piece]));
        yield* this.inSiblings(opened(a), opened(b), setting, true);
        continue;
      }
      const [removedRun, addedRun]: Piece[][] = [[], []];
      for (const [old, now] of alignSiblings(a, b)) {
        if (old && now) {
          yield* this.ofRuns(removedRun.splice(0), addedRun.splice(0), setting);
          [setting.previous, setting.previousNow] = [old, now];
          yield* old.isElement ? this.inElement(old, now, shifted) : this.inLeaf(old, now, setting.b);
        } else if (old) {
          removedRun.push(old);
        } else if (now) {
          addedRun.push(now);
        }
      }
      yield* this.ofRuns(removedRun, addedRun, setting);
    }
  }

  private *ofRuns(removed: Piece[], added: Piece[], { a, b, previous, previousNow }: Setting): Iterable<Edit> {
    if (removed.length + added.length === 0) return;
    const removedNodes = removed.map(({ compact }) => compact);
    const [before, after] = [removedNodes.join(''), added.map(({ compact }) => compact).join('')];
    const where = describe(b);
    const start = previousNow?.end ?? b.headEnd;
    const spacing = this.spacingBetween(start, added.at(-1)?.end ?? start);
    if (!this.same(before, '')) {
      const spot = this.locator.spotOf(removed[0], spacing);
      yield { kind: 'removed', where, context: contextOf(b, [before]), before, after: null, spot, removedNodes };
    }
    if (!this.same(after, '')) {
      const spot = this.locator.spotAfter(previous, a, spacing);
      yield { kind: 'added', where, context: contextOf(b, [after]), before: null, after, spot };
    }
  }

  /** Words that are new neighbours have no spacing to compare theirs with, so it is accepted along with the edit. */
  private spacingBetween(start: number, end: number): string {
    if (this.same('a b', 'ab')) return '';
    const own = this.pair.joints().after.filter(({ left, right }) => right.start >= start && left.end <= end);
    return own.map(({ space }) => (space ? ' ' : '-')).join('');
  }

  private *inLeaf(a: Piece, b: Piece, parent: Piece): Iterable<Edit> {
    if (this.same(a.source, b.source)) return;
    const [where, spot] = [describe(parent), this.locator.spotOf(a)];
    if (a.name !== '#text') {
      yield { kind: a.name === '#comment' ? 'comment' : 'markup', where, before: a.source, after: b.source, spot };
      return;
    }
    const [before, after] = withoutSharedPadding(a.source, b.source).map(unescapePrinted);
    yield { kind: 'text', where, context: contextOf(parent, [before, after]), before, after, spot };
  }

  private *inElement(a: Piece, b: Piece, shifted: boolean): Iterable<Edit> {
    for (const edit of this.inTags(a, b)) yield { ...edit, spot: this.locator.spotOf(a) };
    yield* this.inChildren(a, b, shifted);
  }

  private *inTags(a: Piece, b: Piece): Iterable<Edit> {
    if (a.name !== b.name) {
      yield { kind: 'element', where: describe(b), context: labelOf(b), before: `<${a.name}>`, after: `<${b.name}>` };
    }
    if (a.isClosed !== b.isClosed) {
      const endTag = (piece: Piece): string | null => (piece.isClosed ? `</${piece.name}>` : null);
      yield { kind: 'markup', where: describe(b), before: endTag(a), after: endTag(b) };
    }
    if (!this.same(a.attributeText, b.attributeText)) yield* this.inAttributes(a, b);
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
