import { BlockList, isIP } from 'node:net';
import { SiteDiffError } from '../../base/errors.js';
import { decodeOrKeep } from '../../base/url-paths.js';
import type { HttpOptions } from '../site-interface.js';

export interface ProxyChoice {
  url: string;
  /** `user:password` */
  login?: string;
}

/** The host name without the brackets of an IPv6 address. */
export const bareHost = (url: URL): string => url.hostname.replace(/^\[|\]$/g, '');

export const getPort = (url: URL): number => Number(url.port || (url.protocol === 'https:' ? 443 : 80));

export function basicAuthorization(login: string): string {
  return `Basic ${Buffer.from(login.includes(':') ? login : `${login}:`).toString('base64')}`;
}

const readEnvironment = (name: string): string | undefined => process.env[name] || process.env[name.toUpperCase()];

/** The proxy for a URL, chosen as libcurl does: the option, then the variable for the scheme, then `all_proxy`. */
export function chooseProxy(url: URL, options: HttpOptions): ProxyChoice | undefined {
  // libcurl reads `http_proxy` in lower case only, because a request's `Proxy` header sets `HTTP_PROXY` in a CGI
  // script.
  const schemeProxy = url.protocol === 'https:' ? readEnvironment('https_proxy') : process.env.http_proxy;
  const configured = options.proxy ?? (schemeProxy || readEnvironment('all_proxy'));
  if (!configured || matchesNoProxy(url, options.noProxy ?? readEnvironment('no_proxy') ?? '')) return undefined;

  const withScheme = (configured.includes('://') ? configured : `http://${configured}`).replace(
    /^socks5h:/i,
    'socks5:',
  );
  if (!URL.canParse(withScheme) || !/^(?:https?|socks5):/i.test(withScheme)) {
    const source = options.proxy ? 'curl_opts: proxy' : 'The proxy variable';
    throw new SiteDiffError(`${source} must be an http, https or socks5 URL, such as http://proxy.example.com:3128`);
  }
  const proxy = new URL(withScheme);
  const defaultPort = proxy.protocol === 'https:' ? 443 : 1080;
  const port = /:(\d+)\/?$/.exec(withScheme)?.[1] ?? defaultPort;
  const urlLogin = proxy.username ? `${proxy.username}:${proxy.password}` : undefined;
  const login = urlLogin ?? options.proxyLogin;
  return { url: `${proxy.protocol}//${proxy.hostname}:${port}`, login: login && decodeOrKeep(login) };
}

function matchesNoProxy(url: URL, noProxy: string): boolean {
  if (noProxy.trim() === '*') return true;
  const host = url.hostname.replace(/^\[|\]$|\.$/g, '');
  return noProxy.split(/[\s,]+/).some((entry) => {
    const name = entry.toLowerCase().replace(/^\.|\.$/g, '');
    return isIP(host) ? isInNetwork(host, name) : name !== '' && (host === name || host.endsWith(`.${name}`));
  });
}

function isInNetwork(address: string, entry: string): boolean {
  const [network, prefixLength] = entry.replace(/[[\]]/g, '').split('/');
  const [family, size] = isIP(address) === 6 ? (['ipv6', 128] as const) : (['ipv4', 32] as const);
  const bits = Number(prefixLength ?? size);
  if (isIP(network) !== isIP(address) || !Number.isInteger(bits) || bits < 0 || bits > size) return false;
  const networks = new BlockList();
  networks.addSubnet(network, bits, family);
  return networks.check(address, family);
}
