// Generated names are ASCII, so they are found and replaced in a file's bytes, whatever its encoding.

import { asBuffer, type Body } from '../../site/decode.js';
import { SHORTEST_NAME, WORD } from './generated.js';

/** For each name of the after side, the one that the before side has. A whole comment may have an entry of its own. */
export type Renames = Record<string, string>;

const MARKUP = /<(script|style)\b.*?(?:<\/\1|$)|<!--.*?(?:-->|$)|<[a-z](?:=\s*"[^"]*"|=\s*'[^']*'|[^>])*/gis;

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

/** Its visible text stays, as a visitor reads a product's code even if an image is named for it. */
export function renamedPage<T extends Body>(page: T, renames: Renames = {}): T {
  return rewritten(page, renames, (html) =>
    html.replace(MARKUP, (markup) => renames[markup] ?? renamedText(markup, renames)),
  );
}

/** The renames that a text has a use for. */
export function renamesFor(renames: Renames, words: ReadonlySet<string>): Renames {
  return Object.fromEntries(Object.entries(renames).filter(([now]) => words.has(now.replace(/^<!--|-->$/g, ''))));
}
