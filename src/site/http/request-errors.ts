import { causeOf, errorCode, PageError } from '../../base/errors.js';
import { onDemand } from '../../base/on-demand.js';
import { header, type Reply } from './request.js';

// Importing `node:http` would load Node's own copy of undici as well.
const { STATUS_CODES } = onDemand<typeof import('node:http')>('node:http')();

/** Why a request gave no page, and what follows from it. */
export interface Fault {
  cause: string;
  /** What the user can do about it. */
  advice?: string;
  status?: number;
  /** The next try may well succeed. */
  isPassing?: boolean;
  /** How long the server asked to be left alone. */
  retryAfterMs?: number;
  /** How strongly this suggests that the whole site is down; a timeout weighs more because it costs more. */
  outageWeight?: number;
}

const reset: Fault = { cause: 'the connection was reset or closed early', isPassing: true, outageWeight: 1 };
const timeout = (cause: string): Fault => ({ cause, outageWeight: 2 });

const NETWORK_FAULTS: Record<string, Fault> = {
  ECONNRESET: reset,
  RESET: reset,
  OUT_OF_STEP: { cause: 'a malformed answer (no HTTP status line)', isPassing: true },
  EPIPE: reset,
  UND_ERR_SOCKET: reset,
  UND_ERR_RES_CONTENT_LENGTH_MISMATCH: { cause: 'the body was cut off', isPassing: true },
  EAI_AGAIN: { cause: 'the host name could not be looked up', isPassing: true, outageWeight: 1 },
  ENOTFOUND: { cause: 'the host name is not known', outageWeight: 1 },
  ECONNREFUSED: { cause: 'the connection was refused', outageWeight: 1 },
  TIMEOUT: timeout('timed out'),
  ETIMEDOUT: timeout('timed out while connecting'),
  UND_ERR_CONNECT_TIMEOUT: timeout('timed out while connecting'),
  UND_ERR_HEADERS_TIMEOUT: timeout('timed out waiting for an answer'),
  UND_ERR_BODY_TIMEOUT: timeout('timed out in the middle of the body'),
};

export function faultOfError(error: unknown): Fault {
  if (error instanceof PageError) return { cause: error.message };
  // OpenSSL's own message is a line of codes and source paths.
  const cause = (error as { reason?: string }).reason ?? causeOf(error);
  return NETWORK_FAULTS[errorCode(error)] ?? { cause, outageWeight: 1 };
}

export function faultOfReply({ status, headers }: Reply): Fault {
  const asked = header(headers, 'retry-after').trim();
  const retryAfterMs = /^\d+$/.test(asked) ? Number(asked) * 1000 : Date.parse(asked) - Date.now();
  const isPassing = [429, 502, 503, 504].includes(status);
  return {
    cause: `HTTP ${status} ${STATUS_CODES[status] ?? ''}`.trim(),
    status,
    isPassing,
    retryAfterMs: retryAfterMs > 0 ? retryAfterMs : undefined,
    outageWeight: Number(isPassing),
  };
}
