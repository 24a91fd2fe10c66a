import { isIP, type LookupFunction, type Socket } from 'node:net';
import { checkServerIdentity, createSecureContext, type SecureContextOptions, TLSSocket } from 'node:tls';
import { buildConnector, type Dispatcher, Pool } from 'undici';
import { describeCause, SiteDiffError } from '../../base/errors.js';
import { TIMINGS } from '../../base/timings.js';
import type { HttpOptions } from '../site-interface.js';
import { bareHost, basicAuthorization, chooseProxy, getPort, type ProxyChoice } from './choose-proxy.js';
import { openTunnel } from './proxy-tunnel.js';
import { MAX_HEAD_BYTES } from './repair-malformed-headers.js';
import { RepairingSocket } from './repairing-socket.js';
import { type HttpRequest, type HttpResponse, sendRequest } from './send-request.js';

type Dialer = (extra?: { servername?: string; httpSocket?: Socket }) => Promise<Socket>;

/** The connections to one origin. The client certificate is sent only to the site's own origin. */
export class ConnectionPool {
  private readonly pool: Dispatcher;
  /** An HTTP proxy that is sent the requests themselves, with no tunnel. */
  private readonly forwardProxy?: ProxyChoice;

  constructor(url: URL, options: HttpOptions, isOwnOrigin: boolean) {
    const proxy = chooseProxy(url, options);
    if (url.protocol === 'http:' && proxy?.url.startsWith('http')) this.forwardProxy = proxy;
    const timeout = chooseConnectTimeout(options);
    const dialSite = createSiteDialer(url, options, isOwnOrigin);
    const dialProxy = proxy && createProxyDialer(new URL(proxy.url), options);

    const open = async (servername?: string): Promise<Socket> => {
      if (!proxy || !dialProxy) return dialSite({ servername });
      const socket = await dialProxy();
      if (!this.forwardProxy) await openTunnel(socket, proxy, url, timeout);
      return url.protocol === 'https:' ? dialSite({ httpSocket: socket }) : socket;
    };
    const stallMs = options.timeoutMs === undefined ? TIMINGS.stallMs : 0;
    this.pool = new Pool(url.origin, {
      headersTimeout: stallMs,
      bodyTimeout: stallMs,
      maxHeaderSize: MAX_HEAD_BYTES,
      connect: ({ servername }, done) =>
        void open(servername).then(
          (socket) => done(null, new RepairingSocket(socket) as unknown as Socket),
          (error) => done(error, null),
        ),
    });
  }

  async send(request: HttpRequest): Promise<HttpResponse> {
    if (!this.forwardProxy) return sendRequest(this.pool, request);
    const { login } = this.forwardProxy;
    const headers = { ...request.headers, ...(login && { 'proxy-authorization': basicAuthorization(login) }) };
    const response = await sendRequest(this.pool, { ...request, headers }, request.url.origin);
    // A 407 comes from the proxy, and must not be stored as the page's status.
    if (response.status === 407) throw new Error('Proxy Authentication Required (407)');
    return response;
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}

/** Connecting ends soon after the request's timeout, as a pending connection would keep the process alive. */
function chooseConnectTimeout({ connectTimeoutMs, timeoutMs }: HttpOptions): number {
  return Math.min(connectTimeoutMs || 300_000, timeoutMs ? timeoutMs + 1000 : Infinity);
}

function createSiteDialer(url: URL, options: HttpOptions, isOwnOrigin: boolean): Dialer {
  const { ca, cert, key, verifyPeer, verifyHost } = options;
  try {
    return createDialer(url, options, { ca, ...(isOwnOrigin && { cert, key }), verifyPeer, verifyHost });
  } catch (error) {
    throw new SiteDiffError(
      `curl_opts: sslcert and sslkey must be a matching pair in PEM form: ${describeCause(error)}`,
    );
  }
}

function createProxyDialer(url: URL, options: HttpOptions): Dialer {
  return createDialer(url, options, options.proxyTrust);
}

type TlsSettings = SecureContextOptions & Pick<HttpOptions, 'verifyPeer' | 'verifyHost'>;

/** Connects to a URL's host, and checks a certificate against that host's name. */
function createDialer(url: URL, options: HttpOptions, { verifyPeer, verifyHost, ...files }: TlsSettings): Dialer {
  const tls = url.protocol === 'https:' && {
    secureContext: createSecureContext(files),
    rejectUnauthorized: verifyPeer,
    // Node ties the name check to the check of the chain. libcurl has a switch for each.
    checkServerIdentity: () => undefined,
    // A resumed session shows no certificate to check the name against.
    maxCachedSessions: 0,
  };
  const timeout = chooseConnectTimeout(options);
  const connect = buildConnector({ ...tls, timeout, lookup: createFixedLookup(url, options), autoSelectFamily: true });
  const hostname = bareHost(url);
  const target: buildConnector.Options = { hostname, host: url.host, protocol: url.protocol, port: `${getPort(url)}` };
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

/** A DNS lookup that gives the addresses in `curl_opts.resolve`, if that names the URL's host. */
function createFixedLookup(url: URL, { resolve }: HttpOptions): LookupFunction | undefined {
  const addresses = resolve[`${url.hostname}:${getPort(url)}`] ?? resolve[`*:${getPort(url)}`];
  if (!addresses) return undefined;
  const records = addresses.map((address) => ({ address, family: isIP(address) }));
  return (_host, { all }, done) =>
    process.nextTick(() => (all ? done(null, records) : done(null, records[0].address, records[0].family)));
}
