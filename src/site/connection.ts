import { isIP, type LookupFunction } from 'node:net';
import { checkServerIdentity, createSecureContext, TLSSocket } from 'node:tls';
import type { buildConnector, Dispatcher } from 'undici';
import { causeOf, SiteDiffError } from '../base/errors.js';
import { onDemand } from '../base/on-demand.js';
import { proxyFor } from './proxy.js';
import type { HttpOptions } from './site.js';

type Undici = typeof import('undici');

// The whole of undici takes three times as long to load as the two parts that a direct connection needs.
const Pool = onDemand<Undici['Pool']>('undici/lib/dispatcher/pool.js')();
const connector = onDemand<Undici['buildConnector']>('undici/lib/core/connect.js')();
const undici = onDemand<Undici>('undici');

const STALL_MS = 30_000;

/** The connections to one origin. Only the site's own origin is shown the client certificate. */
export function connectTo(url: URL, options: HttpOptions, isOwnOrigin: boolean): Dispatcher {
  const stallMs = options.timeoutMs === undefined ? STALL_MS : 0;
  const limits = { headersTimeout: stallMs, bodyTimeout: stallMs, maxHeaderSize: 256 * 1024 };
  // A connection that outlasted its request would keep the process alive.
  const timeout = Math.min(
    options.connectTimeoutMs || 300_000,
    options.timeoutMs ? options.timeoutMs + 1000 : Infinity,
  );
  const tls = url.protocol === 'https:' ? tlsSettings(options, isOwnOrigin) : {};
  const checked = (connect: buildConnector.connector): buildConnector.connector =>
    options.verifyHost ? withNameCheck(connect, url) : connect;

  const proxy = proxyFor(url, options);
  if (!proxy) {
    const connect = connector({ ...tls, timeout, lookup: fixedLookup(url, options), autoSelectFamily: true });
    return new Pool(url.origin, { ...limits, connect: checked(connect) });
  }
  const [, username, password] = /^([^:]*):?(.*)$/s.exec(proxy.login ?? '') ?? [];
  const isSocks = proxy.url.startsWith('socks');
  const socksLogin = proxy.login ? { username, password } : {};
  return new (undici().ProxyAgent)({
    ...socksLogin,
    uri: proxy.url,
    token: proxy.login ? basicAuthorization(proxy.login) : undefined,
    proxyTunnel: false,
    // With `proxyTls`, undici would speak TLS to a SOCKS proxy. It also makes that tunnel's TLS connection itself.
    proxyTls: isSocks ? undefined : { timeout },
    requestTls: { ...tls, timeout, ...(isSocks && options.verifyHost && { checkServerIdentity }) },
    clientFactory: (origin, given) => new Pool(origin, { ...given, headersTimeout: timeout }),
    factory(origin, given) {
      const { connect } = given as { connect: buildConnector.connector };
      return new Pool(origin, { ...limits, connect: checked(connect) });
    },
  });
}

export function basicAuthorization(login: string): string {
  return `Basic ${Buffer.from(login.includes(':') ? login : `${login}:`).toString('base64')}`;
}

function tlsSettings({ ca, cert, key, verifyPeer }: HttpOptions, isOwnOrigin: boolean): buildConnector.BuildOptions {
  try {
    return {
      secureContext: createSecureContext({ ca, ...(isOwnOrigin ? { cert, key } : {}) }),
      rejectUnauthorized: verifyPeer,
      // Node ties the name check to the check of the chain. libcurl has a switch for each.
      checkServerIdentity: () => undefined,
      // A resumed session shows no certificate to check the name against.
      maxCachedSessions: 0,
    };
  } catch (error) {
    throw new SiteDiffError(`curl_opts: sslcert and sslkey must be a matching pair in PEM form: ${causeOf(error)}`);
  }
}

function withNameCheck(connect: buildConnector.connector, url: URL): buildConnector.connector {
  return (target, done) =>
    connect(target, (error, socket) => {
      if (error) return done(error, null);
      const host = url.hostname.replace(/^\[|\]$/g, '');
      const mismatch = socket instanceof TLSSocket && checkServerIdentity(host, socket.getPeerCertificate());
      if (!mismatch) return done(null, socket);
      socket.destroy();
      done(new Error(mismatch.message), null);
    });
}

function fixedLookup(url: URL, { resolve }: HttpOptions): LookupFunction | undefined {
  const port = url.port || (url.protocol === 'https:' ? 443 : 80);
  const addresses = resolve[`${url.hostname}:${port}`] ?? resolve[`*:${port}`];
  if (!addresses) return undefined;
  const found = addresses.map((address) => ({ address, family: isIP(address) }));
  return (_host, { all }, done) =>
    process.nextTick(() => (all ? done(null, found) : done(null, found[0].address, found[0].family)));
}
