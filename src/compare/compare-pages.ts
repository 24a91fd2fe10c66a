import { contentHash } from '../base/hash.js';
import { LIMITS } from '../base/limits.js';
import { bothSides, type Pair } from '../base/sides.js';
import { plural } from '../base/text.js';
import { parse } from '../html/parse.js';
import { visibleLines } from '../html/visible-text.js';
import type { Rules } from '../sanitize/rules.js';
import { rulesFor } from '../sanitize/scope.js';
import { type Body, mimeOf } from '../site/decode.js';
import { type Change, type Edit, toChange } from './change.js';
import { type FormOptions, formsOf, kindsOf } from './forms.js';
import { diffLines, type LineDiff, withoutSpaces } from './line-diff.js';
import { lineEdits } from './line-edits.js';
import { type Equality, markupEdits } from './markup-edits.js';

/** How pages are compared. Plain data, so that it can be sent to a worker thread. */
export interface Comparison {
  rules: Pair<Rules>;
  mode: 'markup' | 'text';
  ignoreWhitespace: boolean;
}

export interface PageDifference {
  diff: LineDiff;
  /** At least one. */
  changes: Change[];
  isHtml: boolean;
}

/** How two versions of a page differ, if they do. A pure function. */
export function comparePages(
  path: string,
  pages: Pair<Body>,
  comparison: Comparison,
  options: Omit<FormOptions, 'keepWordSpaces'> = {},
): PageDifference | undefined {
  const kinds = kindsOf(pages);
  const kind = kinds.before;
  if (kind === 'binary' || kind !== kinds.after) return compareFiles(pages, kind === kinds.after);

  const isHtml = kind === 'html';
  const readsText = isHtml && comparison.mode === 'text';
  const rules = bothSides((side) => rulesFor(comparison.rules[side], path));
  const forms = formsOf(pages, rules, kind, { ...options, keepWordSpaces: readsText });
  if (forms.before === forms.after) return undefined;

  const squeeze = comparison.ignoreWhitespace ? withoutSpaces : (text: string): string => text;
  // For a reader it is no change when the same words fall into other blocks.
  const comparable = readsText ? (text: string): string => squeeze(text.replaceAll('\n', ' ')) : squeeze;
  const same: Equality = (a, b) => a === b || comparable(a) === comparable(b);
  const texts = readsText ? bothSides((side) => textOfForm(forms[side])) : forms;
  if (same(texts.before, texts.after)) return undefined;

  const diff = diffLines(texts, comparison.ignoreWhitespace);
  const edits = isHtml && !readsText ? markupEdits(texts.before, texts.after, same) : lineEdits(diff, same);
  const changes = toChanges(edits, texts);
  // What no node accounts for, such as a line break that a rule left behind, is a change all the same.
  if (changes.length === 0)
    changes.push(
      ...toChanges(
        lineEdits(diff, () => false),
        texts,
      ),
    );
  return { diff, changes, isHtml };
}

function textOfForm(form: string): string {
  return visibleLines(parse(form, 'xml'))
    .map((line) => `${line}\n`)
    .join('');
}

function toChanges(edits: Iterable<Edit>, texts: Pair<string>): Change[] {
  const changes = new Map<string, Change>();
  for (const edit of edits) {
    if (changes.size >= LIMITS.changesPerPage) {
      const { before, after } = bothSides((side) => `page ${contentHash(texts[side])}`);
      return [...changes.values(), toChange({ kind: 'markup', where: 'the rest of the page', before, after })];
    }
    const change = toChange(edit);
    if (!changes.has(change.id)) changes.set(change.id, change);
  }
  return [...changes.values()];
}

/** By hash. A page that is now served as another kind of content has changed, whatever its bytes. */
function compareFiles(pages: Pair<Body>, isSameKind: boolean): PageDifference | undefined {
  if (isSameKind && Buffer.compare(pages.before.body, pages.after.body) === 0) return undefined;
  const texts = bothSides((side) => {
    const { body, type } = pages[side];
    return `${isSameKind ? '' : `${mimeOf(type)}, `}${plural(body.length, 'byte')}, SHA-256 ${contentHash(body)}…`;
  });
  return { diff: diffLines(texts, false), changes: [toChange({ kind: 'file', where: '', ...texts })], isHtml: false };
}
