import http from 'node:http';
import { type AddressInfo, isIP } from 'node:net';
import os from 'node:os';
import { causeOf, errorCode, SiteDiffError } from '../base/errors.js';
import { type Answer, Routes, textAnswer } from './routes.js';

export interface ReportServer {
  url: string;
  close(): Promise<void>;
}

const REPORT_HEADERS = {
  'content-security-policy':
    "default-src 'none'; style-src 'self' 'unsafe-inline'; script-src 'self' 'unsafe-inline'; img-src data:; frame-src 'self'; base-uri 'none'",
  'cross-origin-resource-policy': 'same-origin',
};

// The sandbox gives a stored page an origin of its own, so that its scripts cannot read the report.
const FOREIGN_HEADERS = { 'content-security-policy': 'sandbox allow-scripts' };

const isEveryInterface = (host: string): boolean => host === '0.0.0.0' || host === '::';

export async function startServer(directory: string, host: string, port: number): Promise<ReportServer> {
  const routes = new Routes(directory);
  const answer = async ({ method, url = '/', headers }: http.IncomingMessage): Promise<Answer> => {
    if (!isOwnName(headers.host ?? '', host)) return textAnswer(403, 'This server does not answer for that host name.');
    if (method !== 'GET' && method !== 'HEAD') return textAnswer(405, 'Only GET is allowed.');
    if (url === '/') return textAnswer(302, 'The report is at /files/report.html');
    return (await routes.answer(url)) ?? textAnswer(404, 'Not found.');
  };
  const server = http.createServer(async (request, response) => {
    const {
      status = 200,
      type,
      body,
      isForeign,
    } = await answer(request).catch((error) => textAnswer(500, causeOf(error)));
    response.writeHead(status, {
      'content-type': type,
      'cache-control': 'no-store',
      'x-content-type-options': 'nosniff',
      ...(isForeign ? FOREIGN_HEADERS : REPORT_HEADERS),
      ...(status === 302 && { location: '/files/report.html' }),
    });
    response.end(body);
  });

  await new Promise<void>((resolve, reject) => {
    server.once('error', (error) => reject(listenError(error, host, port))).listen(port, host, resolve);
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

/** Another site can point its own name at this machine, and must not get the report that way. */
function isOwnName(hostHeader: string, host: string): boolean {
  const name = hostHeader
    .toLowerCase()
    .replace(/:\d+$/, '')
    .replace(/^\[|\]$/g, '');
  if (['localhost', '127.0.0.1', '::1', host.toLowerCase()].includes(name)) return true;
  return isEveryInterface(host) && (isIP(name) > 0 || name === os.hostname().toLowerCase());
}

function listenError(error: Error, host: string, port: number): SiteDiffError {
  if (errorCode(error) === 'EADDRINUSE') {
    return new SiteDiffError(
      `Port ${port} is in use, perhaps by another "sitediff serve". Stop that, or pass --port ${port + 1}.`,
    );
  }
  return new SiteDiffError(`Cannot listen on ${host}, port ${port}: ${causeOf(error)}. Check --host and --port.`);
}
