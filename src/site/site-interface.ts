// The `Site` interface, which every source of pages implements, and the settings that a site is opened with.

import type { VisitorState } from './auth/read-visitor-state.js';
import type { Page } from './page-and-failure-types.js';

export interface SiteAddress {
  kind: 'url' | 'folder';
  /** The URL without credentials or query, or the folder's path. Safe to print. */
  base: string;
  query?: string;
  /** `user:password` */
  login?: string;
}

export interface HttpOptions {
  /** For a whole request with its redirects; 0 for none. If unset, only a stalled or endless response times out. */
  timeoutMs?: number;
  connectTimeoutMs: number;
  followRedirects: boolean;
  /** -1 for no limit. */
  maxRedirects: number;
  login?: string;
  cookie?: string;
  /** The cookie file's bytes as a Latin-1 string. */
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
  /** IP addresses by `host:port`, as in curl's `--resolve`. */
  resolve: Record<string, string[]>;
  maxBytesPerSecond?: number;
}

export interface LoginSettings {
  /** The page that has the form. */
  path: string;
  fields: Record<string, string>;
  /** The config file and key that hold these settings, for error messages. */
  place: string;
}

/** A filled-in form, as it is posted. */
export interface FormSubmission {
  type: string;
  body: Uint8Array;
  /** The page that had the form. */
  from: URL;
}

export interface SiteConfig {
  address: SiteAddress;
  http: HttpOptions;
  login?: LoginSettings;
}

/** Whether the config sends a cookie. Any cookie may be a session, so such a site counts as authenticated. */
export function sendsCookie({ http }: SiteConfig): boolean {
  return Boolean(http.cookie || http.headers.cookie || http.cookieFile?.length);
}

export interface RateLimits {
  concurrency: number;
  /** Milliseconds between the starts of two requests to one site. */
  interval: number;
  retries: number;
}

/** The headers that a page's script adds to its request, by lower-case name. */
export type ScriptHeaders = Record<string, string>;

export type ReadUrl = (url: URL, headers?: ScriptHeaders) => Promise<Page>;

/** A source of pages: a web server or a folder. */
export interface Site {
  readonly address: SiteAddress;
  /** A network or HTTP error is returned as a `Failure`, never thrown. */
  read(path: string, headers?: ScriptHeaders): Promise<Page>;
  /** Reads a URL that need not lie under the base, such as robots.txt. */
  readUrl?: ReadUrl;
  /** Every path, for a site that can be listed without crawling. */
  list?(): string[];
  /** For a site that can be listed, the file that is served at a path. */
  fileAt?(path: string): string | undefined;
  /** The same site, for the files that pages load: not rendered, with tokens masked, and cached for a browser. */
  files?: Site;
  /** The pages are read after their scripts have run, so they may link to routes that are not files. */
  isRendered?: boolean;
  /** What the site's scripts start with. */
  visitor?: VisitorState;
  /** Logs in again, between reads. If that fails, keeps the old session and returns the reason. */
  renewSession?(): Promise<string | undefined>;
  close(): Promise<void>;
}

/** A copy of a site with its `read` and `readUrl` replaced. */
export function replaceReaders(site: Site, read: Site['read'], readUrl: Site['readUrl']): Site {
  const [list, fileAt, renewSession] = [site.list?.bind(site), site.fileAt?.bind(site), site.renewSession?.bind(site)];
  return {
    address: site.address,
    visitor: site.visitor,
    read,
    readUrl,
    list,
    fileAt,
    renewSession,
    close: () => site.close(),
  };
}
