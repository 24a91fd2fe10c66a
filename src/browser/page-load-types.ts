import type { StorageEntries, VisitorCookie } from '../site/auth/read-visitor-state.js';
import type { Body } from '../site/decode-body.js';
import type { ScriptHeaders } from '../site/site-interface.js';
import type { ElementFilter } from './in-page/hide-ignored-elements.js';

export interface PageRequest {
  url: URL;
  /** The browser's resource type, such as `image` or `xhr`. */
  kind: string;
  method: string;
  headers?: ScriptHeaders;
  /** What a POST sends. Its type is `headers['content-type']`. */
  body?: Buffer;
  /** The `Origin` header, which a browser sends where CORS applies. */
  origin?: string;
  /** The request comes from a frame that has another origin than the page. */
  isFromOtherOrigin?: boolean;
  /** The page made the request in answer to its first input. */
  isWoken?: boolean;
}

export interface BrowserResponse extends Body {
  status?: number;
  /** A document's content security policy. */
  policy?: string;
  /** Without a CORS header among these, every origin is allowed. */
  headers?: Record<string, string>;
  /** If this response only forwards to where a redirect leads, the file that is there. */
  standsFor?: BrowserResponse;
  /** The request is to fail as it would where its redirects end. */
  failsCors?: true;
  /** The request is to fail for the file's `Cross-Origin-Resource-Policy`. */
  failsResourcePolicy?: true;
}

/** What a page's origin holds before its first script runs. */
export interface VisitorStart {
  cookies: VisitorCookie[];
  storage: StorageEntries;
}

/** What a tab needs to load one page. */
export interface Visit {
  url: string;
  page: BrowserResponse;
  isFromFolder?: boolean;
  /** `WIDTHxHEIGHT` */
  viewport: string;
  /** The page is known to run no script, so nothing is scrolled or fast-forwarded. */
  isStatic?: boolean;
  /** Once it has settled, the page gets a first input, for which some scripts wait. */
  wakesScripts?: boolean;
  /** `navigator.userAgent` is a phone's. */
  hasPhoneAgent?: boolean;
  visitor?: VisitorStart;
  /** The visitor prefers a dark colour scheme. */
  isDark?: boolean;
  waitFor: string[];
  hide: string[];
  /** What `hide` and the rules take out of the page. A consent banner among it loses its scroll lock. */
  ignored?: ElementFilter['hide'];
  /** Gives the response to each request of the page. Undefined blocks the request. */
  answer(request: PageRequest): Promise<BrowserResponse | undefined>;
}
