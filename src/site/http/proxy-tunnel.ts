import type { Socket } from 'node:net';
import { onDemand } from '../../base/on-demand.js';
import { bareHost, basicAuthorization, type ProxyChoice, portOf } from './choose-proxy.js';
import { HEAD_BYTES, statusOf } from './repair-headers.js';

const socks = onDemand<typeof import('socks')>('socks');

/** Has the proxy at the other end of a socket connect it to a URL's host. */
export async function openTunnel(socket: Socket, proxy: ProxyChoice, url: URL, timeoutMs: number): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const failed = new Promise<never>((_, reject) => {
    const fail = (code: string) => () => reject(Object.assign(new Error(code), { code }));
    timer = setTimeout(fail('UND_ERR_HEADERS_TIMEOUT'), timeoutMs);
    socket.on('error', reject).once('close', fail('RESET'));
  });
  try {
    await Promise.race([failed, (proxy.url.startsWith('socks') ? askSocksProxy : askHttpProxy)(socket, proxy, url)]);
  } catch (error) {
    socket.destroy();
    throw error;
  } finally {
    clearTimeout(timer);
  }
}

async function askSocksProxy(socket: Socket, proxy: ProxyChoice, url: URL): Promise<void> {
  const [, userId, password] = /^([^:]*):?(.*)$/s.exec(proxy.login ?? '') ?? [];
  const address = new URL(proxy.url);
  await socks().SocksClient.createConnection({
    command: 'connect',
    existing_socket: socket,
    proxy: { type: 5, host: bareHost(address), port: portOf(address), userId, password },
    destination: { host: bareHost(url), port: portOf(url) },
    // The caller keeps the time.
    timeout: 2 ** 31 - 1,
  });
}

function askHttpProxy(socket: Socket, { login }: ProxyChoice, url: URL): Promise<void> {
  const target = `${url.hostname}:${portOf(url)}`;
  const authorization = login ? `Proxy-Authorization: ${basicAuthorization(login)}\r\n` : '';
  socket.write(`CONNECT ${target} HTTP/1.1\r\nHost: ${target}\r\n${authorization}\r\n`);
  return new Promise((resolve, reject) => {
    let answer = '';
    const onData = (bytes: Buffer): void => {
      answer += bytes.toString('latin1');
      const heads = answer.split(/\n\r?\n/).slice(0, -1);
      const statuses = heads.map((head) => statusOf(head.trimStart()) ?? 0);
      const status = statuses.find((code) => code < 100 || code >= 200);
      if (status === undefined && answer.length < HEAD_BYTES) return;
      socket.off('data', onData);
      if (status && status < 300) resolve();
      else reject(new Error(`the tunnel was refused with ${status ? `HTTP ${status}` : 'a malformed answer'}`));
    };
    socket.on('data', onData);
  });
}
