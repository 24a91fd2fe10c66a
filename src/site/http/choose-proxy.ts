import { BlockList, isIP } from 'node:net';
import { SiteDiffError } from '../../base/errors.js';
import { decodeOrKeep } from '../../base/paths.js';
import type { HttpOptions } from '../site.js';

export interface ProxyChoice {
  url: string;
  /** `user:password` */
  login?: string;
}

export const bareHost = (url: URL): string => url.hostname.replace(/^\[|\]$/g, '');

export const portOf = (url: URL): number => Number(url.port || (url.protocol === 'https:' ? 443 : 80));

export function basicAuthorization(login: string): string {
  return `Basic ${Buffer.from(login.includes(':') ? login : `${login}:`).toString('base64')}`;
}

const variable = (name: string): string | undefined => process.env[name] || process.env[name.toUpperCase()];

/** The proxy for a URL, chosen as libcurl does: the option, then the variable for the scheme, then `all_proxy`. */
export function proxyFor(url: URL, options: HttpOptions): ProxyChoice | undefined {
  // libcurl reads `http_proxy` in lower case only, because a request to a CGI script can set the other.
  const forScheme = url.protocol === 'https:' ? variable('https_proxy') : process.env.http_proxy;
  const written = options.proxy ?? (forScheme || variable('all_proxy'));
  if (!written || isExempt(url, options.noProxy ?? variable('no_proxy') ?? '')) return undefined;

  const withScheme = (written.includes('://') ? written : `http://${written}`).replace(/^socks5h:/i, 'socks5:');
  if (!URL.canParse(withScheme) || !/^(?:https?|socks5):/i.test(withScheme)) {
    const source = options.proxy ? 'curl_opts: proxy' : 'The proxy variable';
    throw new SiteDiffError(`${source} must be an http, https or socks5 URL, such as http://proxy.example.com:3128`);
  }
  const proxy = new URL(withScheme);
  const defaultPort = proxy.protocol === 'https:' ? 443 : 1080;
  const port = /:(\d+)\/?$/.exec(withScheme)?.[1] ?? defaultPort;
  const ownLogin = proxy.username ? `${proxy.username}:${proxy.password}` : undefined;
  const login = ownLogin ?? options.proxyLogin;
  return { url: `${proxy.protocol}//${proxy.hostname}:${port}`, login: login && decodeOrKeep(login) };
}

function isExempt(url: URL, list: string): boolean {
  if (list.trim() === '*') return true;
  const host = url.hostname.replace(/^\[|\]$|\.$/g, '');
  return list.split(/[\s,]+/).some((entry) => {
    const name = entry.toLowerCase().replace(/^\.|\.$/g, '');
    return isIP(host) ? isInNetwork(host, name) : name !== '' && (host === name || host.endsWith(`.${name}`));
  });
}

function isInNetwork(address: string, entry: string): boolean {
  const [network, written] = entry.replace(/[[\]]/g, '').split('/');
  const [family, size] = isIP(address) === 6 ? (['ipv6', 128] as const) : (['ipv4', 32] as const);
  const bits = Number(written ?? size);
  if (isIP(network) !== isIP(address) || !Number.isInteger(bits) || bits < 0 || bits > size) return false;
  const networks = new BlockList();
  networks.addSubnet(network, bits, family);
  return networks.check(address, family);
}
