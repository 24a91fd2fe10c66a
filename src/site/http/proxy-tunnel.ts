import type { Socket } from 'node:net';
import { lazyRequire } from '../../base/lazy-load.js';
import { bareHost, basicAuthorization, getPort, type ProxyChoice } from './choose-proxy.js';
import { MAX_HEAD_BYTES, parseStatusLine } from './repair-malformed-headers.js';

const socks = lazyRequire<typeof import('socks')>('socks');

/** Asks the proxy at the other end of a socket for a tunnel to a URL's host, by CONNECT or SOCKS5. */
export async function openTunnel(socket: Socket, proxy: ProxyChoice, url: URL, timeoutMs: number): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const failed = new Promise<never>((_, reject) => {
    const fail = (code: string) => () => reject(Object.assign(new Error(code), { code }));
    timer = setTimeout(fail('UND_ERR_HEADERS_TIMEOUT'), timeoutMs);
    socket.on('error', reject).once('close', fail('RESET'));
  });
  try {
    await Promise.race([
      failed,
      (proxy.url.startsWith('socks') ? requestSocksTunnel : requestHttpTunnel)(socket, proxy, url),
    ]);
  } catch (error) {
    socket.destroy();
    throw error;
  } finally {
    clearTimeout(timer);
  }
}

async function requestSocksTunnel(socket: Socket, proxy: ProxyChoice, url: URL): Promise<void> {
  const [, userId, password] = /^([^:]*):?(.*)$/s.exec(proxy.login ?? '') ?? [];
  const proxyUrl = new URL(proxy.url);
  await socks().SocksClient.createConnection({
    command: 'connect',
    existing_socket: socket,
    proxy: { type: 5, host: bareHost(proxyUrl), port: getPort(proxyUrl), userId, password },
    destination: { host: bareHost(url), port: getPort(url) },
    // `openTunnel` enforces the timeout.
    timeout: 2 ** 31 - 1,
  });
}

function requestHttpTunnel(socket: Socket, { login }: ProxyChoice, url: URL): Promise<void> {
  const target = `${url.hostname}:${getPort(url)}`;
  const authorization = login ? `Proxy-Authorization: ${basicAuthorization(login)}\r\n` : '';
  socket.write(`CONNECT ${target} HTTP/1.1\r\nHost: ${target}\r\n${authorization}\r\n`);
  return new Promise((resolve, reject) => {
    let response = '';
    const onData = (bytes: Buffer): void => {
      response += bytes.toString('latin1');
      const heads = response.split(/\n\r?\n/).slice(0, -1);
      const statuses = heads.map((head) => parseStatusLine(head.trimStart()) ?? 0);
      const status = statuses.find((code) => code < 100 || code >= 200);
      if (status === undefined && response.length < MAX_HEAD_BYTES) return;
      socket.off('data', onData);
      if (status && status < 300) resolve();
      else reject(new Error(`the tunnel was refused with ${status ? `HTTP ${status}` : 'a malformed answer'}`));
    };
    socket.on('data', onData);
  });
}
