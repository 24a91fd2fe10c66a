// Renders the Text, Structure and whole-page views of a changed page.

import { type AnyNode, isTag } from 'domhandler';
import { bothSides, type Pair } from '../base/sides.js';
import type { Change } from '../compare/change.js';
import { type Comparison, comparePages } from '../compare/compare-pages.js';
import { buildNormalForms } from '../compare/sanitize-page-pair.js';
import { buildUniqueSelector } from '../html/build-selector.js';
import { rootOf } from '../html/dom-helpers.js';
import { showRenderedContent } from '../html/inline-shadow-roots-and-field-values.js';
import { parse } from '../html/parse.js';
import { select } from '../html/select.js';
import { selectRulesForPath } from '../sanitize/rules-for-path.js';
import type { Body } from '../site/decode-body.js';
import { STRUCTURE_DEFAULTS } from '../views/build-trees-for-structure-diff.js';
import { type LocatedDifference, locateDifferences } from '../views/structure-diff.js';
import { DEFAULT_MARKS, markChangedWords } from '../views/text-diff.js';
import type { HighlightedText } from './highlight-words.js';
import { markValues, type ReportPageHeader, renderDiff, renderView } from './page-diff-html.js';
import { renderTemplate } from './render-templates.js';
import { buildReadableTree } from './simplify-html-for-text-view.js';

/** These views are rendered only on request or for an export, which keeps a plain `diff` quick. */
export const EXTRA_VIEWS = ['whole', 'text', 'structure'] as const;

export type ExtraView = (typeof EXTRA_VIEWS)[number];

const MAX_DIFFERENCES = 300;

/** Undefined if the page has no such view. */
export function renderExtraView(
  view: ExtraView,
  path: string,
  pages: Pair<Body>,
  comparison: Comparison,
  frame: ReportPageHeader,
  changes?: Change[],
): string | undefined {
  if (view === 'whole') {
    const difference = comparePages(path, pages, comparison);
    return difference && renderDiff(path, { ...difference, changes: changes ?? difference.changes }, frame, true);
  }
  const rules = bothSides((side) => selectRulesForPath(comparison.rules[side], path));
  const forms = buildNormalForms(pages, rules, 'html', { keepWordSpaces: view === 'text' });
  const { before, after } = bothSides((side) => parse(forms[side], 'xml'));
  if (view === 'text') {
    const trees = [before, after].map((root) =>
      buildReadableTree(comparison.isRendered ? showRenderedContent(root) : root),
    );
    const html = markChangedWords(trees[0], trees[1], DEFAULT_MARKS, '\n');
    return renderView(
      view,
      path,
      true,
      frame,
      renderTemplate('text-view', { html, hasMarks: /<(?:ins|del)>/.test(html) }),
    );
  }
  const found = locateDifferences(before, after, {
    ...STRUCTURE_DEFAULTS,
    ignoreComments: false,
    ignoreAttrOrder: false,
  });
  const rows = toStructureRows(found.slice(0, MAX_DIFFERENCES));
  return renderView(
    view,
    path,
    true,
    frame,
    renderTemplate('structure-view', { rows, more: found.length - rows.length }),
  );
}

interface StructureRow extends Pair<HighlightedText | null> {
  kind: string;
  xpath: string;
  selector: string | false | null | undefined;
}

function toStructureRows(found: LocatedDifference[]): StructureRow[] {
  const matchCounts = new Map<AnyNode, Map<string, number>>();
  return found.map(({ kind, xpath, before, after, node }) => {
    const root = rootOf(node);
    const known = matchCounts.get(root) ?? new Map<string, number>();
    matchCounts.set(root, known);
    const countMatches = (step: string): number =>
      known.get(step) ?? (known.set(step, select(root, step).length).get(step) as number);
    const element = isTag(node) ? node : node.parent;
    const selector = element && isTag(element) && buildUniqueSelector(element, countMatches);
    return { kind: kind.replaceAll('-', ' '), xpath, ...markValues(before, after), selector };
  });
}
