import { isIP, type LookupFunction, type Socket } from 'node:net';
import { checkServerIdentity, createSecureContext, type SecureContextOptions, TLSSocket } from 'node:tls';
import { buildConnector, type Dispatcher, Pool } from 'undici';
import { causeOf, SiteDiffError } from '../../base/errors.js';
import type { HttpOptions } from '../site.js';
import { bareHost, basicAuthorization, type ProxyChoice, portOf, proxyFor } from './choose-proxy.js';
import { openTunnel } from './proxy-tunnel.js';
import { HEAD_BYTES } from './repair-headers.js';
import { MendedSocket } from './repairing-socket.js';
import { type Reply, type Request, send } from './request.js';

const STALL_MS = 30_000;

type Dial = (extra?: { servername?: string; httpSocket?: Socket }) => Promise<Socket>;

/** The connections to one origin. Only the site's own origin is shown the client certificate. */
export class Connection {
  private readonly pool: Dispatcher;
  /** A proxy that is sent the requests themselves, with no tunnel. */
  private readonly relay?: ProxyChoice;

  constructor(url: URL, options: HttpOptions, isOwnOrigin: boolean) {
    const proxy = proxyFor(url, options);
    if (url.protocol === 'http:' && proxy?.url.startsWith('http')) this.relay = proxy;
    const timeout = connectTimeoutOf(options);
    const dialSite = siteDialer(url, options, isOwnOrigin);
    const dialProxy = proxy && proxyDialer(new URL(proxy.url), options);

    const open = async (servername?: string): Promise<Socket> => {
      if (!proxy || !dialProxy) return dialSite({ servername });
      const socket = await dialProxy();
      if (!this.relay) await openTunnel(socket, proxy, url, timeout);
      return url.protocol === 'https:' ? dialSite({ httpSocket: socket }) : socket;
    };
    const stallMs = options.timeoutMs === undefined ? STALL_MS : 0;
    this.pool = new Pool(url.origin, {
      headersTimeout: stallMs,
      bodyTimeout: stallMs,
      maxHeaderSize: HEAD_BYTES,
      connect: ({ servername }, done) =>
        void open(servername).then(
          (socket) => done(null, new MendedSocket(socket) as unknown as Socket),
          (error) => done(error, null),
        ),
    });
  }

  async send(request: Request): Promise<Reply> {
    if (!this.relay) return send(this.pool, request);
    const { login } = this.relay;
    const headers = { ...request.headers, ...(login && { 'proxy-authorization': basicAuthorization(login) }) };
    const reply = await send(this.pool, { ...request, headers }, request.url.origin);
    // The status says nothing about the page.
    if (reply.status === 407) throw new Error('Proxy Authentication Required (407)');
    return reply;
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}

/** A connection that outlasted its request would keep the process alive. */
function connectTimeoutOf({ connectTimeoutMs, timeoutMs }: HttpOptions): number {
  return Math.min(connectTimeoutMs || 300_000, timeoutMs ? timeoutMs + 1000 : Infinity);
}

function siteDialer(url: URL, options: HttpOptions, isOwnOrigin: boolean): Dial {
  const { ca, cert, key, verifyPeer, verifyHost } = options;
  try {
    return dialer(url, options, { ca, ...(isOwnOrigin && { cert, key }), verifyPeer, verifyHost });
  } catch (error) {
    throw new SiteDiffError(`curl_opts: sslcert and sslkey must be a matching pair in PEM form: ${causeOf(error)}`);
  }
}

function proxyDialer(url: URL, options: HttpOptions): Dial {
  return dialer(url, options, options.proxyTrust);
}

type Trust = SecureContextOptions & Pick<HttpOptions, 'verifyPeer' | 'verifyHost'>;

/** Connects to a URL's host, and checks a certificate against that host's name. */
function dialer(url: URL, options: HttpOptions, { verifyPeer, verifyHost, ...files }: Trust): Dial {
  const tls = url.protocol === 'https:' && {
    secureContext: createSecureContext(files),
    rejectUnauthorized: verifyPeer,
    // Node ties the name check to the check of the chain. libcurl has a switch for each.
    checkServerIdentity: () => undefined,
    // A resumed session shows no certificate to check the name against.
    maxCachedSessions: 0,
  };
  const timeout = connectTimeoutOf(options);
  const connect = buildConnector({ ...tls, timeout, lookup: fixedLookup(url, options), autoSelectFamily: true });
  const hostname = bareHost(url);
  const target: buildConnector.Options = { hostname, host: url.host, protocol: url.protocol, port: `${portOf(url)}` };
  return (extra) =>
    new Promise((resolve, reject) => {
      connect({ ...target, ...extra }, (error, socket) => {
        if (error) {
          extra?.httpSocket?.destroy();
          return reject(error);
        }
        const isChecked = verifyHost && socket instanceof TLSSocket;
        const mismatch = isChecked && checkServerIdentity(hostname, socket.getPeerCertificate());
        if (!mismatch) return resolve(socket);
        socket.destroy();
        reject(new Error(mismatch.message));
      });
    });
}

function fixedLookup(url: URL, { resolve }: HttpOptions): LookupFunction | undefined {
  const addresses = resolve[`${url.hostname}:${portOf(url)}`] ?? resolve[`*:${portOf(url)}`];
  if (!addresses) return undefined;
  const found = addresses.map((address) => ({ address, family: isIP(address) }));
  return (_host, { all }, done) =>
    process.nextTick(() => (all ? done(null, found) : done(null, found[0].address, found[0].family)));
}
