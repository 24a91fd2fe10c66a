// Generated names are ASCII, so they are found and replaced in a file's bytes, whatever its encoding.

import { SHORTEST_NAME, WORD } from '../../../noise/generated-names.js';
import { asBuffer, type Body } from '../../../site/decode.js';
import { roleByExtension } from '../../../subresources/reference.js';

/** For each name of the after side, the one that the before side has. A whole comment may have an entry of its own. */
export type Renames = Record<string, string>;

const MARKUP = /<(script|style)\b.*?(?:<\/\1|$)|<!--.*?(?:-->|$)|<[a-z](?:=\s*"[^"]*"|=\s*'[^']*'|[^>])*/gis;

const ATTRIBUTE = /([^\s="']+)(?:\s*=\s*(?:"[^"]*"|'[^']*'|\S*))?/g;
const READ_OR_SENT = /^(?:alt|title|value|placeholder|aria-label)$/i;

export const bytesAsText = (body: Uint8Array): string => asBuffer(body).toString('latin1');

/** Those that are long enough to be a generated name, in their order. */
export function wordsOf(text: string): string[] {
  return (text.match(WORD) ?? []).filter(({ length }) => length >= SHORTEST_NAME);
}

export function renamedText(text: string, renames: Renames): string {
  const isColour = (word: string, at: number): boolean => text[at - 1] === '#' && /^[\da-f]{6,8}$/i.test(word);
  return text.replace(WORD, (word, at) => (Object.hasOwn(renames, word) && !isColour(word, at) ? renames[word] : word));
}

function rewritten<T extends Body>(file: T, renames: Renames, rewrite: (text: string) => string): T {
  if (Object.keys(renames).length === 0) return file;
  return { ...file, body: Buffer.from(rewrite(bytesAsText(file.body)), 'latin1') };
}

export function renamedFile<T extends Body>(file: T, renames: Renames): T {
  return rewritten(file, renames, (text) => renamedText(text, renames));
}

/** In a link, only the name of a file that a page might also load, and the fragment, are the build's. */
function renamedLink(url: string, renames: Renames): string {
  const namesAsset = roleByExtension(url.replace(/["']/g, '').split(/[?#]/)[0]) !== undefined;
  return namesAsset ? renamedText(url, renames) : url.replace(/#.*/s, (fragment) => renamedText(fragment, renames));
}

function renamedTag(tag: string, renames: Renames): string {
  const leadsAway = /^<(?:a|area|form|iframe|embed|video|audio)\s/i.test(tag);
  return tag.replace(ATTRIBUTE, (attribute, name) => {
    if (READ_OR_SENT.test(name)) return attribute;
    const isLink = leadsAway && /^(?:href|src|action)$/i.test(name);
    return isLink ? renamedLink(attribute, renames) : renamedText(attribute, renames);
  });
}

/** What a visitor reads, sends or follows stays, as a product's code counts even if an image is named for it. */
export function renamedPage<T extends Body>(page: T, renames: Renames = {}): T {
  const renamedMarkup = (markup: string, element?: string): string => {
    const renamed = renames[markup] ?? renamedText(markup, renames);
    return renamed === markup || element || markup.startsWith('<!--') ? renamed : renamedTag(markup, renames);
  };
  return rewritten(page, renames, (html) => html.replace(MARKUP, renamedMarkup));
}

/** The renames that a text has a use for. */
export function renamesFor(renames: Renames, words: ReadonlySet<string>): Renames {
  return Object.fromEntries(Object.entries(renames).filter(([now]) => words.has(now.replace(/^<!--|-->$/g, ''))));
}
