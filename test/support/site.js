import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { onTestFinished } from 'vitest';

export const page = (body, head = '') =>
  `<!DOCTYPE html>\n<html lang="en"><head><title>T</title>${head}</head>\n<body>${body}</body></html>\n`;

export const text = (words) => page(`<p>${words}</p>`);

export const linking = (...hrefs) => page(hrefs.map((href) => `<a href="${href}">link</a>`).join(''));

export const redirect = (location, status = 302) => ({ status, headers: { location } });

export const numbered = (count, render) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`/p${n}`, render(n)]));

/** Starts a server on loopback for the length of the test, and gives its port. */
export async function listen(server) {
  const sockets = new Set();
  server.on('connection', (socket) => sockets.add(socket));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return server.address().port;
}

/** A port on which nothing listens. */
export async function freePort() {
  const server = http.createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/**
 * Serves `pages`, which the test may change. A page is HTML, `{ status, type, headers, body }`, or a function that
 * gives one of those or answers by itself. `*` stands for any other path.
 */
export async function startSite(pages, tls) {
  const site = { pages, requests: [] };
  const answer = async (request, response) => {
    site.requests.push({ path: request.url, headers: request.headers, at: performance.now() });
    let reply = site.pages[request.url] ?? site.pages['*'] ?? { status: 404 };
    if (typeof reply === 'function') reply = await reply(request, response);
    if (reply === undefined) return;
    const {
      status = 200,
      type = 'text/html; charset=utf-8',
      headers,
      body,
    } = typeof reply === 'string' ? { body: reply } : reply;
    response.writeHead(status, { ...(type && { 'content-type': type }), ...headers }).end(body);
  };
  site.port = await listen(tls ? https.createServer(tls, answer) : http.createServer(answer));
  site.url = `${tls ? 'https' : 'http'}://127.0.0.1:${site.port}`;
  site.count = (path) => site.requests.filter((request) => request.path === path).length;
  return site;
}
