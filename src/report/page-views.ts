import { type AnyNode, isTag } from 'domhandler';
import { bothSides, type Pair } from '../base/sides.js';
import type { Change } from '../compare/change.js';
import { type Comparison, comparePages } from '../compare/compare-pages.js';
import { formsOf } from '../compare/forms.js';
import { rootOf } from '../html/nodes.js';
import { parse } from '../html/parse.js';
import { select } from '../html/select.js';
import { uniqueSelectorFor } from '../html/selector-for.js';
import { rulesFor } from '../sanitize/scope.js';
import type { Body } from '../site/decode.js';
import { type LocatedDifference, locateDifferences } from '../views/structure-diff.js';
import { STRUCTURE_DEFAULTS } from '../views/structure-tree.js';
import { DEFAULT_MARKS, markTrees } from '../views/text-diff.js';
import { type Frame, markValues, renderDiff, renderView } from './page-files.js';
import { readableTree } from './readable-tree.js';
import { render } from './templates.js';

/** The views that are made only on request or for an export, so that a plain diff does not pay for them. */
export const EXTRA_VIEWS = ['whole', 'text', 'structure'] as const;

export type ExtraView = (typeof EXTRA_VIEWS)[number];

const MOST_DIFFERENCES = 300;

/** Undefined if the page has no such view. */
export function renderExtraView(
  view: ExtraView,
  path: string,
  pages: Pair<Body>,
  comparison: Comparison,
  frame: Frame,
  changes?: Change[],
): string | undefined {
  if (view === 'whole') {
    const difference = comparePages(path, pages, comparison);
    return difference && renderDiff(path, { ...difference, changes: changes ?? difference.changes }, frame, true);
  }
  const rules = bothSides((side) => rulesFor(comparison.rules[side], path));
  const forms = formsOf(pages, rules, 'html', { keepWordSpaces: view === 'text' });
  const { before, after } = bothSides((side) => parse(forms[side], 'xml'));
  if (view === 'text') {
    const html = markTrees(readableTree(before), readableTree(after), DEFAULT_MARKS, '\n');
    return renderView(view, path, true, frame, render('text-view', { html, hasMarks: /<(?:ins|del)>/.test(html) }));
  }
  const found = locateDifferences(before, after, {
    ...STRUCTURE_DEFAULTS,
    ignoreComments: false,
    ignoreAttrOrder: false,
  });
  const rows = toRows(found.slice(0, MOST_DIFFERENCES));
  return renderView(view, path, true, frame, render('structure-view', { rows, more: found.length - rows.length }));
}

function toRows(found: LocatedDifference[]): object[] {
  const counts = new Map<AnyNode, Map<string, number>>();
  return found.map(({ kind, xpath, before, after, node }) => {
    const root = rootOf(node);
    const known = counts.get(root) ?? new Map<string, number>();
    counts.set(root, known);
    const count = (step: string): number =>
      known.get(step) ?? (known.set(step, select(root, step).length).get(step) as number);
    const element = isTag(node) ? node : node.parent;
    const selector = element && isTag(element) && uniqueSelectorFor(element, count);
    return { kind: kind.replaceAll('-', ' '), xpath, ...markValues(before, after), selector };
  });
}
