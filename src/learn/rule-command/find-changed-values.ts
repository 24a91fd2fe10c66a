import { diffSequences } from '../../base/sequence-diff.js';
import { NUMBER, type ValueKind } from '../../noise/classify-values.js';
import { splitChangedText, splitNumberLists } from '../../noise/split-text-for-diffing.js';
import { classifyChanged } from './generalize-text-to-pattern.js';

const WORDS_AND_NUMBERS = new RegExp(String.raw`${NUMBER}|[\p{L}\p{M}]+|\s+|.`, 'gsu');

const splitCode = (text: string): string[] => splitNumberLists(splitChangedText(text));

/** A piece of a text that changed. `start` and `end` are positions in the text before. */
export interface ChangedValue {
  kind: ValueKind;
  start: number;
  end: number;
  values: [string, string];
}

/** The values in which two versions of a text differ, each whole: the date and not its day, the number and not a digit. */
export function findChangedValues(before: string, after: string, isProse: boolean): ChangedValue[] {
  const split = isProse ? splitChangedText : splitCode;
  const parts = diffFields(split(before), split(after), 0).flatMap(narrowChange);
  return joinWords(parts, before, (gap) => /^[ _-]*$/.test(gap));
}

/** The same for a file, where a short hash such as `1eu3f` is one value even if it keeps some of its characters. */
export function findChangedValuesInCode(before: string, after: string): ChangedValue[] {
  const parts = diffFields(splitCode(before), splitCode(after), 0).flatMap((part) => {
    if (part.kind !== 'text' && part.kind !== 'token') return [part];
    const word = trimSharedEnds(
      part,
      part.values.map((value) => value.match(/[\p{L}\d]+|./gsu) ?? []),
    );
    const [unit, otherUnit] = part.values.map((value) => /^[\d.]+([a-z]{1,4}|%)$/.exec(value)?.[1]);
    return unit && unit === otherUnit ? narrowChange(part) : [word];
  });
  return joinWords(parts, before, (gap) => /^[ _-]*$/.test(gap));
}

/** Joins neighbouring changes into one phrase if they touch, or if both are text and `mayJoin` accepts the gap. */
export function joinWords(parts: ChangedValue[], before: string, mayJoin: (gap: string) => boolean): ChangedValue[] {
  const joined: ChangedValue[] = [];
  for (const part of parts) {
    const last = joined.at(-1);
    const gap = before.slice(last?.end, part.start);
    if (last && (gap === '' || (last.kind === 'text' && part.kind === 'text' && mayJoin(gap)))) {
      const values = [0, 1].map((side) => last.values[side] + gap + part.values[side]) as [string, string];
      joined[joined.length - 1] = { kind: 'text', start: last.start, end: part.end, values };
    } else {
      joined.push(part);
    }
  }
  return joined;
}

function diffFields(old: string[], now: string[], offset: number): ChangedValue[] {
  const starts = [offset];
  for (const field of old) starts.push((starts.at(-1) as number) + field.length);
  return diffSequences(old, now).map(({ aStart, aEnd, bStart, bEnd }) => {
    const values: [string, string] = [old.slice(aStart, aEnd).join(''), now.slice(bStart, bEnd).join('')];
    return { kind: classifyChanged(values), start: starts[aStart], end: starts[aEnd], values };
  });
}

/** Narrows a change to the hash in a file name, or to the number beside a unit. */
function narrowChange(part: ChangedValue): ChangedValue[] {
  if (part.kind !== 'text' && part.kind !== 'token') return [part];
  const split = (pieces: RegExp): string[][] => part.values.map((value) => value.match(pieces) ?? []);
  const [old, now] = split(WORDS_AND_NUMBERS);
  const finest = diffFields(old, now, part.start);
  const inner = trimSharedEnds(part, split(/[A-Za-z\d]+|./gsu));
  if (inner.kind === 'token') return [inner];
  if (part.kind === 'token') return finest.every(({ kind }) => kind === 'number') ? finest : [part];
  const [oldNames, newNames] = split(/[\w-]+|./gsu);
  const names = diffFields(oldNames, newNames, part.start);
  return names.every(({ kind }) => kind === 'token') ? names : finest;
}

function trimSharedEnds({ start }: ChangedValue, [old, now]: string[][]): ChangedValue {
  const max = Math.min(old.length, now.length);
  let [head, tail] = [0, 0];
  while (head < max && old[head] === now[head]) head++;
  while (tail < max - head && old.at(-1 - tail) === now.at(-1 - tail)) tail++;
  const values = [old, now].map((pieces) => pieces.slice(head, pieces.length - tail).join('')) as [string, string];
  const from = start + old.slice(0, head).join('').length;
  return { kind: classifyChanged(values), start: from, end: from + values[0].length, values };
}
