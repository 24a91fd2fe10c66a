// Gives the after side the before side's generated names, each only where it is used as what it was proven to be.
// Names are ASCII, so they are replaced in a file's bytes, whatever its encoding.

import { MIN_NAME_LENGTH, WORD } from '../../../noise/detect-build-hashes-in-names.js';
import { asBuffer, type Body } from '../../../site/decode-body.js';
import type { AssetRole } from '../../../subresources/asset-reference-types.js';
import { areWordRenames, renameWords } from './apply-legacy-word-renames.js';
import { findUsesInCss } from './find-names-in-css.js';
import { findUsesInMarkup } from './find-names-in-html.js';
import { findUsesInBundle, findUsesInData } from './find-names-in-script.js';
import { type NameUse, toUseKey } from './name-usage-types-and-helpers.js';

/** Maps a use on the after side to the before side's text, as `class card-x9k2m4` to `card-1uha8ag`. It is stored. */
export type Renames = Record<string, string>;

export const bytesAsText = (body: Uint8Array): string => asBuffer(body).toString('latin1');

/** The words that are long enough to be a generated name, in order. */
export function extractWords(text: string): string[] {
  return (text.match(WORD) ?? []).filter(({ length }) => length >= MIN_NAME_LENGTH);
}

export function findUsesInFile(text: string, role: AssetRole): NameUse[] {
  if (role === 'stylesheet') return findUsesInCss(text);
  if (role === 'script' || role === 'module') return findUsesInBundle(text);
  return role === 'data' ? findUsesInData(text) : findUsesInMarkup(text);
}

function replaceUses(text: string, uses: NameUse[], renames: Renames): string {
  let [result, end] = ['', 0];
  for (const use of uses.filter((each) => Object.hasOwn(renames, toUseKey(each))).sort((a, b) => a.at - b.at)) {
    if (use.at < end) continue;
    result += text.slice(end, use.at) + renames[toUseKey(use)];
    end = use.at + use.text.length;
  }
  return result + text.slice(end);
}

function rewriteBody<T extends Body>(file: T, renames: Renames, rewrite: (text: string) => string): T {
  if (Object.keys(renames).length === 0) return file;
  return { ...file, body: Buffer.from(rewrite(bytesAsText(file.body)), 'latin1') };
}

export function renameInFile<T extends Body>(file: T, role: AssetRole, renames: Renames): T {
  return rewriteBody(file, renames, (text) => replaceUses(text, findUsesInFile(text, role), renames));
}

export function renameInPage<T extends Body>(page: T, renames: Renames = {}): T {
  return rewriteBody(page, renames, (html) =>
    areWordRenames(renames) ? renameWords(html, renames) : replaceUses(html, findUsesInMarkup(html), renames),
  );
}

/** The renames that may apply to a text with these words. */
export function selectUsedRenames(renames: Renames, words: ReadonlySet<string>): Renames {
  const mayOccur = (key: string): boolean => extractWords(key.slice(key.indexOf(' '))).some((word) => words.has(word));
  return Object.fromEntries(Object.entries(renames).filter(([key]) => mayOccur(key)));
}
