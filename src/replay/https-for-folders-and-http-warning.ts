// Browsers give `crypto.subtle`, service workers and much else only to a secure context: https, or the machine itself.

import type { Pair } from '../base/sides.js';
import { FOLDER_URL } from '../site/url-path-mapping.js';

/** The URL at which the browser opens a page. A folder is opened over https, as its site will be. */
export const toBrowserUrl = (url: string): string => (url.startsWith(FOLDER_URL) ? url.replace('http', 'https') : url);

/** Undoes `toBrowserUrl` in what a page wrote, as stored pages and ids hold a folder's URL with `http`. */
export const restoreFolderUrls = (text: string): string =>
  text.replace(/https(?=(?::\/\/|%3A%2F%2F)folder\.invalid\b)/gi, 'http');

export const isHttps = (pageUrl: string): boolean => toBrowserUrl(pageUrl).startsWith('https:');

export const isSecureContext = (pageUrl: string): boolean =>
  isHttps(pageUrl) || /^(?:127(?:\.\d+){3}|\[::1\]|(?:.*\.)?localhost\.?)$/.test(new URL(pageUrl).hostname);

export function describeInsecureSide(pageUrls: Pair<string>): string[] {
  const isBeforeSecure = isSecureContext(pageUrls.before);
  if (isBeforeSecure === isSecureContext(pageUrls.after)) return [];
  return [
    `Only the ${isBeforeSecure ? 'after' : 'before'} side is on plain http, and is drawn as its visitors get it: its scripts lack what needs https, such as crypto.subtle, and it may load files over http.`,
  ];
}
