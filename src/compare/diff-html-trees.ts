import { once } from '../base/lazy-load.js';
import { diffSequences } from '../base/sequence-diff.js';
import { bothSides } from '../base/sides.js';
import { unescapePrinted } from '../html/escape.js';
import { alignItems } from './align-list-items.js';
import type { Edit } from './change.js';
import { findEditContext, formatIdAndClasses, parseAttributes, toElementSubject } from './describe-edited-element.js';
import { createWrapperEdit, findWrapper } from './detect-added-or-removed-wrapper.js';
import { createBoundaryLookup } from './find-spaces-across-tags.js';
import type { NormalFormPair } from './lazy-before-and-after-trees.js';
import type { ChangeLocator } from './locate-change.js';
import { noteRedesign } from './note-redesign.js';
import type { NormalFormNode } from './sanitized-html-tree.js';
import { TraitFinder } from './tag-edits-for-ranking.js';
import { attachPassage, hasWords, Passage } from './word-diff-enclosing-paragraph.js';

/** Whether two texts count as equal: they may differ in white space under `ignore_whitespace`. */
export type TextEquality = (a: string, b: string) => boolean;

/** The edits that turn one normal form into the other. */
export function findMarkupEdits(pair: NormalFormPair, areEqual: TextEquality): Edit[] {
  const [a, b] = [pair.trees().before.root, pair.trees().after.root];
  const passage = new Passage({ before: a, after: b }, pair.forms);
  const finder = new EditFinder(pair, areEqual);
  finder.compareSiblings(a.children, b.children, { a, b, passage, isShifted: false });
  return noteRedesign(
    finder.edits,
    bothSides((side) => pair.forms[side].text),
  );
}

/** The surroundings of some siblings: the parent (`a`, `b`) and the previous node, on each side. */
interface SiblingContext {
  a: NormalFormNode;
  b: NormalFormNode;
  previous?: NormalFormNode;
  previousNow?: NormalFormNode;
  passage: Passage;
  /** An ancestor was added or removed, so equal nodes differ in their indentation. */
  isShifted: boolean;
}

class EditFinder {
  readonly edits: Edit[] = [];
  private readonly locator: ChangeLocator;
  private readonly traits: TraitFinder;
  private readonly boundaryLookup = once(() => createBoundaryLookup(this.pair.wordBoundaries.after()));

  constructor(
    private readonly pair: NormalFormPair,
    private readonly areEqual: TextEquality,
  ) {
    this.locator = pair.locators().before;
    this.traits = new TraitFinder(bothSides((side) => pair.forms[side].text));
  }

  compareSiblings(allA: NormalFormNode[], allB: NormalFormNode[], outer: SiblingContext): void {
    const keys = (nodes: NormalFormNode[]): string[] =>
      nodes.map((node) => (outer.isShifted ? node.compact : node.source));
    for (const span of diffSequences(keys(allA), keys(allB))) {
      const [a, b] = [allA.slice(span.aStart, span.aEnd), allB.slice(span.bStart, span.bEnd)];
      const surroundings = {
        ...outer,
        previous: allA[span.aStart - 1] ?? outer.previous,
        previousNow: allB[span.bStart - 1] ?? outer.previousNow,
      };
      const added = findWrapper(b, a);
      const wrapper = added ?? findWrapper(a, b);
      if (wrapper) {
        const edit = {
          ...createWrapperEdit(wrapper, added ? 'added' : 'removed', surroundings.b),
          spot: this.locator.locate(added ? a[0] : wrapper),
        };
        const annotated = { ...edit, traits: this.traits.findWrapperTraits(wrapper, !!added) };
        this.edits.push(
          surroundings.passage.contains(wrapper) ? attachPassage(annotated, surroundings.passage) : annotated,
        );
        const unwrap = (nodes: NormalFormNode[]): NormalFormNode[] =>
          nodes.flatMap((node) => (node === wrapper ? node.children : [node]));
        this.compareSiblings(unwrap(a), unwrap(b), { ...surroundings, isShifted: true });
        continue;
      }
      const [removedRun, addedRun]: NormalFormNode[][] = [[], []];
      for (const [old, now] of alignItems(a, b, allB)) {
        if (old && now) {
          this.addRunEdits(removedRun.splice(0), addedRun.splice(0), surroundings);
          [surroundings.previous, surroundings.previousNow] = [old, now];
          if (old.isElement) this.compareElements(old, now, surroundings);
          else this.compareLeaves(old, now, surroundings);
        } else if (old) {
          removedRun.push(old);
        } else if (now) {
          addedRun.push(now);
        }
      }
      this.addRunEdits(removedRun, addedRun, surroundings);
    }
  }

  private addRunEdits(
    removed: NormalFormNode[],
    added: NormalFormNode[],
    { a, b, previous, previousNow, passage }: SiblingContext,
  ): void {
    if (removed.length + added.length === 0) return;
    const removedNodes = removed.map(({ compact }) => compact);
    const [before, after] = [removedNodes.join(''), added.map(({ compact }) => compact).join('')];
    const subject = toElementSubject(b);
    const start = previousNow?.end ?? b.headEnd;
    const spacing = this.describeSpacing(start, added.at(-1)?.end ?? start);
    const annotate = (edit: Edit, run: NormalFormNode[]): Edit => {
      const withTraits = { ...edit, traits: this.traits.findRunTraits(edit, b, run) };
      // Adding or removing an image or a script does not reword the passage.
      const isWords = run.every((node) => passage.contains(node)) && run.some(hasWords);
      return isWords ? attachPassage(withTraits, passage) : withTraits;
    };
    if (!this.areEqual(before, '')) {
      const location = this.locator.locate(removed[0], spacing);
      this.edits.push(
        annotate(
          {
            kind: 'removed',
            subject,
            context: findEditContext(b, [before]),
            before,
            after: null,
            spot: location,
            removedNodes,
          },
          removed,
        ),
      );
    }
    if (!this.areEqual(after, '')) {
      const location = this.locator.locateAfter(previous, a, spacing);
      this.edits.push(
        annotate(
          { kind: 'added', subject, context: findEditContext(b, [after]), before: null, after, spot: location },
          added,
        ),
      );
    }
  }

  /**
   * The spaces at the word boundaries in a range. Words that an edit makes neighbours have no old spacing to compare
   * with, so their spacing goes into the edit's location and is accepted with the edit.
   */
  private describeSpacing(start: number, end: number): string {
    if (this.areEqual('a b', 'ab')) return '';
    return this.boundaryLookup()(start, end)
      .map(({ space }) => (space ? ' ' : '-'))
      .join('');
  }

  private compareLeaves(a: NormalFormNode, b: NormalFormNode, { b: parent, passage }: SiblingContext): void {
    if (this.areEqual(a.source, b.source)) return;
    const [subject, location] = [toElementSubject(parent), this.locator.locate(a)];
    if (a.name !== '#text') {
      this.edits.push({
        kind: a.name === '#comment' ? 'comment' : 'markup',
        subject,
        before: a.source,
        after: b.source,
        spot: location,
      });
      return;
    }
    const [before, after] = withoutSharedPadding(a.source, b.source).map(unescapePrinted);
    const traits = this.traits.findTextTraits(b, passage.blocks.after);
    this.edits.push(
      attachPassage(
        {
          kind: 'text',
          subject,
          context: findEditContext(parent, [before, after]),
          ...(/^(?:script|style)$/.test(parent.name) && { codeType: parseAttributes(parent)?.get('type') }),
          before,
          after,
          spot: location,
          traits,
        },
        passage,
      ),
    );
  }

  private compareElements(a: NormalFormNode, b: NormalFormNode, outer: SiblingContext): void {
    const passage = outer.passage.descendInto(a, b);
    for (const edit of this.compareTags(a, b)) {
      const wording = passage === outer.passage && passage.wording();
      this.edits.push({
        ...edit,
        spot: this.locator.locate(a),
        traits: this.traits.findTagTraits(edit, a, b),
        ...(wording && { wording }),
      });
    }
    this.compareSiblings(a.children, b.children, { a, b, passage, isShifted: outer.isShifted });
  }

  private *compareTags(a: NormalFormNode, b: NormalFormNode): Iterable<Edit> {
    if (a.name !== b.name) {
      yield {
        kind: 'element',
        subject: toElementSubject(b),
        context: formatIdAndClasses(b),
        before: `<${a.name}>`,
        after: `<${b.name}>`,
      };
    }
    if (a.isClosed !== b.isClosed) {
      const endTag = (node: NormalFormNode): string | null => (node.isClosed ? `</${node.name}>` : null);
      yield { kind: 'markup', subject: toElementSubject(b), before: endTag(a), after: endTag(b) };
    }
    if (!this.areEqual(a.attributeText, b.attributeText)) yield* this.compareAttributes(a, b);
  }

  private *compareAttributes(a: NormalFormNode, b: NormalFormNode): Iterable<Edit> {
    const [old, now] = [parseAttributes(a), parseAttributes(b)];
    if (!old || !now) {
      yield { kind: 'markup', subject: toElementSubject(b), before: a.head, after: b.head };
      return;
    }
    for (const name of new Set([...old.keys(), ...now.keys()])) {
      const [before, after] = [old.get(name), now.get(name)];
      if (before !== undefined && after !== undefined && this.areEqual(before, after)) continue;
      // `content` and `value` mean nothing without the element's name, as in `<meta name="description">`.
      const field = ['content', 'value'].includes(name)
        ? (now.get('name') ?? now.get('property') ?? now.get('itemprop'))
        : undefined;
      const context = `${b.name}${field === undefined ? '' : `[name="${field}"]`}[${name}]`;
      const value = (text?: string): string | null => (text === undefined ? null : unescapePrinted(text));
      // A boolean attribute such as `hidden` says nothing of its element, so the context gains the id and classes.
      const isBoolean = [before, after].every((text) => !text || text === name);
      yield {
        kind: 'attribute',
        subject: { type: 'attribute', tag: b.name, attribute: name, ...(field !== undefined && { field }) },
        context: isBoolean ? context + formatIdAndClasses(b) : context,
        before: value(before),
        after: value(after),
      };
    }
    const listSharedNames = (attributes: Map<string, string>, other: Map<string, string>): string =>
      [...attributes.keys()].filter((name) => other.has(name)).join(' ');
    const [before, after] = [listSharedNames(old, now), listSharedNames(now, old)];
    if (before !== after)
      yield { kind: 'markup', subject: { type: 'attribute-order', tag: b.name }, context: b.name, before, after };
  }
}

function withoutSharedPadding(a: string, b: string): string[] {
  const padding = (text: string): string =>
    `${text.slice(0, text.length - text.trimStart().length)}|${text.slice(text.trimEnd().length)}`;
  return padding(a) === padding(b) ? [a.trim(), b.trim()] : [a, b];
}
