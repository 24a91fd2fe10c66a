import type { ApiResponses } from '../report/browser-data-format.js';
import type { Body } from '../site/decode-body.js';

/** What a route returns. The server adds the headers. */
export interface RouteResponse extends Body {
  status?: number;
  /** The content comes from a compared site, so it is served in a sandbox. */
  isSiteContent?: boolean;
  /** Adds the CORS header that a sandboxed page needs to load this file as a font. */
  allowsSandboxCors?: boolean;
}

export function textResponse(status: number, text: string): RouteResponse {
  return { status, body: Buffer.from(`${text}\n`), type: 'text/plain; charset=utf-8' };
}

/** `Route` is the name after `/api/`, and gives `data` the type that the report's script expects. */
export function jsonResponse<Route extends keyof ApiResponses = never>(data: ApiResponses[Route]): RouteResponse {
  return { body: Buffer.from(JSON.stringify(data)), type: 'application/json' };
}
