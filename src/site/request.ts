import zlib from 'node:zlib';
import type { Dispatcher } from 'undici';
import { causeOf, errorCode, PageError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';

export type Headers = Record<string, string | string[] | undefined>;

export interface Reply {
  status: number;
  headers: Headers;
  body: Buffer;
}

export interface Request {
  url: URL;
  headers: Record<string, string>;
  /** With one, the request is a POST. */
  body?: Uint8Array;
  /** 0 for none. */
  timeoutMs: number;
  maxBytesPerSecond?: number;
}

export const TOO_LARGE = `the body is larger than the limit of ${LIMITS.bodyBytes / 1024 / 1024} MB`;

export function header(headers: Headers, name: string): string {
  const value = headers[name];
  return (Array.isArray(value) ? value.at(-1) : value) ?? '';
}

/** One request, with no redirect and no retry. It rejects unless the whole body arrives. */
export function send(dispatcher: Dispatcher, request: Request): Promise<Reply> {
  const { url, body, timeoutMs, maxBytesPerSecond } = request;
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    let status = 0;
    let headers: Headers = {};
    let startedAt = 0;
    let control: Dispatcher.DispatchController | undefined;
    let failure: Error | undefined;

    const fail = (error: Error): void => {
      if (failure) return;
      failure = error;
      clearTimeout(timer);
      reject(error);
      control?.abort(error);
    };
    const timeOut = (): void => fail(Object.assign(new Error('timed out'), { code: 'TIMEOUT' }));
    const timer = timeoutMs > 0 ? setTimeout(timeOut, timeoutMs) : undefined;
    const aheadMs = (): number =>
      maxBytesPerSecond ? (size / maxBytesPerSecond) * 1000 - (performance.now() - startedAt) : 0;
    const finish = (): void => {
      clearTimeout(timer);
      resolve({ status, headers, body: Buffer.concat(chunks, size) });
    };

    const handler: Dispatcher.DispatchHandler = {
      onRequestStart(controller) {
        control = controller;
        startedAt = performance.now();
        if (failure) controller.abort(failure);
      },
      onResponseStart(_controller, statusCode, replyHeaders) {
        [status, headers] = [statusCode, replyHeaders];
        if (Number(header(headers, 'content-length')) > LIMITS.bodyBytes) fail(new PageError(TOO_LARGE));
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
          path: url.pathname + url.search,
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

/** Undoes a Content-Encoding. */
export function decompress(bytes: Uint8Array, encodings: string): Uint8Array {
  const options = { maxOutputLength: LIMITS.bodyBytes };
  let body = bytes;
  for (const name of encodings
    .toLowerCase()
    .split(/\s*,\s*/)
    .reverse()) {
    if (body.length === 0) break;
    try {
      if (name === 'gzip' || name === 'x-gzip') body = zlib.gunzipSync(body, options);
      if (name === 'br') body = zlib.brotliDecompressSync(body, options);
      // Some servers leave out the zlib wrapper, and browsers put up with it.
      if (name === 'deflate') body = ((body[0] & 0x0f) === 8 ? zlib.inflateSync : zlib.inflateRawSync)(body, options);
    } catch (error) {
      const isTooLarge = errorCode(error) === 'ERR_BUFFER_TOO_LARGE';
      throw new PageError(isTooLarge ? TOO_LARGE : `the ${name} body is cut off or damaged (${causeOf(error)})`);
    }
  }
  return body;
}
