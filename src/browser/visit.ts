import type { Body } from '../site/decode.js';
import type { ScriptHeaders } from '../site/site.js';

export interface PageRequest {
  url: URL;
  /** The browser's word for it, such as `image` or `xhr`. */
  kind: string;
  method: string;
  headers?: ScriptHeaders;
}

export interface Reply extends Body {
  status?: number;
  /** A document's content security policy. */
  policy?: string;
}

export interface Visit {
  url: string;
  page: Reply;
  /** `WIDTHxHEIGHT` */
  viewport: string;
  /** It is known to run no script. */
  isStatic?: boolean;
  waitFor: string[];
  hide: string[];
  /** Undefined blocks the request. */
  answer(request: PageRequest): Promise<Reply | undefined>;
}
