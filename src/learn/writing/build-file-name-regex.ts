// Builds the pattern for a file that pages load. The query is part of its name: `/load.php?modules=site` is one file.

import { escapeRegex } from '../../base/text-helpers.js';
import { findHashPair, withoutGenerated } from '../../noise/detect-build-hashes-in-names.js';
import { isTimestamp } from '../../noise/detect-long-numbers.js';
import { isToken, TOKEN_THRESHOLDS } from '../../noise/detect-random-tokens.js';
import { anyOf } from './escape-text-for-regex.js';

const CACHE_BUSTING_KEY =
  /^(?:_|_dc|v|ver|version|rev|hash|ts|timestamp|cb|cache_?bust(?:er)?|nocache|rand|rnd|random)$/i;
const SECRET_KEY = /token|nonce|secret|sess|auth|sig|key|^sid$/i;
/** Such a parameter picks the content, however random its value looks. */
const IDENTIFYING_KEY = /(?:id|ids|sku)$/i;
const RANDOM_FRACTION = /^0\.\d{8,}$/;

/** A file's name as the words of its path, then its parameters with their separators. */
function splitName(name: string): { words: string[]; parameters: string[] } {
  const [, path, query] = /^([^?]*)(.*)$/s.exec(name) as RegExpExecArray;
  return { words: path.split(/([\w-]+)/), parameters: query.match(/[?&][^&]*/g) ?? [] };
}

/** A pattern for a word of the path. Undefined if its versions differ in more than a hash. */
function matchWord(versions: string[]): string | undefined {
  const [first, ...others] = new Set(versions);
  if (others.length === 0) return escapeRegex(first);
  const hashes = new Set(others.map((other) => findHashPair(first, other)?.[0]));
  const [hash] = hashes;
  if (!hash || hashes.size > 1) return undefined;
  const lengths = versions.map(({ length }) => length - first.length + hash.length);
  const [shortest, longest] = [Math.min(...lengths), Math.max(...lengths)];
  const at = first.lastIndexOf(hash);
  const alphabet = /^[\da-f]+$/.test(hash) && hash.length > 6 ? '[0-9a-f]' : String.raw`[\w-]`;
  const count = shortest === longest ? shortest : `${shortest},${longest}`;
  return `${escapeRegex(first.slice(0, at))}${alphabet}{${count}}${escapeRegex(first.slice(at + hash.length))}`;
}

/** A pattern for a parameter such as `&v=3`. Undefined if its versions differ in more than a cache buster. */
function matchParameter(versions: string[]): string | undefined {
  const starts = new Set(versions.map((version) => /^.(?:[^=]*=)?/.exec(version)?.[0]));
  const [start = ''] = starts;
  if (starts.size > 1) return undefined;
  const key = start.slice(1, -1);
  const [first, ...others] = new Set(versions.map((version) => version.slice(start.length)));
  const values = [first, ...others];
  const anyValue = `${escapeRegex(start)}[^&]+`;
  // A secret is not written into a file that users commit.
  if (SECRET_KEY.test(key) && values.every((value) => isToken(value) || isToken(value, TOKEN_THRESHOLDS.credential)))
    return anyValue;
  if (others.length === 0) return escapeRegex(start + first);
  if (IDENTIFYING_KEY.test(key)) return undefined;
  if (values.every((value) => isTimestamp(value) || RANDOM_FRACTION.test(value)))
    return String.raw`${escapeRegex(start)}\d[\d.]{8,}`;
  return CACHE_BUSTING_KEY.test(key) || others.every((other) => findHashPair(first, other)) ? anyValue : undefined;
}

function matchAllVersions(names: string[]): string | undefined {
  const split = names.map(splitName);
  const [{ words, parameters }] = split;
  if (split.some((one) => one.words.length !== words.length || one.parameters.length !== parameters.length))
    return undefined;
  // With nothing but a hash to its name, as `/chunks/3f9a1c07.js`, a file cannot be told from those beside it.
  const baseNames = names.map((name) => name.replace(/\?.*/s, '').replace(/^.*\//, ''));
  if (new Set(baseNames).size > 1 && baseNames.some((base) => /^\*(?:\.\w+)*$/.test(withoutGenerated(base))))
    return undefined;
  const pieces = [
    ...words.map((_, index) => matchWord(split.map((one) => one.words[index]))),
    ...parameters.map((_, index) => matchParameter(split.map((one) => one.parameters[index]))),
  ];
  return pieces.includes(undefined) ? undefined : pieces.join('');
}

/** Matches the names that one file had, and leaves open only a hash or a cache buster in which they differ. */
export function matchFileNames(names: string[]): string {
  return matchAllVersions(names) ?? anyOf(names.map((name) => matchAllVersions([name]) as string));
}

/** Joins results of `matchFileNames` into a rule's `path`. */
export const buildFilePattern = (files: string[]): string => `^${anyOf(files)}$`;
