import { countLeading } from '../../../base/binary-search.js';
import { contentHash } from '../../../base/hash.js';
import { type DiffSpan, diffSequences } from '../../../base/sequence-diff.js';
import { bothSides, type Pair } from '../../../base/sides.js';
import { clip, excerpt } from '../../../base/text-helpers.js';
import type { Edit } from '../../../compare/change.js';
import { PAGE } from '../../../compare/change-subject-types-and-labels.js';
import { fingerprint } from '../../../compare/locate-change.js';
import { findSwappedWords } from '../../../compare/removed-and-added-words.js';
import { unlessTooDeep } from './catch-stack-overflow.js';
import { collapseAroundKeyValues } from './collapse-around-key-values.js';
import { diffJson } from './diff-json.js';
import { type BindingPairs, BY_FIXED_NAMES, BY_POSITION, pairBindings } from './pair-minified-variables.js';
import { isSameProgram } from './scripts-equal-up-to-renaming.js';
import { type ScriptToken, tokenizeScript } from './tokenize-script.js';

/** Edits with no more tokens than this between them are one. */
const MAX_TOKEN_GAP = 4;
const CONTEXT_TOKENS = 10;
const CONTEXT_LENGTH = 60;
const MAX_EDITS = 25;
const LARGE_SCRIPT_LENGTH = 200_000;
/** For both scripts together. Syntax trees and tokens take about 300 bytes for each character. */
export const MAX_CHARACTERS = 3_000_000;

/** Compares two scripts token by token. Undefined if either text is not JavaScript. */
export function diffScripts(texts: Pair<string>, isModule: boolean): Edit[] | undefined {
  const dataOnlyEdits = texts.before.length > LARGE_SCRIPT_LENGTH && diffWrappedJson(texts);
  // Equal JSON proves nothing about a script, where the order of keys counts.
  if (dataOnlyEdits && dataOnlyEdits.length > 0) return dataOnlyEdits;
  if (texts.before.length + texts.after.length > MAX_CHARACTERS) return diffUnparsed(texts);
  const { before: a, after: b } = bothSides((side) => unlessTooDeep(() => tokenizeScript(texts[side], isModule)));
  if (!a || !b) return undefined;
  if (isSameProgram(a, b)) return [];
  const differing = diffSequences(keysOf(a), keysOf(b));
  const byPosition = pairBindings(a, b, differing, BY_POSITION);
  const spans = mergeNearbySpans(
    [...differing, ...byPosition.mismatches].sort((x, y) => x.aStart - y.aStart || x.bStart - y.bStart),
  );
  // What only fixed names reveal is listed apart, because merging it into the other edits would change their ids.
  const byName = pairBindings(a, b, differing, BY_FIXED_NAMES);
  const isShown = ({ aStart }: DiffSpan): boolean =>
    aStart < spans[countLeading(spans.length, (index) => spans[index].aStart <= aStart) - 1]?.aEnd;
  const furtherSpans = mergeNearbySpans(byName.mismatches.filter((span) => !isShown(span)));
  return [...describeSpans(a, b, spans, byPosition), ...describeSpans(a, b, furtherSpans, byName)];
}

const keysOf = (tokens: ScriptToken[]): string[] => tokens.map(({ key }) => key);

/** Words each span as an edit, in the names of the before side. */
function describeSpans(a: ScriptToken[], b: ScriptToken[], spans: DiffSpan[], { counterparts }: BindingPairs): Edit[] {
  const oldName = ({ binding, exposure, text }: ScriptToken): string =>
    (binding && !exposure ? counterparts.get(binding)?.text : undefined) ?? text;
  const edits = spans.map(({ aStart, aEnd, bStart, bEnd }): Edit => {
    const [old, now] = [a.slice(aStart, aEnd), b.slice(bStart, bEnd)];
    const lead = printTokens(a.slice(Math.max(0, aStart - CONTEXT_TOKENS), aStart));
    const rest = printTokens(a.slice(aEnd, aEnd + CONTEXT_TOKENS));
    const withContext = (text: string): string =>
      (excerpt(lead, lead.length - CONTEXT_LENGTH, lead.length) + text + clip(rest, CONTEXT_LENGTH)).trim();
    const [was, is] = [printTokens(old), printTokens(now, oldName)];
    const place = fingerprint(keysOf(a.slice(Math.max(0, aStart - 200), aStart)).join());
    const isValuesOnly =
      old.length === now.length &&
      old.every((token, at) => token.isValue || (token.key === now[at].key && token.text === oldName(now[at])));
    return {
      kind: 'script',
      subject: PAGE,
      before: withContext(was),
      // The prime marks a different variable that has the same name.
      after: withContext(is.trim() === was.trim() ? `${is}′` : is),
      spot: { section: '', item: '', element: 'script', node: place, detail: place },
      ...(isValuesOnly && { swapped: findSwappedWords(was, is) }),
    };
  });
  return collapseAroundKeyValues(edits, MAX_EDITS, 'A script');
}

/** A search index is often one call or assignment around megabytes of JSON, which is far quicker to diff as JSON. */
function diffWrappedJson(texts: Pair<string>): Edit[] | undefined {
  const { before, after } = bothSides((side) => /^([\w$.\s=(]{1,100})([{[].*[}\]])([\s);]*)$/s.exec(texts[side]));
  const isSameCode = before && after && before[1] === after[1] && before[3] === after[3];
  return isSameCode ? diffJson({ before: before[2], after: after[2] }) : undefined;
}

/** For scripts that are too large to parse: all from their first difference to their last, as one edit. */
function diffUnparsed({ before, after }: Pair<string>): Edit[] {
  if (before === after) return [];
  const shorterLength = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorterLength && before[head] === after[head]) head++;
  while (head + tail < shorterLength && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const differingParts = [before, after].map((text) => text.slice(head, text.length - tail));
  const [old, now] = [before, after].map((text) => excerpt(text, head - CONTEXT_LENGTH, head + 2 * CONTEXT_LENGTH));
  const edit: Edit = {
    kind: 'script',
    subject: PAGE,
    context: contentHash(JSON.stringify(differingParts)),
    before: old,
    after: now,
  };
  if (differingParts.every(({ length }) => length <= CONTEXT_LENGTH)) return [edit];
  return [{ ...edit, summary: 'A large script changed in several places, the first of them', traits: ['rewritten'] }];
}

function printTokens(tokens: ScriptToken[], nameOf = ({ text }: ScriptToken): string => text): string {
  return tokens.map((token) => (token.hasSpaceBefore ? ' ' : '') + nameOf(token)).join('');
}

function mergeNearbySpans(spans: DiffSpan[]): DiffSpan[] {
  const all: DiffSpan[] = [];
  for (const span of spans) {
    const last = all.at(-1);
    if (last && span.aStart - last.aEnd <= MAX_TOKEN_GAP) Object.assign(last, { aEnd: span.aEnd, bEnd: span.bEnd });
    else all.push({ ...span });
  }
  return all;
}
