import type { HttpHeaders } from './send-request.js';

export interface RedirectHop {
  status: number;
  to: string;
}

/**
 * The redirects, status and headers with which a page arrived. It holds cookie values, so it is never stored as it is.
 */
export interface HttpExchange {
  hops: RedirectHop[];
  status: number;
  /** The last response's headers, with the `Set-Cookie` lines of the whole redirect chain. */
  headers: HttpHeaders;
}
