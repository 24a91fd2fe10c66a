import type { Page } from './page.js';

export interface Address {
  kind: 'url' | 'folder';
  /** The URL without login or query, or the folder. It is safe to print. */
  base: string;
  query?: string;
  /** `user:password` */
  login?: string;
}

export interface HttpOptions {
  /** For a whole request with its redirects; 0 for none. If unset, only a stalled or endless answer times out. */
  timeoutMs?: number;
  connectTimeoutMs: number;
  followRedirects: boolean;
  /** -1 for no limit. */
  maxRedirects: number;
  login?: string;
  cookie?: string;
  /** The cookie file's bytes, one a character. */
  cookieFile?: string;
  /** By lower-case name; a list is sent as several lines, and null drops a header that would be sent. */
  headers: Record<string, string | string[] | null>;
  userAgent?: string;
  referer?: string;
  verifyPeer: boolean;
  verifyHost: boolean;
  ca?: string;
  cert?: string;
  key?: string;
  proxy?: string;
  proxyLogin?: string;
  /** How an https proxy's own certificate is checked. */
  proxyTrust: Pick<HttpOptions, 'ca' | 'verifyPeer' | 'verifyHost'>;
  noProxy?: string;
  /** Addresses by `host:port`. */
  resolve: Record<string, string[]>;
  maxBytesPerSecond?: number;
}

export interface LoginSettings {
  /** The page that has the form. */
  path: string;
  fields: Record<string, string>;
  /** The file and key, for errors. */
  place: string;
}

/** A filled-in form, as it is posted. */
export interface Submission {
  type: string;
  body: Uint8Array;
  /** The page that had the form. */
  from: URL;
}

export interface SiteConfig {
  address: Address;
  http: HttpOptions;
  login?: LoginSettings;
}

/** It may well be a session, as far as one can tell from outside. */
export function sendsCookie({ http }: SiteConfig): boolean {
  return Boolean(http.cookie || http.headers.cookie || http.cookieFile?.length);
}

export interface Pace {
  concurrency: number;
  /** Milliseconds between the starts of two requests to one site. */
  interval: number;
  retries: number;
}

/** What a page's script adds to its request, by lower-case name. */
export type ScriptHeaders = Record<string, string>;

export type ReadUrl = (url: URL, headers?: ScriptHeaders) => Promise<Page>;

/** A source of pages: a web server or a folder. */
export interface Site {
  readonly address: Address;
  /** Never throws for what the site does: that comes back as a failure. */
  read(path: string, headers?: ScriptHeaders): Promise<Page>;
  /** Reads a URL that need not lie under the base, such as robots.txt. */
  readUrl?: ReadUrl;
  /** Every path, for a site that can be listed without crawling. */
  list?(): string[];
  /** For such a site, the file that answers a path. */
  fileAt?(path: string): string | undefined;
  /** Where pages are drawn: the same site for the files that they load, which it neither renders nor reads twice. */
  files?: Site;
  /** Its pages are what their scripts make of them, so they may link to paths that are no files. */
  isRendered?: boolean;
  /** Logs in anew, between reads. If that fails, it keeps the old session and gives the reason. */
  renewSession?(): Promise<string | undefined>;
  close(): Promise<void>;
}

/** The same site, read in another way. */
export function withReads(site: Site, read: Site['read'], readUrl: Site['readUrl']): Site {
  const [list, fileAt, renewSession] = [site.list?.bind(site), site.fileAt?.bind(site), site.renewSession?.bind(site)];
  return { address: site.address, read, readUrl, list, fileAt, renewSession, close: () => site.close() };
}
