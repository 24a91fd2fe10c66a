// Finds a change again in a stored page: its whole values, and the nodes that it is about.

import { isDeepStrictEqual } from 'node:util';
import { type ChildNode, Comment, Document, Element, isTag, type ParentNode, Text } from 'domhandler';
import { bothSides, type Pair, type SideName } from '../../base/sides.js';
import { type Change, type Edit, toChange, WHOLE_PAGE } from '../../compare/change.js';
import type { Comparison } from '../../compare/compare-pages.js';
import { describeNodeAsSelector, parseAttributes } from '../../compare/describe-edited-element.js';
import { findMarkupEdits, type TextEquality } from '../../compare/diff-html-trees.js';
import { findSpacingEdits } from '../../compare/diff-spaces-between-words.js';
import { NormalFormPair } from '../../compare/lazy-before-and-after-trees.js';
import { withoutSpaces } from '../../compare/line-diff.js';
import { buildMarkedNormalForms, detectContentKinds } from '../../compare/sanitize-page-pair.js';
import type { NormalFormNode } from '../../compare/sanitized-html-tree.js';
import { append, collapseSpace } from '../../html/dom-helpers.js';
import { unescapePrinted } from '../../html/escape.js';
import { parse } from '../../html/parse.js';
import { visibleLines } from '../../html/visible-text.js';
import { selectRulesForPath } from '../../sanitize/rules-for-path.js';
import type { Body } from '../../site/decode-body.js';
import { SelectorChooser } from './choose-selector.js';

export interface ChangeOccurrence {
  edit: Edit;
  /** The changed node as it was, or the run of added or removed ones. */
  nodes: ChildNode[];
  selectors: SelectorChooser;
}

/** More edits than this on one page would not improve the rule. */
const MAX_EDITS = 20;

/** Undefined if the page is not HTML. */
export function locateChange(
  change: Change,
  path: string,
  pages: Pair<Body>,
  comparison: Comparison,
): ChangeOccurrence[] | undefined {
  if (detectContentKinds(pages).before !== 'html') return undefined;
  const readsText = comparison.mode === 'text';
  const rules = bothSides((side) => selectRulesForPath(comparison.rules[side], path));
  const pair = new NormalFormPair(buildMarkedNormalForms(pages, rules, 'html', { keepWordSpaces: readsText }));
  const same: TextEquality = (a, b) =>
    a === b || (comparison.ignoreWhitespace && withoutSpaces(a) === withoutSpaces(b));
  const edits = [...(change.kind === 'spacing' ? findSpacingEdits(pair) : findMarkupEdits(pair, same))]
    .filter((edit) => (readsText ? isWithin(edit, change) : toChange(edit).id === change.id))
    .slice(0, MAX_EDITS);
  // The two sides put the words in other elements, and removing both would hide more than the value.
  if (['added', 'removed'].every((kind) => edits.some((edit) => edit.kind === kind))) return [];

  const nodes = new Map<NormalFormNode, ChildNode>();
  const trees = bothSides((side) => buildTree(pair.trees()[side].root, new Document([]), nodes));
  const selectors = {
    before: new SelectorChooser(trees.before, trees.after),
    after: new SelectorChooser(trees.after, trees.before),
  };
  return edits.flatMap((edit) => {
    const side = edit.kind === 'added' ? 'after' : 'before';
    return findEditedPieces(edit, pair, side).map((run) => ({
      edit,
      nodes: run.map((piece) => nodes.get(piece) as ChildNode),
      selectors: selectors[side],
    }));
  });
}

/** With `compare: text` a change is a line of words. Tells whether an edit of the markup is part of that line. */
function isWithin(edit: Edit, change: Change): boolean {
  const isRun = (edit.kind === 'added' || edit.kind === 'removed') && !isWrapper(edit);
  if (edit.kind !== 'text' && !isRun) return false;
  const words = bothSides((side) => {
    const value = edit[side] ?? '';
    return collapseSpace(isRun ? visibleLines(parse(`<div>${value}</div>`, 'xml')).join(' ') : value);
  });
  const isShown = (side: SideName): boolean => collapseSpace(change[side] ?? '').includes(words[side]);
  return words.before !== words.after && isShown('before') && isShown('after');
}

export const isWrapper = ({ subject }: Edit): boolean => subject.type === 'wrapper';

function buildTree<T extends ParentNode>(piece: NormalFormNode, into: T, nodes: Map<NormalFormNode, ChildNode>): T {
  for (const child of piece.children) {
    const attributes = child.isElement ? [...(parseAttributes(child) ?? [])] : [];
    const node = child.isElement
      ? new Element(child.name, Object.fromEntries(attributes.map(([name, value]) => [name, unescapePrinted(value)])))
      : child.name === '#text'
        ? new Text(unescapePrinted(child.source))
        : new Comment(child.source.replace(/^<!--|-->$/g, ''));
    append(into, node);
    nodes.set(child, node);
    if (isTag(node)) buildTree(child, node, nodes);
  }
  return into;
}

/** An edit has no reference to its node, so this looks for nodes with the edit's values at the edit's location. */
function findEditedPieces(edit: Edit, pair: NormalFormPair, side: SideName): NormalFormNode[][] {
  const pieces = pair.trees()[side].listNodes();
  const locator = pair.locators().before;
  if (edit.kind !== 'added' && edit.kind !== 'removed') {
    const { block: _, ...spot } = edit.spot ?? WHOLE_PAGE;
    const piece = pieces.find((piece) => fits(piece, edit) && isDeepStrictEqual(locator.locate(piece), spot));
    return piece ? [[piece]] : [];
  }
  const markup = edit[side] ?? '';
  const runs = pieces.flatMap((piece) => {
    if (!markup.startsWith(piece.isElement ? piece.head.slice(0, -1) : piece.source)) return [];
    const run = isWrapper(edit) ? [piece] : matchSiblingRun(piece, markup);
    return run &&
      (!isWrapper(edit) ||
        markup.startsWith(
          piece.head + (piece.children[0]?.isElement ? piece.children[0].head : (piece.children[0]?.source ?? '')),
        ))
      ? [run]
      : [];
  });
  const inPlace = runs.filter(
    ([{ parent }]) =>
      parent && ('selector' in edit.subject ? edit.subject.selector : '') === describeNodeAsSelector(parent),
  );
  const likely = inPlace.length > 0 ? inPlace : runs;
  const unpaired =
    side === 'after' && likely.length > 1 ? likely.filter(([first]) => !pair.findCounterpart(first)) : [];
  return (unpaired.length > 0 ? unpaired : likely).slice(0, MAX_EDITS);
}

function fits(piece: NormalFormNode, { kind, subject, before }: Edit): boolean {
  if (kind === 'spacing') return true;
  if (kind === 'text') return piece.name === '#text' && unescapePrinted(piece.source).trim() === before?.trim();
  if (kind === 'comment') return piece.source === before;
  if (!piece.isElement) return false;
  if (kind === 'element') return `<${piece.name}>` === before;
  if (subject.type !== 'attribute') return true;
  const value = parseAttributes(piece)?.get(subject.attribute);
  return (value === undefined ? null : unescapePrinted(value)) === before;
}

function matchSiblingRun(first: NormalFormNode, markup: string): NormalFormNode[] | undefined {
  const siblings = first.parent?.children ?? [];
  const run: NormalFormNode[] = [];
  for (let index = siblings.indexOf(first), done = 0; done < markup.length; index++) {
    const compact = siblings[index]?.compact;
    if (!compact || !markup.startsWith(compact, done)) return undefined;
    run.push(siblings[index]);
    done += compact.length;
  }
  return run;
}
