// Patterns that mask what changed in a text, and keep what stands around it.

import type { ValueKind } from '../../noise/classify-values.js';
import { NO_VALUE } from '../error-signs.js';
import { escapeChangedText } from '../writing/text-pattern.js';
import { buildValuePattern } from '../writing/value-pattern.js';
import { type ChangedPart, changedParts, joinWords } from './changed-parts.js';

/** The markup around a text, as Ruby patterns. */
export interface Holder {
  /** What stands right before the text, and right after it. */
  opens: string;
  closes: string;
  /** What must come before, and after, words from the middle of the text. */
  leadsIn: string;
  leadsOut: string;
  /** The characters that cannot be in the text, as in a character class. */
  stops: string;
  /** Prose may be masked as a whole. Code may not, as that would hide a whole program. */
  isProse: boolean;
  /** Escapes text as it stands in the markup that the rule sees. */
  spell(text: string): string;
  /** What may stand for a space; by default, any white space. */
  space?: string;
}

export interface ValuePattern {
  pattern: string;
  substitute: string;
  kinds: ValueKind[];
  /** The pattern has words that identify the value. */
  hasWords: boolean;
}

const MOST_PARTS = 12;
const MOST_PARTS_IN_PATTERN = 6;
const LONGEST_GAP = 60;
const LONGEST_CONTEXT = 60;
const LONGEST_PHRASE_IN_CODE = 200;
/** Two texts with less in common than this are masked as a whole. */
const LEAST_STEADY_SHARE = 0.6;

/** Words that a page shows when its content is lost. A rule for free text must not hide them. */
const FAULT = `error|exception|${NO_VALUE}`;

/** Ways to mask the change from `before` to `after`, narrowest first. Each is one pattern or a few. */
export function valuePatterns(before: string, after: string, holder: Holder): ValuePattern[][] {
  const found = changedParts(before, after);
  const words = found.filter(({ kind }) => kind === 'text');
  const lengthOf = (side: number): number => words.reduce((sum, { values }) => sum + values[side].length, 0);
  const whole: ChangedPart = { kind: 'text', start: 0, end: before.length, values: [before, after] };
  const isRewritten = [before, after].some((text, side) => lengthOf(side) > (1 - LEAST_STEADY_SHARE) * text.length);
  if (holder.isProse && isRewritten) return [[patternFor([whole], before, [0, before.length], 0, holder)]];

  const parts = joinWords(
    found,
    before,
    (gap) => gap.length < LONGEST_GAP && (holder.isProse || /^[\p{L} ]*$/u.test(gap)),
  );
  const isProgram = ({ kind, values }: ChangedPart): boolean =>
    kind === 'text' && values.some((value) => value.length > LONGEST_PHRASE_IN_CODE || /[\n;{}]/.test(value));
  if (parts.length === 0 || parts.length > MOST_PARTS || (!holder.isProse && parts.some(isProgram))) return [];
  const clusters = clustersOf(parts);
  return [3, 1].map((wordCount) =>
    clusters.map((cluster, index) => {
      const room: [number, number] = [
        clusters[index - 1]?.at(-1)?.end ?? 0,
        clusters[index + 1]?.[0].start ?? before.length,
      ];
      return patternFor(cluster, before, room, wordCount, holder);
    }),
  );
}

/** Values that are close together share one pattern, as the short text between them could not identify either. */
function clustersOf(parts: ChangedPart[]): ChangedPart[][] {
  const clusters: ChangedPart[][] = [];
  for (const [index, part] of parts.entries()) {
    const last = clusters.at(-1);
    if (last && last.length < MOST_PARTS_IN_PATTERN && part.start - parts[index - 1].end <= LONGEST_GAP)
      last.push(part);
    else clusters.push([part]);
  }
  return clusters;
}

/** `room` is the range of the text, up to the neighbouring changes, from which the pattern may take words. */
function patternFor(
  parts: ChangedPart[],
  text: string,
  room: [number, number],
  wordCount: number,
  holder: Holder,
): ValuePattern {
  const exactly = (steady: string): string => escapeChangedText(holder.spell(steady), holder.space);
  const [start, end] = [parts[0].start, (parts.at(-1) as ChangedPart).end];
  const left = nearestWords(text.slice(room[0], start), wordCount, 'last');
  const right = nearestWords(text.slice(end, room[1]), wordCount, 'first');
  const lead = left.length === start ? holder.opens + exactly(left.trimStart()) : holder.leadsIn + exactly(left);
  const tail =
    end + right.length === text.length ? exactly(right.trimEnd()) + holder.closes : exactly(right) + holder.leadsOut;
  const gaps = parts.slice(1).map((part, index) => text.slice(parts[index].end, part.start));
  const kept = [lead, ...gaps.map(exactly)];
  return {
    pattern: `${parts.map((part, index) => `(${kept[index]})${anyValue(part, holder)}`).join('')}(?=${tail})`,
    substitute: parts.map(({ kind }, index) => `\\${index + 1}[${kind}]`).join(''),
    kinds: parts.map(({ kind }) => kind),
    hasWords: /\p{L}{4}/u.test([left, ...gaps, right].join(' ')),
  };
}

/** The end of a text that is nearest to a value, up to a number of words. It splits no word and no mask. */
function nearestWords(text: string, count: number, end: 'first' | 'last'): string {
  const near = end === 'last' ? text.slice(-4 * LONGEST_CONTEXT) : text.slice(0, 4 * LONGEST_CONTEXT);
  const pieces = near.match(/\[[a-z]+\]|[\p{L}\p{M}\d_]{1,40}|\s+|./gsu) ?? [];
  const taken: string[] = [];
  let [words, length] = [0, 0];
  for (const piece of end === 'last' ? pieces.reverse() : pieces) {
    // A number after the last word is kept too, as "Version 15" is not "Version 16".
    if ((words === count && !/^(?:\d+|[ \u00a0.])$/.test(piece)) || length >= LONGEST_CONTEXT) break;
    taken.push(piece);
    length += piece.length;
    if (/^\p{L}/u.test(piece)) words++;
  }
  while (words === count && /^[ \u00a0.]$/.test(taken.at(-1) ?? '')) taken.pop();
  return (end === 'last' ? taken.reverse() : taken).join('');
}

function anyValue({ kind, values }: ChangedPart, { isProse, stops, spell }: Holder): string {
  if (kind !== 'text') return buildValuePattern(kind, values, isProse || values.some((value) => value.includes('.')));
  const all = spell(values.join(''));
  const absent = isProse ? [] : [...`"'\`;,(){}<>=&`].filter((sign) => !all.includes(sign) && !stops.includes(sign));
  const character = `[^${stops}${absent.join('')}${isProse ? '' : /\s/.test(all) ? '\\n' : '\\s'}]`;
  const guard = new RegExp(`\\b(?:${FAULT})\\b`, 'i').test(values.join(' ')) ? '' : `(?!\\b(?i:${FAULT})\\b)`;
  // An empty text still counts as a change, unless one side was empty already.
  const isOptional = values.some((value) => value.trim() === '');
  const isPadded = values.some((value) => /^\s/.test(value));
  return `${isOptional || isPadded ? '' : '(?!\\s)'}(?:${guard}${character})${isOptional ? '*?' : '+?'}`;
}
