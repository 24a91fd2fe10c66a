// Fingerprints that are equal for copies of one block page, although each copy may hold a token or the requested path.

import { contentHash } from '../base/hash.js';
import { decodeOrKeep } from '../base/url-paths.js';
import { asBuffer } from '../site/decode-body.js';
import type { Content } from '../site/page-and-failure-types.js';

/** Returns the same string for pages that are alike. */
export type PageFingerprinter = (page: Content, path: string) => string;

const decodeBody = ({ body }: Content): string => asBuffer(body).toString();

function withoutTokens(text: string): string {
  return text
    .replace(/\d\d?:\d\d:\d\d(?:\.\d+)?/g, '')
    .replace(/[a-z\d+/]{20,}={0,2}/gi, (run) => (/[A-Z]/.test(run) && /[a-z]/.test(run) ? '' : run))
    .replace(/[\w+=.-]{8,}/g, (word) => (/\d|[a-z][A-Z].*[a-z][A-Z]/.test(word) ? '' : word));
}

function withoutUrls(text: string): string {
  return text.replace(/(?<!<)(?:\\?\/|%2F|&#x2F;|&#47;)[^\s"'<>]*/gi, '');
}

/** Hashes the visible text, without numbers, URLs and the words of the page's own path. */
export const fingerprintWording: PageFingerprinter = (page, path) => {
  const text = decodeBody(page).replace(/<(script|style)\b[\s\S]*?(?:<\/\1|$)|<!--[\s\S]*?(?:-->|$)|<[^>]*>?/gi, ' ');
  const splitWords = (source: string): string[] => source.match(/[\p{L}\p{N}]+/gu) ?? [];
  const pathWords = new Set(splitWords(`${path} ${decodeOrKeep(path)}`));
  const words = splitWords(withoutUrls(withoutTokens(text))).filter((word) => !/\d/.test(word) && !pathWords.has(word));
  return contentHash(words.join(' '));
};

/** From the strictest to the loosest. */
export const FINGERPRINTERS: PageFingerprinter[] = [
  ({ hash }) => hash,
  (page) => contentHash(withoutTokens(decodeBody(page))),
  (page) => contentHash(withoutUrls(withoutTokens(decodeBody(page)))),
  fingerprintWording,
];
