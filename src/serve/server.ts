// The HTTP server of `sitediff serve`: who may ask for what, and the security headers.

import http from 'node:http';
import { type AddressInfo, isIP } from 'node:net';
import os from 'node:os';
import { describeCause, errorCode, SiteDiffError } from '../base/errors.js';
import { Routes } from './report-get-routes.js';
import { type RouteResponse, textResponse } from './response-helpers.js';

export interface ReportServer {
  url: string;
  close(): Promise<void>;
}

const REPORT_HEADERS = {
  'content-security-policy':
    "default-src 'none'; style-src 'self' 'unsafe-inline'; script-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-src 'self'; connect-src 'self'; frame-ancestors 'none'; base-uri 'none'",
  'cross-origin-resource-policy': 'same-origin',
};

// The sandbox gives a stored page an origin of its own, so that its scripts cannot read the report.
const SANDBOX_HEADERS = { 'content-security-policy': 'sandbox allow-scripts' };

const isEveryInterface = (host: string): boolean => host === '0.0.0.0' || host === '::';

const isLoopback = (host: string): boolean => /^(?:localhost|127(?:\.\d+){3}|::1)$/i.test(host);

const MAX_POSTED_BYTES = 20_000;

/** A browser sends the origin of the page that posts. A stored page, in its sandbox, has the origin `null`. */
function isFromReportPage({ headers }: http.IncomingMessage): boolean {
  return headers.origin === `http://${headers.host}` && (headers['sec-fetch-site'] ?? 'same-origin') === 'same-origin';
}

/** Undefined if the body is too long, or its length is not stated. */
async function readBody(request: http.IncomingMessage): Promise<string | undefined> {
  const length = Number(request.headers['content-length']);
  return length <= MAX_POSTED_BYTES ? Buffer.concat(await request.toArray()).toString() : undefined;
}

export async function startServer(directory: string, host: string, port: number): Promise<ReportServer> {
  const canDecide = isLoopback(host);
  const routes = new Routes(directory, canDecide);
  const handle = async (request: http.IncomingMessage): Promise<RouteResponse> => {
    const { method, url = '/', headers } = request;
    if (!isAllowedHost(headers.host ?? '', host))
      return textResponse(403, 'This server does not answer for that host name.');
    if (method === 'POST' && url === '/api/decisions') {
      if (!canDecide) return textResponse(403, 'The report is read-only, as it is not served on loopback alone.');
      if (!isFromReportPage(request)) return textResponse(403, "Only the report's own page may accept changes.");
      const body = await readBody(request);
      return body === undefined ? textResponse(413, 'The request is too long.') : routes.decisions.decide(body);
    }
    if (method !== 'GET' && method !== 'HEAD') return textResponse(405, 'Only GET is allowed.');
    // Another site could not read the answer, but could keep the server busy.
    if (url.startsWith('/api/') && (headers['sec-fetch-site'] ?? 'same-origin') !== 'same-origin')
      return textResponse(403, 'Only for the report.');
    if (url === '/') return textResponse(302, 'The report is at /files/report.html');
    return (await routes.handle(url, `http://${headers.host}`)) ?? textResponse(404, 'Not found.');
  };
  const server = http.createServer(async (request, response) => {
    const {
      status = 200,
      type,
      body,
      isSiteContent,
      allowsSandboxCors,
    } = await handle(request).catch((error) =>
      textResponse(error instanceof SiteDiffError ? 422 : 500, describeCause(error)),
    );
    response.writeHead(status, {
      'content-type': type,
      'cache-control': 'no-store',
      'x-content-type-options': 'nosniff',
      ...(isSiteContent ? SANDBOX_HEADERS : REPORT_HEADERS),
      ...(allowsSandboxCors && { 'access-control-allow-origin': 'null' }),
      ...(status === 302 && { location: '/files/report.html' }),
    });
    response.end(body);
  });

  await new Promise<void>((resolve, reject) => {
    server.once('error', (error) => reject(explainListenError(error, host, port))).listen(port, host, resolve);
  });
  const shown = isEveryInterface(host) ? '127.0.0.1' : host;
  return {
    url: `http://${isIP(shown) === 6 ? `[${shown}]` : shown}:${(server.address() as AddressInfo).port}/`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}

/** Guards against DNS rebinding, in which another site points its own host name at this machine to read the report. */
function isAllowedHost(hostHeader: string, host: string): boolean {
  const name = hostHeader
    .toLowerCase()
    .replace(/:\d+$/, '')
    .replace(/^\[|\]$/g, '');
  if (['localhost', '127.0.0.1', '::1', host.toLowerCase()].includes(name)) return true;
  return isEveryInterface(host) && (isIP(name) > 0 || name === os.hostname().toLowerCase());
}

function explainListenError(error: Error, host: string, port: number): SiteDiffError {
  if (errorCode(error) === 'EADDRINUSE') {
    return new SiteDiffError(
      `Port ${port} is in use, perhaps by another "sitediff serve". Stop that, or pass --port ${port + 1}.`,
    );
  }
  return new SiteDiffError(`Cannot listen on ${host}, port ${port}: ${describeCause(error)}. Check --host and --port.`);
}
