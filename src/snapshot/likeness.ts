// Ways in which several pages can be one body, although a wall may print a token or the path in each.

import { contentHash } from '../base/hash.js';
import { decodeOrKeep } from '../base/paths.js';
import { asBuffer } from '../site/decode.js';
import type { Content } from '../site/page.js';

/** Gives one text for pages that are alike. */
export type Likeness = (page: Content, path: string) => string;

const textOf = ({ body }: Content): string => asBuffer(body).toString();

function withoutTokens(text: string): string {
  return text
    .replace(/\d\d?:\d\d:\d\d(?:\.\d+)?/g, '')
    .replace(/[a-z\d+/]{20,}={0,2}/gi, (run) => (/[A-Z]/.test(run) && /[a-z]/.test(run) ? '' : run))
    .replace(/[\w+=.-]{8,}/g, (word) => (/\d|[a-z][A-Z].*[a-z][A-Z]/.test(word) ? '' : word));
}

function withoutUrls(text: string): string {
  return text.replace(/(?<!<)(?:\\?\/|%2F|&#x2F;|&#47;)[^\s"'<>]*/gi, '');
}

/** What a visitor reads, less numbers, URLs and the words of the page's own path. */
export const byWording: Likeness = (page, path) => {
  const text = textOf(page).replace(/<(script|style)\b[\s\S]*?(?:<\/\1|$)|<!--[\s\S]*?(?:-->|$)|<[^>]*>?/gi, ' ');
  const wordsOf = (some: string): string[] => some.match(/[\p{L}\p{N}]+/gu) ?? [];
  const echoed = new Set(wordsOf(`${path} ${decodeOrKeep(path)}`));
  const words = wordsOf(withoutUrls(withoutTokens(text))).filter((word) => !/\d/.test(word) && !echoed.has(word));
  return contentHash(words.join(' '));
};

/** From the closest to the loosest. */
export const LIKENESSES: Likeness[] = [
  ({ hash }) => hash,
  (page) => contentHash(withoutTokens(textOf(page))),
  (page) => contentHash(withoutUrls(withoutTokens(textOf(page)))),
  byWording,
];
