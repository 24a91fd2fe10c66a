import type { ApiResponses } from '../report/script-data.js';
import type { Body } from '../site/decode.js';

export interface Answer extends Body {
  status?: number;
  /** The content is a site's and not the report's. */
  isForeign?: boolean;
  /** A stored page may load it from its sandbox, also as a font. */
  isShared?: boolean;
}

export function textAnswer(status: number, text: string): Answer {
  return { status, body: Buffer.from(`${text}\n`), type: 'text/plain; charset=utf-8' };
}

/** `Route` is the name after `/api/`, and gives `data` the type that the report's script expects. */
export function jsonAnswer<Route extends keyof ApiResponses = never>(data: ApiResponses[Route]): Answer {
  return { body: Buffer.from(JSON.stringify(data)), type: 'application/json' };
}
