/** The entries of one sitemap, with their URLs as written. */
export interface SitemapListing {
  entries: SitemapEntry[];
  /** Why entries may be missing, such as a file that is cut off. */
  damage?: string;
}

export interface SitemapEntry {
  isSitemap: boolean;
  /** Empty if the entry has none. */
  location: string;
  /** The same page in other languages. */
  alternates: string[];
}

export const CUT_OFF = 'the sitemap is cut off';
export const CONTAINS_ERROR = 'an error message is printed in the sitemap';

/**
 * Whether text outside a URL is a server's error message. Other stray text, such as a template's leftovers, hides no
 * entry.
 */
export const looksLikeErrorMessage = (text: string): boolean =>
  /(?:error|exception)\b|\b(?:fatal|warning|traceback|stack trace|failed|timed out|exhausted|sqlstate)\b/i.test(text);
