import { contentHash } from '../base/hash.js';
import { bothSides, type Pair, SIDES } from '../base/sides.js';
import { plural } from '../base/text-helpers.js';
import type { SliderScreenshots } from '../browser/slider-screenshot-types.js';
import { findSignificantErrors, renderingMode } from '../html/check-markup-errors-with-parse5.js';
import { isMarkupError } from '../html/error-and-whitespace-marks.js';
import { showRenderedContent } from '../html/inline-shadow-roots-and-field-values.js';
import { parse } from '../html/parse.js';
import { visibleLines } from '../html/visible-text.js';
import type { Pattern, Rules } from '../sanitize/rule-types.js';
import { selectRulesForPath } from '../sanitize/rules-for-path.js';
import { type Body, detectContentKind, parseMimeType } from '../site/decode-body.js';
import type { Edit } from './change.js';
import { PAGE } from './change-subject-types-and-labels.js';
import { findMarkupEdits, type TextEquality } from './diff-html-trees.js';
import { findMarkupErrorEdits } from './diff-markup-errors.js';
import { findSpacingEdits, hidesSpacing } from './diff-spaces-between-words.js';
import {
  appendMarkupNotes,
  applyPatches,
  findDoctypeEdits,
  type UnprintedEdit,
} from './doctype-edits-and-diff-patches.js';
import { findLineEdits } from './find-plain-text-edits.js';
import { NormalFormPair } from './lazy-before-and-after-trees.js';
import { diffLines, type LineDiff, withoutSpaces } from './line-diff.js';
import { collectChanges, type PageChanges } from './merge-edits-into-changes.js';
import {
  buildMarkedNormalForms,
  buildNormalForm,
  detectContentKinds,
  type NormalForm,
  type NormalFormOptions,
} from './sanitize-page-pair.js';
import { findHiddenTextEdits } from './text-hidden-by-unclosed-tag.js';

/** How pages are compared. Plain data, so that it can be sent to a worker thread. */
export interface Comparison {
  rules: Pair<Rules>;
  /** What is compared of the HTML: all markup, the visible text, or nothing (`look`). */
  mode: 'markup' | 'text' | 'look';
  ignoreWhitespace: boolean;
  /** The aspects that are compared besides the HTML. */
  also?: string[];
  /** Other hosts whose files count as assets, and patterns of files that do not count. */
  assets?: { hosts: string[]; exclude: Pattern[] };
  /** Headers to compare besides the usual ones, and headers to ignore. */
  headers?: { add: string[]; drop: string[] };
  /** Only where pages are drawn or rendered. */
  browser?: { viewports: string[]; waitFor: string[]; hide: string[] };
  /** The pages are those that scripts left, so the text includes that of shadow roots and fields. */
  isRendered?: boolean;
  /** From before paths to after paths. */
  pathMap?: { pattern: Pattern; substitute: string }[];
  /** From before paths to after paths, for the moved pages that the run has found. */
  moves?: Record<string, string>;
  /** Each side's base URL (undefined for a folder). Only set where pages may move. */
  bases?: Pair<string | undefined>;
}

export const readsHtml = ({ mode }: Pick<Comparison, 'mode'>): boolean => mode === 'markup' || mode === 'text';

export interface ComparePagesOptions extends Omit<NormalFormOptions, 'keepWordSpaces'> {
  /** Splits an edit of the markup into finer edits, or drops the edit by returning none. */
  refine?(edit: Edit): Edit[];
  /** Finds the edits of a page that is not HTML, such as JSON. On undefined, the page is diffed by line. */
  valueEdits?(texts: Pair<string>): Edit[] | undefined;
}

/** How two versions of a page differ. There is at least one change. */
export interface PageDifference extends PageChanges {
  diff: LineDiff;
  isHtml: boolean;
  /** The generated names in the after page that were read as the before page's. */
  renames?: Record<string, string>;
  shots?: SliderScreenshots[];
}

/** How two versions of a page differ, if they do. A pure function. */
export function comparePages(
  path: string,
  pages: Pair<Body>,
  comparison: Comparison,
  options: ComparePagesOptions = {},
): PageDifference | undefined {
  const kinds = detectContentKinds(pages);
  const kind = kinds.before;
  if (kind === 'binary' || kind !== kinds.after) return compareFiles(pages, kind === kinds.after);

  const isHtml = kind === 'html';
  const readsText = isHtml && comparison.mode === 'text';
  const rules = bothSides((side) => selectRulesForPath(comparison.rules[side], path));
  const pair = new NormalFormPair(
    buildMarkedNormalForms(pages, rules, kind, { ...options, keepWordSpaces: readsText }),
  );
  // The rules have run even so, because a rule that matches nowhere must be reported.
  if (isHtml && !readsHtml(comparison)) return undefined;
  const normalForms = bothSides((side) => pair.forms[side].text);
  const unprinted = isHtml ? findUnprintedEdits(pair, pages, rules, comparison) : [];
  if (normalForms.before === normalForms.after && unprinted.length === 0) return undefined;

  const dropIgnoredSpaces = comparison.ignoreWhitespace ? withoutSpaces : (text: string): string => text;
  // For a reader it is no change when the same words fall into other blocks.
  const toComparable = readsText
    ? (text: string): string => dropIgnoredSpaces(text.replaceAll('\n', ' '))
    : dropIgnoredSpaces;
  const areEqual: TextEquality = (a, b) => a === b || toComparable(a) === toComparable(b);
  const texts = readsText ? bothSides((side) => extractVisibleText(normalForms[side], comparison)) : normalForms;
  const areSame = areEqual(texts.before, texts.after);
  if (areSame && unprinted.length === 0) return undefined;

  const diff = diffLines(texts, comparison.ignoreWhitespace);
  const byValue = isHtml ? undefined : options.valueEdits?.(texts);
  const edits = areSame
    ? []
    : (byValue ?? (isHtml && !readsText ? findMarkupEdits(pair, areEqual) : findLineEdits(diff, areEqual)));
  const unrefined = options.refine && [...edits];
  let found = collectChanges(unrefined?.flatMap((edit) => options.refine?.(edit) ?? []) ?? edits, texts);
  const isAccountedFor = !!byValue || !!unrefined?.length;
  if (isAccountedFor && found.changes.length + unprinted.length === 0) return undefined;
  // A difference that belongs to no node, such as a line break that a rule left behind, is still a change.
  if (found.changes.length === 0 && !areSame && !isAccountedFor)
    found = collectChanges(
      findLineEdits(diff, () => false),
      texts,
    );
  if (unprinted.length === 0) return { diff, isHtml, ...found };

  const shown = bothSides((side) =>
    readsText ? appendMarkupNotes(texts[side], side, unprinted) : applyPatches(texts[side], side, unprinted),
  );
  const { changes, spots } = collectChanges(unprinted, shown);
  return {
    diff: diffLines(shown, comparison.ignoreWhitespace),
    isHtml,
    changes: [...changes, ...found.changes],
    spots: [...spots, ...found.spots],
    passages: found.passages,
  };
}

/** A selector leaves the doctype out with the rest of the page. */
const keepsDoctype = ({ selector, regions }: Rules): boolean => selector.length + regions.length === 0;

function findUnprintedEdits(
  pair: NormalFormPair,
  pages: Pair<Body>,
  rules: Pair<Rules>,
  comparison: Comparison,
): UnprintedEdit[] {
  const isHtml = bothSides((side) => parseMimeType(pages[side].type) !== 'application/xhtml+xml');
  const syntaxEdits = [
    ...findMarkupErrorEdits(pair, isHtml, comparison.mode === 'text'),
    ...(isHtml.before && isHtml.after ? findHiddenTextEdits(pair) : []),
  ];
  if (comparison.mode === 'text') return syntaxEdits;
  const hasDoctype = SIDES.every((side) => isHtml[side] && keepsDoctype(rules[side]));
  const spacing = comparison.ignoreWhitespace ? [] : findSpacingEdits(pair);
  return [
    ...(hasDoctype ? findDoctypeEdits(pair.forms) : []),
    ...syntaxEdits,
    ...(spacing.length > 0 && SIDES.some((side) => hidesSpacing(rules[side])) ? [] : spacing),
  ];
}

function extractVisibleText(normalForm: string, { isRendered }: Comparison): string {
  const root = parse(normalForm, 'xml');
  return visibleLines(isRendered ? showRenderedContent(root) : root)
    .map((line) => `${line}\n`)
    .join('');
}

/**
 * Compares two bodies byte for byte. A page that is now served as another kind of content has changed, whatever its
 * bytes.
 */
function compareFiles(pages: Pair<Body>, isSameKind: boolean): PageDifference | undefined {
  if (isSameKind && Buffer.compare(pages.before.body, pages.after.body) === 0) return undefined;
  const texts = bothSides((side) => {
    const { body, type } = pages[side];
    return `${isSameKind ? '' : `${parseMimeType(type)}, `}${plural(body.length, 'byte')}, SHA-256 ${contentHash(body)}…`;
  });
  return {
    diff: diffLines(texts, false),
    isHtml: false,
    ...collectChanges([{ kind: 'file', subject: PAGE, ...texts }], texts),
  };
}

/** What of one after page counts: its text after the rules with what that does not print, or a binary file's hash. */
export function readComparedText(path: string, page: Body, comparison: Comparison, options: NormalFormOptions): string {
  const kind = detectContentKind(page);
  if (kind === 'binary') return contentHash(page.body);
  const readsText = kind === 'html' && comparison.mode === 'text';
  const rules = selectRulesForPath(comparison.rules.after, path);
  const form = buildNormalForm(page, rules, kind, { ...options, keepWordSpaces: readsText });
  const text = readsText ? extractVisibleText(form.text, comparison) : form.text;
  const unprinted = kind === 'html' && !readsText ? describeUnprinted(form, rules, comparison) : '';
  return (comparison.ignoreWhitespace ? withoutSpaces(text) : text) + unprinted;
}

/** The rendering mode, the markup errors that a browser acts on, and which words have a space between them. */
function describeUnprinted(form: NormalForm, rules: Rules, { ignoreWhitespace }: Comparison): string {
  const errors = form.marks.flatMap(({ what }) => (isMarkupError(what) ? [what] : []));
  const ignoresSpacing = ignoreWhitespace || hidesSpacing(rules);
  const boundaries = ignoresSpacing ? [] : new NormalFormPair({ before: form, after: form }).wordBoundaries.after();
  return JSON.stringify([
    keepsDoctype(rules) && renderingMode(form.doctype),
    Array.from(findSignificantErrors(form.source, errors, false), ({ kind, name }) => `${kind} ${name}`),
    boundaries.map(({ left, right, space }) => !!space && !left.isElement && !right.isElement),
  ]);
}
