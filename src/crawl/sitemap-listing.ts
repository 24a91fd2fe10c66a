/** What one sitemap lists, as it is written there. */
export interface Listing {
  entries: Entry[];
  /** Why there may be more entries than these. */
  flaw?: string;
}

export interface Entry {
  isSitemap: boolean;
  /** Empty if the entry has none. */
  location: string;
  /** The same page in other languages. */
  alternates: string[];
}

export const CUT_OFF = 'the sitemap is cut off';
export const HOLDS_AN_ERROR = 'an error message is printed in the sitemap';

/** For text that is no location. Other stray text, such as a template's leftovers, hides no entry. */
export const readsLikeError = (text: string): boolean =>
  /(?:error|exception)\b|\b(?:fatal|warning|traceback|stack trace|failed|timed out|exhausted|sqlstate)\b/i.test(text);
