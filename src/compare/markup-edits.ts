import { once } from '../base/on-demand.js';
import { differences } from '../base/sequence.js';
import { bothSides } from '../base/sides.js';
import { unescapePrinted } from '../html/escape.js';
import { alignItems } from './align-items.js';
import type { Edit } from './change.js';
import { attributesOf, contextOf, elementSubject, labelOf } from './edit-context.js';
import { jointFinder } from './joints.js';
import type { Piece } from './outline.js';
import type { OutlinedPair } from './outlined-pair.js';
import { hasWords, inPassage, Passage } from './passages.js';
import type { Locator } from './spots.js';
import { TraitFinder } from './traits.js';
import { findWrapper, wrapperEdit } from './wrappers.js';

/** Whether two texts count as equal: they may differ in white space under `ignore_whitespace`. */
export type Equality = (a: string, b: string) => boolean;

/** The edits that turn one normal form into the other. */
export function markupEdits(pair: OutlinedPair, same: Equality): Edit[] {
  const [a, b] = [pair.outlines().before.root, pair.outlines().after.root];
  const passage = new Passage({ before: a, after: b }, pair.forms);
  const finder = new EditFinder(pair, same);
  finder.inSiblings(a.children, b.children, { a, b, passage, isShifted: false });
  return finder.edits;
}

/** Where some siblings stand: their parent on each side, and the node before them on each. */
interface Setting {
  a: Piece;
  b: Piece;
  previous?: Piece;
  previousNow?: Piece;
  passage: Passage;
  /** A wrapper has come or gone above, so equal nodes differ in their indentation. */
  isShifted: boolean;
}

class EditFinder {
  readonly edits: Edit[] = [];
  private readonly locator: Locator;
  private readonly traits: TraitFinder;
  private readonly jointsIn = once(() => jointFinder(this.pair.joints.after()));

  constructor(
    private readonly pair: OutlinedPair,
    private readonly same: Equality,
  ) {
    this.locator = pair.locators().before;
    this.traits = new TraitFinder(bothSides((side) => pair.forms[side].text));
  }

  inSiblings(allA: Piece[], allB: Piece[], outer: Setting): void {
    const keys = (pieces: Piece[]): string[] => pieces.map((piece) => (outer.isShifted ? piece.compact : piece.source));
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
        const edit = {
          ...wrapperEdit(wrapper, added ? 'added' : 'removed', setting.b),
          spot: this.locator.spotOf(added ? a[0] : wrapper),
        };
        const placed = { ...edit, traits: this.traits.ofWrapper(wrapper, !!added) };
        this.edits.push(setting.passage.holds(wrapper) ? inPassage(placed, setting.passage) : placed);
        const opened = (pieces: Piece[]): Piece[] =>
          pieces.flatMap((piece) => (piece === wrapper ? piece.children : [piece]));
        this.inSiblings(opened(a), opened(b), { ...setting, isShifted: true });
        continue;
      }
      const [removedRun, addedRun]: Piece[][] = [[], []];
      for (const [old, now] of alignItems(a, b, allB)) {
        if (old && now) {
          this.ofRuns(removedRun.splice(0), addedRun.splice(0), setting);
          [setting.previous, setting.previousNow] = [old, now];
          if (old.isElement) this.inElement(old, now, setting);
          else this.inLeaf(old, now, setting);
        } else if (old) {
          removedRun.push(old);
        } else if (now) {
          addedRun.push(now);
        }
      }
      this.ofRuns(removedRun, addedRun, setting);
    }
  }

  private ofRuns(removed: Piece[], added: Piece[], { a, b, previous, previousNow, passage }: Setting): void {
    if (removed.length + added.length === 0) return;
    const removedNodes = removed.map(({ compact }) => compact);
    const [before, after] = [removedNodes.join(''), added.map(({ compact }) => compact).join('')];
    const subject = elementSubject(b);
    const start = previousNow?.end ?? b.headEnd;
    const spacing = this.spacingBetween(start, added.at(-1)?.end ?? start);
    const placed = (edit: Edit, run: Piece[]): Edit => {
      const known = { ...edit, traits: this.traits.ofRun(edit, b) };
      // An image or a script has no words, and is no rewording.
      const isWords = run.every((piece) => passage.holds(piece)) && run.some(hasWords);
      return isWords ? inPassage(known, passage) : known;
    };
    if (!this.same(before, '')) {
      const spot = this.locator.spotOf(removed[0], spacing);
      this.edits.push(
        placed(
          { kind: 'removed', subject, context: contextOf(b, [before]), before, after: null, spot, removedNodes },
          removed,
        ),
      );
    }
    if (!this.same(after, '')) {
      const spot = this.locator.spotAfter(previous, a, spacing);
      this.edits.push(
        placed({ kind: 'added', subject, context: contextOf(b, [after]), before: null, after, spot }, added),
      );
    }
  }

  /** Words that are new neighbours have no spacing to compare theirs with, so it is accepted along with the edit. */
  private spacingBetween(start: number, end: number): string {
    if (this.same('a b', 'ab')) return '';
    return this.jointsIn()(start, end)
      .map(({ space }) => (space ? ' ' : '-'))
      .join('');
  }

  private inLeaf(a: Piece, b: Piece, { b: parent, passage }: Setting): void {
    if (this.same(a.source, b.source)) return;
    const [subject, spot] = [elementSubject(parent), this.locator.spotOf(a)];
    if (a.name !== '#text') {
      this.edits.push({
        kind: a.name === '#comment' ? 'comment' : 'markup',
        subject,
        before: a.source,
        after: b.source,
        spot,
      });
      return;
    }
    const [before, after] = withoutSharedPadding(a.source, b.source).map(unescapePrinted);
    const traits = this.traits.ofText(b, passage.blocks.after);
    this.edits.push(
      inPassage(
        { kind: 'text', subject, context: contextOf(parent, [before, after]), before, after, spot, traits },
        passage,
      ),
    );
  }

  private inElement(a: Piece, b: Piece, outer: Setting): void {
    const passage = outer.passage.inside(a, b);
    for (const edit of this.inTags(a, b)) {
      const wording = passage === outer.passage && passage.wording();
      this.edits.push({
        ...edit,
        spot: this.locator.spotOf(a),
        traits: this.traits.ofTag(edit, a, b),
        ...(wording && { wording }),
      });
    }
    this.inSiblings(a.children, b.children, { a, b, passage, isShifted: outer.isShifted });
  }

  private *inTags(a: Piece, b: Piece): Iterable<Edit> {
    if (a.name !== b.name) {
      yield {
        kind: 'element',
        subject: elementSubject(b),
        context: labelOf(b),
        before: `<${a.name}>`,
        after: `<${b.name}>`,
      };
    }
    if (a.isClosed !== b.isClosed) {
      const endTag = (piece: Piece): string | null => (piece.isClosed ? `</${piece.name}>` : null);
      yield { kind: 'markup', subject: elementSubject(b), before: endTag(a), after: endTag(b) };
    }
    if (!this.same(a.attributeText, b.attributeText)) yield* this.inAttributes(a, b);
  }

  private *inAttributes(a: Piece, b: Piece): Iterable<Edit> {
    const [old, now] = [attributesOf(a), attributesOf(b)];
    if (!old || !now) {
      yield { kind: 'markup', subject: elementSubject(b), before: a.head, after: b.head };
      return;
    }
    for (const name of new Set([...old.keys(), ...now.keys()])) {
      const [before, after] = [old.get(name), now.get(name)];
      if (before !== undefined && after !== undefined && this.same(before, after)) continue;
      // `content` and `value` mean nothing without the name that they are given for.
      const field = ['content', 'value'].includes(name)
        ? (now.get('name') ?? now.get('property') ?? now.get('itemprop'))
        : undefined;
      const context = `${b.name}${field === undefined ? '' : `[name="${field}"]`}[${name}]`;
      const value = (text?: string): string | null => (text === undefined ? null : unescapePrinted(text));
      // Nor does `hidden` or `disabled` say what it hides or disables.
      const isSwitch = [before, after].every((text) => !text || text === name);
      yield {
        kind: 'attribute',
        subject: { type: 'attribute', tag: b.name, attribute: name, ...(field !== undefined && { field }) },
        context: isSwitch ? context + labelOf(b) : context,
        before: value(before),
        after: value(after),
      };
    }
    const order = (own: Map<string, string>, other: Map<string, string>): string =>
      [...own.keys()].filter((name) => other.has(name)).join(' ');
    const [before, after] = [order(old, now), order(now, old)];
    if (before !== after)
      yield { kind: 'markup', subject: { type: 'attribute-order', tag: b.name }, context: b.name, before, after };
  }
}

function withoutSharedPadding(a: string, b: string): string[] {
  const padding = (text: string): string =>
    `${text.slice(0, text.length - text.trimStart().length)}|${text.slice(text.trimEnd().length)}`;
  return padding(a) === padding(b) ? [a.trim(), b.trim()] : [a, b];
}
