// Patterns that mask what changed in a text, and keep what stands around it.

import type { ValueKind } from '../../noise/classify-values.js';
import { NO_VALUE } from '../detect-error-messages.js';
import { buildValuePattern } from '../writing/build-time-number-token-regex.js';
import { escapeChangedText, hasOnlySecrets, matchNameStart, withoutSecrets } from '../writing/escape-text-for-regex.js';
import { type ChangedValue, findChangedValues, joinWords } from './find-changed-values.js';

/** The markup around a text, as Ruby patterns. */
export interface TextContainer {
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
  escapeMarkup(text: string): string;
  /** What may stand for a space; by default, any white space. */
  space?: string;
}

export interface MaskingPattern {
  pattern: string;
  substitute: string;
  kinds: ValueKind[];
  /** The pattern has words that identify the value. */
  hasWords: boolean;
  hasOnlySecrets: boolean;
}

const MAX_PARTS = 12;
const MAX_PARTS_IN_PATTERN = 6;
const MAX_GAP_LENGTH = 60;
const MAX_CONTEXT_LENGTH = 60;
const MAX_PHRASE_LENGTH_IN_CODE = 200;
/** Two texts with less in common than this are masked as a whole. */
const MIN_STABLE_SHARE = 0.6;

/** Words that a page shows when its content is lost. A rule for free text must not hide them. */
const FAULT_WORDS = `error|exception|${NO_VALUE}`;

export const isProgram = ({ kind, values }: ChangedValue): boolean =>
  kind === 'text' && values.some((value) => value.length > MAX_PHRASE_LENGTH_IN_CODE || /[\n;{}]/.test(value));

/** Ways to mask the change from `before` to `after`, narrowest first. Each is one pattern or a few. */
export function buildMaskingPatterns(before: string, after: string, container: TextContainer): MaskingPattern[][] {
  const found = findChangedValues(before, after, container.isProse);
  const words = found.filter(({ kind }) => kind === 'text');
  const measureChangedText = (side: number): number => words.reduce((sum, { values }) => sum + values[side].length, 0);
  const whole: ChangedValue = { kind: 'text', start: 0, end: before.length, values: [before, after] };
  const isRewritten = [before, after].some(
    (text, side) => measureChangedText(side) > (1 - MIN_STABLE_SHARE) * text.length,
  );
  if (container.isProse && isRewritten)
    return [[buildMaskingPattern([whole], before, [0, before.length], 0, container)]];

  const parts = joinWords(
    found,
    before,
    (gap) => gap.length < MAX_GAP_LENGTH && (container.isProse || /^[\p{L} ]*$/u.test(gap)),
  );
  if (parts.length === 0 || parts.length > MAX_PARTS || (!container.isProse && parts.some(isProgram))) return [];
  const clusters = clusterNearbyValues(parts);
  const ways = [3, 1].map((wordCount) =>
    clusters.map((cluster, index) => {
      const room: [number, number] = [
        clusters[index - 1]?.at(-1)?.end ?? 0,
        clusters[index + 1]?.[0].start ?? before.length,
      ];
      return buildMaskingPattern(cluster, before, room, wordCount, container);
    }),
  );
  return ways.filter((patterns) => !patterns.some((pattern) => pattern.hasOnlySecrets));
}

/** Values that are close together share one pattern, as the short text between them could not identify either. */
function clusterNearbyValues(parts: ChangedValue[]): ChangedValue[][] {
  const clusters: ChangedValue[][] = [];
  for (const [index, part] of parts.entries()) {
    const last = clusters.at(-1);
    if (last && last.length < MAX_PARTS_IN_PATTERN && part.start - parts[index - 1].end <= MAX_GAP_LENGTH)
      last.push(part);
    else clusters.push([part]);
  }
  return clusters;
}

/** `room` is the range of the text, up to the neighbouring changes, from which the pattern may take words. */
function buildMaskingPattern(
  parts: ChangedValue[],
  text: string,
  room: [number, number],
  wordCount: number,
  container: TextContainer,
): MaskingPattern {
  const exactly = (stable: string): string => escapeChangedText(container.escapeMarkup(stable), container.space);
  const [start, end] = [parts[0].start, (parts.at(-1) as ChangedValue).end];
  const left = takeNearestWords(text.slice(room[0], start), wordCount, 'last');
  const right = takeNearestWords(text.slice(end, room[1]), wordCount, 'first');
  const startsName = !/[\w-]/.test(text[start - left.length - 1] ?? '');
  const lead =
    left.length === start
      ? container.opens + exactly(left.trimStart())
      : container.leadsIn + (startsName ? matchNameStart(left) : '') + exactly(left);
  const tail =
    end + right.length === text.length
      ? exactly(right.trimEnd()) + container.closes
      : exactly(right) + container.leadsOut;
  const gaps = parts.slice(1).map((part, index) => text.slice(parts[index].end, part.start));
  const kept = [lead, ...gaps.map(exactly)];
  return {
    pattern: `${parts.map((part, index) => `(${kept[index]})${matchAnyValue(part, container)}`).join('')}(?=${tail})`,
    substitute: parts.map(({ kind }, index) => `\\${index + 1}[${kind}]`).join(''),
    kinds: parts.map(({ kind }) => kind),
    hasOnlySecrets: hasOnlySecrets([left, ...gaps, right]),
    hasWords: /\p{L}{4}/u.test(withoutSecrets([left, ...gaps, right].join(' '))),
  };
}

/** The end of a text that is nearest to a value, up to a number of words. It splits no word and no mask. */
export function takeNearestWords(text: string, count: number, end: 'first' | 'last'): string {
  const near = end === 'last' ? text.slice(-4 * MAX_CONTEXT_LENGTH) : text.slice(0, 4 * MAX_CONTEXT_LENGTH);
  const pieces = near.match(/\[[a-z]+\]|[\p{L}\p{M}\d_]{1,40}|\s+|./gsu) ?? [];
  const taken: string[] = [];
  let [words, length] = [0, 0];
  for (const piece of end === 'last' ? pieces.reverse() : pieces) {
    // A number after the last word is kept too, as "Version 15" is not "Version 16".
    if ((words === count && !/^(?:\d+|[ \u00a0.])$/.test(piece)) || length >= MAX_CONTEXT_LENGTH) break;
    taken.push(piece);
    length += piece.length;
    if (/^\p{L}/u.test(piece)) words++;
  }
  while (words === count && /^[ \u00a0.]$/.test(taken.at(-1) ?? '')) taken.pop();
  return (end === 'last' ? taken.reverse() : taken).join('');
}

export function matchAnyValue({ kind, values }: ChangedValue, { isProse, stops, escapeMarkup }: TextContainer): string {
  if (kind !== 'text') return buildValuePattern(kind, values, isProse);
  const all = escapeMarkup(values.join(''));
  const absent = isProse
    ? []
    : [...`"'\`;,(){}<>=&`].filter((character) => !all.includes(character) && !stops.includes(character));
  const character = `[^${stops}${absent.join('')}${isProse ? '' : /\s/.test(all) ? '\\n' : '\\s'}]`;
  const guard = new RegExp(`\\b(?:${FAULT_WORDS})\\b`, 'i').test(values.join(' '))
    ? ''
    : `(?!\\b(?i:${FAULT_WORDS})\\b)`;
  // An empty text still counts as a change, unless one side was empty already.
  const isOptional = values.some((value) => value.trim() === '');
  const isPadded = values.some((value) => /^\s/.test(value));
  return `${isOptional || isPadded ? '' : '(?!\\s)'}(?:${guard}${character})${isOptional ? '*?' : '+?'}`;
}
