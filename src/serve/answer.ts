import type { ApiResponses } from '../report/script-data.js';
import type { Body } from '../site/decode.js';

/** What a route returns. The server adds the headers. */
export interface Answer extends Body {
  status?: number;
  /** The content comes from a compared site, so it is served in a sandbox. */
  isSiteContent?: boolean;
  /** Adds the CORS header that a sandboxed page needs to load this file as a font. */
  allowsSandboxCors?: boolean;
}

export function textAnswer(status: number, text: string): Answer {
  return { status, body: Buffer.from(`${text}\n`), type: 'text/plain; charset=utf-8' };
}

/** `Route` is the name after `/api/`, and gives `data` the type that the report's script expects. */
export function jsonAnswer<Route extends keyof ApiResponses = never>(data: ApiResponses[Route]): Answer {
  return { body: Buffer.from(JSON.stringify(data)), type: 'application/json' };
}
