// Gives the after side the before side's generated names. They are ASCII, so they are replaced in a file's bytes,
// whatever its encoding.

import { MIN_NAME_LENGTH, WORD } from '../../../noise/generated-names.js';
import { asBuffer, type Body } from '../../../site/decode-body.js';
import { roleByExtension } from '../../../subresources/reference.js';

/** Maps each after name to its before name. A whole HTML comment may be a key too. */
export type Renames = Record<string, string>;

const MARKUP = /<(script|style)\b.*?(?:<\/\1|$)|<!--.*?(?:-->|$)|<[a-z](?:=\s*"[^"]*"|=\s*'[^']*'|[^>])*/gis;

const ATTRIBUTE = /([^\s="']+)(?:\s*=\s*(?:"[^"]*"|'[^']*'|\S*))?/g;
const USER_FACING_ATTRIBUTE = /^(?:alt|title|value|placeholder|aria-label)$/i;

export const bytesAsText = (body: Uint8Array): string => asBuffer(body).toString('latin1');

/** The words that are long enough to be a generated name, in order. */
export function extractWords(text: string): string[] {
  return (text.match(WORD) ?? []).filter(({ length }) => length >= MIN_NAME_LENGTH);
}

export function renameInText(text: string, renames: Renames): string {
  const isColour = (word: string, at: number): boolean => text[at - 1] === '#' && /^[\da-f]{6,8}$/i.test(word);
  return text.replace(WORD, (word, at) => (Object.hasOwn(renames, word) && !isColour(word, at) ? renames[word] : word));
}

function rewriteBody<T extends Body>(file: T, renames: Renames, rewrite: (text: string) => string): T {
  if (Object.keys(renames).length === 0) return file;
  return { ...file, body: Buffer.from(rewrite(bytesAsText(file.body)), 'latin1') };
}

export function renameInFile<T extends Body>(file: T, renames: Renames): T {
  return rewriteBody(file, renames, (text) => renameInText(text, renames));
}

/** In a link, only an asset's file name and the fragment come from the build. A page's URL is left alone. */
function renameInLink(url: string, renames: Renames): string {
  const namesAsset = roleByExtension(url.replace(/["']/g, '').split(/[?#]/)[0]) !== undefined;
  return namesAsset ? renameInText(url, renames) : url.replace(/#.*/s, (fragment) => renameInText(fragment, renames));
}

function renameInTag(tag: string, renames: Renames): string {
  const leadsAway = /^<(?:a|area|form|iframe|embed|video|audio)\s/i.test(tag);
  return tag.replace(ATTRIBUTE, (attribute, name) => {
    if (USER_FACING_ATTRIBUTE.test(name)) return attribute;
    const isLink = leadsAway && /^(?:href|src|action)$/i.test(name);
    return isLink ? renameInLink(attribute, renames) : renameInText(attribute, renames);
  });
}

/** Leaves text, form values and links alone: a new product code is a change even if an image is named after it. */
export function renameInPage<T extends Body>(page: T, renames: Renames = {}): T {
  const renameInMarkup = (markup: string, element?: string): string => {
    const renamed = renames[markup] ?? renameInText(markup, renames);
    return renamed === markup || element || markup.startsWith('<!--') ? renamed : renameInTag(markup, renames);
  };
  return rewriteBody(page, renames, (html) => html.replace(MARKUP, renameInMarkup));
}

/** The renames whose after name is among `words`. */
export function selectUsedRenames(renames: Renames, words: ReadonlySet<string>): Renames {
  return Object.fromEntries(Object.entries(renames).filter(([now]) => words.has(now.replace(/^<!--|-->$/g, ''))));
}
