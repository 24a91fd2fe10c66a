import type { Dispatcher } from 'undici';
import { PageError } from '../../base/errors.js';
import { LIMITS } from '../../base/input-limits.js';
import { decompress, TOO_LARGE } from './decompress.js';

export { decompress, TOO_LARGE };

/** Reading a body of this size costs less than a new connection. */
const MAX_DRAINED_BYTES = 16_384;

export type HttpHeaders = Record<string, string | string[] | undefined>;

export interface HttpResponse {
  status: number;
  headers: HttpHeaders;
  body: Buffer;
}

export interface HttpRequest {
  url: URL;
  headers: HttpHeaders;
  /** With a body, the request is a POST. */
  body?: Uint8Array;
  /** 0 for none. */
  timeoutMs: number;
  maxBytesPerSecond?: number;
  /** Gives an empty body, and hangs up on a server that starts to send a long one. */
  dropsBody?: boolean;
}

/** The value of a header; the last one if it was sent several times. */
export function getHeader(headers: HttpHeaders, name: string): string {
  const value = headers[name];
  return (Array.isArray(value) ? value.at(-1) : value) ?? '';
}

/** The value of a header that is a list, with all its lines joined. */
export function getListHeader(headers: HttpHeaders, name: string): string {
  return [headers[name] ?? []].flat().join(', ');
}

/** The decompressed body. Throws if the response holds only a range of it. */
export function decompressResponse({ status, headers, body }: HttpResponse): Uint8Array {
  const isWhole = getHeader(headers, 'content-range').toLowerCase() === `bytes 0-${body.length - 1}/${body.length}`;
  if (status === 206 && !isWhole) throw new PageError('only a part of the page was sent (HTTP 206)');
  return decompress(body, getListHeader(headers, 'content-encoding'));
}

/** The empty body must not be taken for a part of the file, or for compressed data. */
function withoutBody({ status, headers }: HttpResponse): HttpResponse {
  const { 'content-encoding': _, ...otherHeaders } = headers;
  return { status: status === 206 ? 200 : status, headers: otherHeaders, body: Buffer.alloc(0) };
}

/**
 * Sends one request, with no redirect and no retry, and rejects unless the whole body arrives. `pathPrefix` is for an
 * HTTP proxy, which needs the origin before the path.
 */
export function sendRequest(dispatcher: Dispatcher, request: HttpRequest, pathPrefix = ''): Promise<HttpResponse> {
  const { url, body, timeoutMs, maxBytesPerSecond } = request;
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    let status = 0;
    let headers: HttpHeaders = {};
    let startedAt = 0;
    let activeController: Dispatcher.DispatchController | undefined;
    let failure: Error | undefined;

    const fail = (error: Error): void => {
      if (failure) return;
      failure = error;
      clearTimeout(timer);
      reject(error);
      activeController?.abort(error);
    };
    const timeOut = (): void => fail(Object.assign(new Error('timed out'), { code: 'TIMEOUT' }));
    const timer = timeoutMs > 0 ? setTimeout(timeOut, timeoutMs) : undefined;
    /** How far the download is ahead of `maxBytesPerSecond`. */
    const aheadMs = (): number =>
      maxBytesPerSecond ? (size / maxBytesPerSecond) * 1000 - (performance.now() - startedAt) : 0;
    const finish = (): void => {
      clearTimeout(timer);
      const response = { status, headers, body: Buffer.concat(chunks, size) };
      resolve(request.dropsBody ? withoutBody(response) : response);
    };

    const handler: Dispatcher.DispatchHandler = {
      onRequestStart(controller) {
        activeController = controller;
        startedAt = performance.now();
        if (failure) controller.abort(failure);
      },
      onResponseStart(_controller, statusCode, responseHeaders) {
        [status, headers] = [statusCode, responseHeaders];
        const isShort = Number(getHeader(headers, 'content-length') || Infinity) <= MAX_DRAINED_BYTES;
        if (request.dropsBody && status >= 200 && !isShort) {
          finish();
          return fail(new Error('the body is not wanted'));
        }
        if (Number(getHeader(headers, 'content-length')) > LIMITS.bodyBytes) fail(new PageError(TOO_LARGE));
      },
      onResponseData(controller, chunk) {
        size += chunk.length;
        if (size > LIMITS.bodyBytes) return fail(new PageError(TOO_LARGE));
        chunks.push(chunk);
        if (aheadMs() < 1) return;
        controller.pause();
        setTimeout(() => failure || controller.resume(), aheadMs()).unref();
      },
      onResponseEnd() {
        if (aheadMs() < 1) finish();
        else setTimeout(finish, aheadMs());
      },
      onResponseError: (_controller, error) => fail(error),
    };
    try {
      dispatcher.dispatch(
        {
          origin: url.origin,
          path: pathPrefix + url.pathname + url.search,
          method: body ? 'POST' : 'GET',
          headers: request.headers,
          body,
        },
        handler,
      );
    } catch (error) {
      fail(error as Error);
    }
  });
}
