// The building blocks of the schemas. They take values as real files write them: `'30'` for 30, `yes` for true, one
// item for a list, and a key with no value for a key left out.

import { closest, distance } from 'fastest-levenshtein';
import * as z from 'zod';
import { SiteDiffError } from '../base/errors.js';
import { findSelectorProblem } from '../html/select.js';
import { compilePattern } from '../sanitize/match-and-substitute-patterns.js';
import type { Pattern } from '../sanitize/rule-types.js';
import { anyOf, caseInsensitive, oneOrMany, toJsonSchema, withJsonSchema } from './zod-to-json-schema.js';

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A hint for an unknown word: the nearest known one, or else the whole list. */
export function suggest(word: string, known: readonly string[]): string {
  const nearest = known.find((name) => word.length > 3 && name.startsWith(word)) ?? closest(word.toLowerCase(), known);
  const isNear = nearest.startsWith(word) || distance(word.toLowerCase(), nearest) <= Math.max(2, word.length / 2);
  return isNear ? `did you mean "${nearest}"?` : `expected one of ${known.join(', ')}`;
}

const expecting =
  (what: string) =>
  (issue: { input?: unknown }): string =>
    issue.input === undefined ? 'is missing' : `must be ${what}`;

export const text = withJsonSchema(
  z.preprocess(
    (value) => (typeof value === 'number' || typeof value === 'boolean' ? String(value) : value),
    z.string({ error: expecting('text') }),
  ),
  () => ({ type: ['string', 'number', 'boolean'] }),
);

export function toBoolean(value: unknown): unknown {
  if (/^(?:true|yes|on|1)$/i.test(String(value))) return true;
  return /^(?:false|no|off|0)$/i.test(String(value)) ? false : value;
}

export const flag = withJsonSchema(z.preprocess(toBoolean, z.boolean({ error: expecting('true or false') })), () =>
  anyOf(
    { type: 'boolean' },
    { type: 'integer', minimum: 0, maximum: 1 },
    { type: 'string', pattern: caseInsensitive('^(?:true|yes|on|1|false|no|off|0)$') },
  ),
);

export function number(minimum: number, kind: 'whole number' | 'number' = 'whole number'): z.ZodType<number> {
  const error = `must be a ${kind}, ${minimum} or more`;
  const checked = z
    .number({ error })
    .refine((value) => value >= minimum && (kind === 'number' || Number.isInteger(value)), { error });
  const schema = z.preprocess(
    (value) => (typeof value === 'string' && value.trim() ? Number(value.replaceAll('_', '')) : value),
    checked,
  );
  return withJsonSchema(schema, () =>
    anyOf(
      { type: kind === 'number' ? 'number' : 'integer', minimum },
      { type: 'string', pattern: '^ *[-+]?[0-9_.]+(?:[eE][-+]?[0-9]+)? *$' },
    ),
  );
}

export function oneOf<const T extends string>(names: readonly T[]): z.ZodType<T> {
  const error = ({ input }: { input?: unknown }): string =>
    input === undefined ? 'is missing' : `"${input}" is not known; ${suggest(String(input), names)}`;
  return z.enum(names, { error });
}

export function list<T>(item: z.ZodType<T>): z.ZodType<T[]> {
  const schema = z.preprocess((value) => [value].flat().filter((entry) => entry !== null), z.array(item));
  return withJsonSchema(schema, () => oneOrMany(toJsonSchema(item)));
}

/** Drops keys with no value, and the colon of a key that Ruby wrote as a symbol. */
export function normalizeKeys(value: unknown): unknown {
  if (!isRecord(value)) return value;
  const entries = Object.entries(value).filter(([, entry]) => entry !== null && entry !== undefined);
  return Object.fromEntries(entries.map(([key, entry]) => [key.replace(/^:/, ''), entry]));
}

export function section<Shape extends z.ZodRawShape>(shape: Shape): z.ZodType<z.output<z.ZodObject<Shape>>> {
  const error = (issue: z.core.$ZodRawIssue): string =>
    issue.code === 'unrecognized_keys'
      ? `unknown key "${issue.keys[0]}"; ${suggest(issue.keys[0], Object.keys(shape))}`
      : 'must hold keys with values, each written as "key: value"';
  return z.preprocess(normalizeKeys, z.strictObject(shape, { error }));
}

export function findPatternProblem(pattern: Pattern): string | undefined {
  try {
    compilePattern(pattern);
    return undefined;
  } catch (error) {
    return `/${pattern.source}/${pattern.flags} is not a valid pattern: ${(error as Error).message}`;
  }
}

export const pattern: z.ZodType<Pattern> = withJsonSchema(z.unknown(), () =>
  anyOf(
    { type: ['string', 'number'] },
    { type: 'object', properties: { source: { type: 'string' }, flags: { type: 'string' } }, required: ['source'] },
  ),
).transform((value, context) => {
  const parsed = toPattern(value);
  const problem = parsed ? findPatternProblem(parsed) : expecting('a pattern in quotes')({ input: value });
  if (problem) context.addIssue(problem);
  return parsed ?? z.NEVER;
});

function toPattern(value: unknown): Pattern | undefined {
  if (value instanceof RegExp) return { source: value.source, flags: value.flags, syntax: 'javascript' };
  if (isRecord(value) && typeof value.source === 'string')
    return { source: value.source, flags: `${value.flags ?? ''}` };
  return ['string', 'number'].includes(typeof value) ? { source: String(value), flags: '' } : undefined;
}

export const selector: z.ZodType<string> = list(text).transform((selectors, context) => {
  const joined = selectors.join(', ');
  const problem = findSelectorProblem(joined);
  if (problem) context.addIssue(`"${joined}" is not a valid selector: ${problem}`);
  return joined;
});

/** Checks data against a schema. The error names the source, the key and the rule of each mistake. */
export function validate<T>(schema: z.ZodType<T>, data: unknown, source: string): T {
  const result = schema.safeParse(data);
  if (result.success) return result.data;
  const lines = result.error.issues.slice(0, 10).map((issue) => {
    const location = describeLocation(issue.path, data);
    return [source, location, issue.message].filter(Boolean).join(': ');
  });
  throw new SiteDiffError(lines.join('\n'));
}

function describeLocation(path: PropertyKey[], data: unknown): string {
  let location = '';
  let value = data;
  let separator = '';
  for (const key of path) {
    if (typeof key === 'number') {
      if (Array.isArray(value)) [location, value] = [`${location}[${key}]`, value[key]];
      const title = isRecord(value) ? (value.title ?? value.name) : undefined;
      if (typeof title === 'string') location += ` "${title}"`;
      separator = ': ';
    } else {
      location += separator + String(key);
      value = isRecord(value) ? value[String(key)] : undefined;
      separator = '.';
    }
  }
  return location;
}
