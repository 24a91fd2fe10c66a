import { diffSequences } from '../../../base/sequence-diff.js';
import { bothSides, type Pair } from '../../../base/sides.js';
import type { Edit } from '../../../compare/change.js';
import { fingerprint } from '../../../compare/locate-change.js';
import { findSwappedWords } from '../../../compare/removed-and-added-words.js';
import { unlessTooDeep } from './catch-stack-overflow.js';
import { collapseAroundKeyValues } from './collapse-around-key-values.js';

type JsonValue = string | number | boolean | null | JsonValue[] | { [key: string]: JsonValue };

const MAX_EDITS = 100;
const LONG_NUMBER = /[\d.]{17}|\d{16}|\de[+-]?\d{3}/i;
/** Most large files have such digits only in strings, and need not be rewritten. */
const LONG_NUMBER_AS_VALUE = /(?:^|[:,[])\s*-?(?:[\d.]{16}|[\d.]+e[+-]?\d{3})/i;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|(-?\d[\d.e+-]*)/gi;
/** Starts a string that holds a number with more digits than a double has. */
const LONG_NUMBER_MARKER = '\ufdd0';

function parse(text: string): { value: JsonValue } | undefined {
  const keepDigits = (all: string, number = ''): string =>
    LONG_NUMBER.test(number) ? `"${LONG_NUMBER_MARKER}${all}"` : all;
  try {
    return { value: JSON.parse(LONG_NUMBER_AS_VALUE.test(text) ? text.replace(STRING_OR_NUMBER, keepDigits) : text) };
  } catch {
    return undefined;
  }
}

const isObject = (value: JsonValue | undefined): value is { [key: string]: JsonValue } =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function formatJson(value: JsonValue): string {
  if (Array.isArray(value)) return `[${value.map(formatJson).join(', ')}]`;
  if (typeof value === 'string' && value.startsWith(LONG_NUMBER_MARKER)) return value.slice(1);
  if (!isObject(value)) return JSON.stringify(value);
  const entries = Object.keys(value)
    .sort()
    .map((key) => `${JSON.stringify(key)}: ${formatJson(value[key])}`);
  return `{${entries.join(', ')}}`;
}

/** Compares JSON by value, so spacing and key order do not count. Undefined if either text is not JSON. */
export function diffJson(texts: Pair<string>): Edit[] | undefined {
  const { before, after } = bothSides((side) => parse(texts[side]));
  const edits = before && after && unlessTooDeep(() => [...diffValues('$', before.value, after.value)]);
  return edits && collapseAroundKeyValues(edits, MAX_EDITS, 'Data');
}

function* diffValues(path: string, a: JsonValue | undefined, b: JsonValue | undefined): Iterable<Edit> {
  if (a === b || (Array.isArray(a) && JSON.stringify(a) === JSON.stringify(b))) return;
  if (isObject(a) && isObject(b)) {
    const getOwn = (object: typeof a, key: string): JsonValue | undefined =>
      Object.hasOwn(object, key) ? object[key] : undefined;
    for (const key of new Set([...Object.keys(a), ...Object.keys(b)]))
      yield* diffValues(
        path + (/^[\w-]+$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`),
        getOwn(a, key),
        getOwn(b, key),
      );
  } else if (Array.isArray(a) && Array.isArray(b)) {
    for (const { aStart, aEnd, bStart, bEnd } of diffSequences(a.map(formatJson), b.map(formatJson))) {
      for (let step = 0; step < Math.max(aEnd - aStart, bEnd - bStart); step++) {
        const [x, y] = [aStart + step, bStart + step];
        yield* diffValues(`${path}[${x < aEnd ? x : y}]`, x < aEnd ? a[x] : undefined, y < bEnd ? b[y] : undefined);
      }
    }
  } else {
    const [before, after] = [a, b].map((value) => (value === undefined ? null : formatJson(value)));
    const spot = { section: '', item: '', element: 'value', node: fingerprint(path), detail: fingerprint(path) };
    const context = path.replace(/\[\d+\]/g, '[]');
    yield {
      kind: 'data',
      subject: { type: 'json-value', path },
      context,
      before,
      after,
      spot,
      swapped: findSwappedWords(before ?? '', after ?? ''),
    };
  }
}
