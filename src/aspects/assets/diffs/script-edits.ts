import { walkDiff } from '../../../base/align.js';
import { contentHash } from '../../../base/hash.js';
import { differences, type Span } from '../../../base/sequence.js';
import { bothSides, type Pair } from '../../../base/sides.js';
import { clip, excerpt } from '../../../base/text.js';
import type { Edit } from '../../../compare/change.js';
import { fingerprint } from '../../../compare/spots.js';
import { PAGE } from '../../../compare/subject.js';
import { swappedWords } from '../../../compare/swapped-words.js';
import { unlessTooDeep } from './catch-stack-overflow.js';
import { asOneIfMany } from './collapse-edits.js';
import { jsonEdits } from './json-edits.js';
import { type Token, tokensOf } from './script-tokens.js';

/** Edits with no more tokens than this between them are one. */
const NEAR = 4;
const CONTEXT_TOKENS = 10;
const CONTEXT_LENGTH = 60;
const MOST_EDITS = 25;
const LARGE = 200_000;
/** Of both scripts together. Their trees and tokens take some 300 bytes for each. */
const MOST_SIGNS = 3_000_000;

/** By token. Undefined if either text is not JavaScript. */
export function scriptEdits(texts: Pair<string>, isModule: boolean): Edit[] | undefined {
  const ofData = texts.before.length > LARGE && dataEdits(texts);
  if (ofData) return ofData;
  if (texts.before.length + texts.after.length > MOST_SIGNS) return stretchEdits(texts);
  const { before: a, after: b } = bothSides((side) => unlessTooDeep(() => tokensOf(texts[side], isModule)));
  if (!a || !b) return undefined;
  const keysOf = (tokens: Token[]): string[] => tokens.map(({ key }) => key);
  const differing = differences(keysOf(a), keysOf(b));
  const { twins, mismatches } = pairBindings(a, b, differing);
  const spans = joined([...differing, ...mismatches].sort((x, y) => x.aStart - y.aStart || x.bStart - y.bStart));

  const oldName = ({ binding, text }: Token): string => (binding && twins.get(binding)?.text) ?? text;
  const edits = spans.map(({ aStart, aEnd, bStart, bEnd }): Edit => {
    const [old, now] = [a.slice(aStart, aEnd), b.slice(bStart, bEnd)];
    const lead = spelled(a.slice(Math.max(0, aStart - CONTEXT_TOKENS), aStart));
    const rest = spelled(a.slice(aEnd, aEnd + CONTEXT_TOKENS));
    const around = (text: string): string =>
      (excerpt(lead, lead.length - CONTEXT_LENGTH, lead.length) + text + clip(rest, CONTEXT_LENGTH)).trim();
    const [was, is] = [spelled(old), spelled(now, oldName)];
    const place = fingerprint(keysOf(a.slice(Math.max(0, aStart - 200), aStart)).join());
    const isValuesOnly =
      old.length === now.length &&
      old.every((token, at) => token.isValue || (token.key === now[at].key && token.text === oldName(now[at])));
    return {
      kind: 'script',
      subject: PAGE,
      before: around(was),
      // Another variable of the same name.
      after: around(is.trim() === was.trim() ? `${is}′` : is),
      spot: { section: '', item: '', element: 'script', node: place, detail: place },
      ...(isValuesOnly && { swapped: swappedWords(was, is) }),
    };
  });
  return asOneIfMany(edits, MOST_EDITS, 'A script');
}

/** A search index or the like is one call or assignment around megabytes of JSON, which is far quicker read as that. */
function dataEdits(texts: Pair<string>): Edit[] | undefined {
  const { before, after } = bothSides((side) => /^([\w$.\s=(]{1,100})([{[].*[}\]])([\s);]*)$/s.exec(texts[side]));
  const isSameCode = before && after && before[1] === after[1] && before[3] === after[3];
  return isSameCode ? jsonEdits({ before: before[2], after: after[2] }) : undefined;
}

/** For scripts that are too large to parse: all from their first difference to their last, as one edit. */
function stretchEdits({ before, after }: Pair<string>): Edit[] {
  if (before === after) return [];
  const most = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < most && before[head] === after[head]) head++;
  while (head + tail < most && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const stretches = [before, after].map((text) => text.slice(head, text.length - tail));
  const [old, now] = [before, after].map((text) => excerpt(text, head - CONTEXT_LENGTH, head + 2 * CONTEXT_LENGTH));
  const edit: Edit = {
    kind: 'script',
    subject: PAGE,
    context: contentHash(JSON.stringify(stretches)),
    before: old,
    after: now,
  };
  if (stretches.every(({ length }) => length <= CONTEXT_LENGTH)) return [edit];
  return [{ ...edit, summary: 'A large script changed in several places, the first of them', traits: ['rewritten'] }];
}

function spelled(tokens: Token[], nameOf = ({ text }: Token): string => text): string {
  return tokens.map((token) => (token.hasSpaceBefore ? ' ' : '') + nameOf(token)).join('');
}

/**
 * Names with a binding all look alike to the diff. So each binding must have one twin on the other side, and a use
 * that names another is an edit: `a - b` is not `b - a`. `twins` gives a before token for each after binding.
 */
function pairBindings(a: Token[], b: Token[], differing: Span[]): { twins: Map<object, Token>; mismatches: Span[] } {
  const twins = new Map<object, Token>();
  const taken = new Set<object>();
  const mismatches: Span[] = [];
  for (const onlyDeclarations of [true, false]) {
    walkDiff(differing, a.length, (x, y) => {
      const [old, now] = [a[x].binding, b[y].binding];
      if (!old || !now || (onlyDeclarations && !a[x].isDeclaration)) return;
      if (!twins.has(now) && !taken.has(old)) {
        twins.set(now, a[x]);
        taken.add(old);
      } else if (!onlyDeclarations && twins.get(now)?.binding !== old) {
        mismatches.push({ aStart: x, aEnd: x + 1, bStart: y, bEnd: y + 1 });
      }
    });
  }
  return { twins, mismatches };
}

function joined(spans: Span[]): Span[] {
  const all: Span[] = [];
  for (const span of spans) {
    const last = all.at(-1);
    if (last && span.aStart - last.aEnd <= NEAR) Object.assign(last, { aEnd: span.aEnd, bEnd: span.bEnd });
    else all.push({ ...span });
  }
  return all;
}
