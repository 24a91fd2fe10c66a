// Serves a folder on loopback, for the demo and the benchmark.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';

const TYPES = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.js': 'text/javascript',
};

export function readFromFolder(folder) {
  return (pagePath) => {
    const file = path.join(folder, path.posix.normalize(decodeURIComponent(pagePath)).replace(/\/$/, '/index.html'));
    return { body: readFileSync(file), type: TYPES[path.extname(file)] ?? 'application/octet-stream' };
  };
}

/** `read` gives `{ body, type, headers }` for a path, or a promise of that, and throws if there is no such page. */
export async function serveSite(read, port = 0) {
  const server = createServer(async (request, response) => {
    try {
      const { body, type, headers } = await read(request.url.split('?')[0]);
      response
        .writeHead(200, { ...headers, 'content-type': type, 'content-length': Buffer.byteLength(body) })
        .end(body);
    } catch {
      response.writeHead(404, { 'content-type': 'text/plain' }).end('Not found');
    }
  });
  await new Promise((resolve) => server.listen(port, '127.0.0.1', resolve));
  const close = () => server.close().closeAllConnections();
  return { url: `http://127.0.0.1:${server.address().port}`, close };
}
