import { contentHash } from '../base/hash.js';
import { bothSides, type Pair, SIDES } from '../base/sides.js';
import { plural } from '../base/text.js';
import type { Shot } from '../browser/page-capture.js';
import { parse } from '../html/parse.js';
import { visibleLines } from '../html/visible-text.js';
import type { Pattern, Rules } from '../sanitize/rules.js';
import { rulesFor } from '../sanitize/scope.js';
import { type Body, mimeOf } from '../site/decode.js';
import type { Edit } from './change.js';
import { collectChanges, type PageChanges } from './collect-changes.js';
import { flawEdits } from './flaw-edits.js';
import { type FormOptions, kindsOf, markedFormsOf } from './forms.js';
import { diffLines, type LineDiff, withoutSpaces } from './line-diff.js';
import { lineEdits } from './line-edits.js';
import { type Equality, markupEdits } from './markup-edits.js';
import { OutlinedPair } from './outlined-pair.js';
import { hidesSpacing, spacingEdits } from './spacing-edits.js';
import { PAGE } from './subject.js';
import { swallowedWordEdits } from './swallowed-words.js';
import { doctypeEdits, patched, type UnprintedEdit, withNotes } from './unprinted.js';

/** How pages are compared. Plain data, so that it can be sent to a worker thread. */
export interface Comparison {
  rules: Pair<Rules>;
  /** How the HTML is read. With `look` it is not. */
  mode: 'markup' | 'text' | 'look';
  ignoreWhitespace: boolean;
  /** What counts besides the HTML. */
  also?: string[];
  /** Which files count as assets besides a side's own, and which do not. */
  assets?: { hosts: string[]; exclude: Pattern[] };
  /** The names of headers that count besides the usual ones, and of those that do not. */
  headers?: { add: string[]; drop: string[] };
  /** Only where pages are drawn or rendered. */
  browser?: { viewports: string[]; waitFor: string[]; hide: string[] };
  /** From before paths to after paths. */
  pathMap?: { pattern: Pattern; substitute: string }[];
  /** The same for the moves that the run has found. */
  moves?: Record<string, string>;
  /** Where pages may move: the sides' URLs, unless they are folders. */
  bases?: Pair<string | undefined>;
}

export const readsHtml = ({ mode }: Pick<Comparison, 'mode'>): boolean => mode === 'markup' || mode === 'text';

export interface ComparePagesOptions extends Omit<FormOptions, 'keepWordSpaces'> {
  /** Turns an edit of the markup into closer ones, or into none. */
  refine?(edit: Edit): Edit[];
  /** The edits of a page that is no HTML, if there is a better way to find them than by line. */
  valueEdits?(texts: Pair<string>): Edit[] | undefined;
}

/** It has at least one change. */
export interface PageDifference extends PageChanges {
  diff: LineDiff;
  isHtml: boolean;
  /** The generated names in the after page that were read as the before page's. */
  renames?: Record<string, string>;
  shots?: Shot[];
}

/** How two versions of a page differ, if they do. A pure function. */
export function comparePages(
  path: string,
  pages: Pair<Body>,
  comparison: Comparison,
  options: ComparePagesOptions = {},
): PageDifference | undefined {
  const kinds = kindsOf(pages);
  const kind = kinds.before;
  if (kind === 'binary' || kind !== kinds.after) return compareFiles(pages, kind === kinds.after);

  const isHtml = kind === 'html';
  const readsText = isHtml && comparison.mode === 'text';
  const rules = bothSides((side) => rulesFor(comparison.rules[side], path));
  const pair = new OutlinedPair(markedFormsOf(pages, rules, kind, { ...options, keepWordSpaces: readsText }));
  // The rules have run all the same, as one that matches nowhere must be told of.
  if (isHtml && !readsHtml(comparison)) return undefined;
  const forms = bothSides((side) => pair.forms[side].text);
  const unprinted = isHtml ? unprintedEdits(pair, pages, rules, comparison) : [];
  if (forms.before === forms.after && unprinted.length === 0) return undefined;

  const squeeze = comparison.ignoreWhitespace ? withoutSpaces : (text: string): string => text;
  // For a reader it is no change when the same words fall into other blocks.
  const comparable = readsText ? (text: string): string => squeeze(text.replaceAll('\n', ' ')) : squeeze;
  const same: Equality = (a, b) => a === b || comparable(a) === comparable(b);
  const texts = readsText ? bothSides((side) => textOfForm(forms[side])) : forms;
  const areSame = same(texts.before, texts.after);
  if (areSame && unprinted.length === 0) return undefined;

  const diff = diffLines(texts, comparison.ignoreWhitespace);
  const byValue = isHtml ? undefined : options.valueEdits?.(texts);
  const edits = areSame ? [] : (byValue ?? (isHtml && !readsText ? markupEdits(pair, same) : lineEdits(diff, same)));
  const coarse = options.refine && [...edits];
  let found = collectChanges(coarse?.flatMap((edit) => options.refine?.(edit) ?? []) ?? edits, texts);
  const isAccountedFor = !!byValue || !!coarse?.length;
  if (isAccountedFor && found.changes.length + unprinted.length === 0) return undefined;
  // What no node accounts for, such as a line break that a rule left behind, is a change all the same.
  if (found.changes.length === 0 && !areSame && !isAccountedFor)
    found = collectChanges(
      lineEdits(diff, () => false),
      texts,
    );
  if (unprinted.length === 0) return { diff, isHtml, ...found };

  const shown = bothSides((side) =>
    readsText ? withNotes(texts[side], side, unprinted) : patched(texts[side], side, unprinted),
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

function unprintedEdits(
  pair: OutlinedPair,
  pages: Pair<Body>,
  rules: Pair<Rules>,
  comparison: Comparison,
): UnprintedEdit[] {
  const isHtml = bothSides((side) => mimeOf(pages[side].type) !== 'application/xhtml+xml');
  const flaws = [
    ...flawEdits(pair, isHtml, comparison.mode === 'text'),
    ...(isHtml.before && isHtml.after ? swallowedWordEdits(pair) : []),
  ];
  if (comparison.mode === 'text') return flaws;
  // A selector leaves the doctype out with the rest of the page.
  const hasDoctype = SIDES.every(
    (side) => isHtml[side] && rules[side].selector.length + rules[side].regions.length === 0,
  );
  const spacing = comparison.ignoreWhitespace ? [] : spacingEdits(pair);
  return [
    ...(hasDoctype ? doctypeEdits(pair.forms) : []),
    ...flaws,
    ...(spacing.length > 0 && SIDES.some((side) => hidesSpacing(rules[side])) ? [] : spacing),
  ];
}

function textOfForm(form: string): string {
  return visibleLines(parse(form, 'xml'))
    .map((line) => `${line}\n`)
    .join('');
}

/** By hash. A page that is now served as another kind of content has changed, whatever its bytes. */
function compareFiles(pages: Pair<Body>, isSameKind: boolean): PageDifference | undefined {
  if (isSameKind && Buffer.compare(pages.before.body, pages.after.body) === 0) return undefined;
  const texts = bothSides((side) => {
    const { body, type } = pages[side];
    return `${isSameKind ? '' : `${mimeOf(type)}, `}${plural(body.length, 'byte')}, SHA-256 ${contentHash(body)}…`;
  });
  return {
    diff: diffLines(texts, false),
    isHtml: false,
    ...collectChanges([{ kind: 'file', subject: PAGE, ...texts }], texts),
  };
}
