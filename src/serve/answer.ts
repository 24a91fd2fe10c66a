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

export function jsonAnswer(data: unknown): Answer {
  return { body: Buffer.from(JSON.stringify(data)), type: 'application/json' };
}
