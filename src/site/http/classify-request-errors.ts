// Turns a network error or an HTTP error status into a plain message, and says whether to retry.

import { describeCause, errorCode, PageError } from '../../base/errors.js';
import { lazyRequire } from '../../base/lazy-load.js';
import { getHeader, type HttpResponse } from './send-request.js';

// Importing `node:http` would load Node's own copy of undici as well.
const { STATUS_CODES } = lazyRequire<typeof import('node:http')>('node:http')();

/** Why a request gave no page, and how to go on. */
export interface RequestFailure {
  cause: string;
  /** What the user can do about it. */
  advice?: string;
  status?: number;
  /** A retry may well succeed. */
  isTransient?: boolean;
  /** The pause that the server asked for with Retry-After. */
  retryAfterMs?: number;
  /**
   * How strongly the failure suggests that the whole site is down. A timeout weighs more because it costs more time.
   */
  outageWeight?: number;
}

const CONNECTION_RESET: RequestFailure = {
  cause: 'the connection was reset or closed early',
  isTransient: true,
  outageWeight: 1,
};
const timeoutFailure = (cause: string): RequestFailure => ({ cause, outageWeight: 2 });

const NETWORK_FAILURES: Record<string, RequestFailure> = {
  ECONNRESET: CONNECTION_RESET,
  RESET: CONNECTION_RESET,
  OUT_OF_STEP: { cause: 'a malformed answer (no HTTP status line)', isTransient: true },
  EPIPE: CONNECTION_RESET,
  UND_ERR_SOCKET: CONNECTION_RESET,
  UND_ERR_RES_CONTENT_LENGTH_MISMATCH: { cause: 'the body was cut off', isTransient: true },
  EAI_AGAIN: { cause: 'the host name could not be looked up', isTransient: true, outageWeight: 1 },
  ENOTFOUND: { cause: 'the host name is not known', outageWeight: 1 },
  ECONNREFUSED: { cause: 'the connection was refused', outageWeight: 1 },
  TIMEOUT: timeoutFailure('timed out'),
  ETIMEDOUT: timeoutFailure('timed out while connecting'),
  UND_ERR_CONNECT_TIMEOUT: timeoutFailure('timed out while connecting'),
  UND_ERR_HEADERS_TIMEOUT: timeoutFailure('timed out waiting for an answer'),
  UND_ERR_BODY_TIMEOUT: timeoutFailure('timed out in the middle of the body'),
};

export function classifyNetworkError(error: unknown): RequestFailure {
  if (error instanceof PageError) return { cause: error.message };
  // OpenSSL's own message is a line of codes and source paths.
  const cause = (error as { reason?: string }).reason ?? describeCause(error);
  return NETWORK_FAILURES[errorCode(error)] ?? { cause, outageWeight: 1 };
}

export function classifyErrorResponse({ status, headers }: HttpResponse): RequestFailure {
  const retryAfter = getHeader(headers, 'retry-after').trim();
  const retryAfterMs = /^\d+$/.test(retryAfter) ? Number(retryAfter) * 1000 : Date.parse(retryAfter) - Date.now();
  const isTransient = [429, 502, 503, 504].includes(status);
  return {
    cause: `HTTP ${status} ${STATUS_CODES[status] ?? ''}`.trim(),
    status,
    isTransient,
    retryAfterMs: retryAfterMs > 0 ? retryAfterMs : undefined,
    outageWeight: Number(isTransient),
  };
}
