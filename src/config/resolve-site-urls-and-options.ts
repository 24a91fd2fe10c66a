import path from 'node:path';
import { SiteDiffError } from '../base/errors.js';
import type { Listener } from '../base/events.js';
import { otherSide, type Pair, type SideName } from '../base/sides.js';
import { withoutTrailingSlash } from '../base/url-paths.js';
import { parseAddress } from '../site/parse-site-url-or-folder.js';
import type { SiteAddress, SiteConfig } from '../site/site-interface.js';
import { type CurlBlock, toHttpOptions } from './curl-options.js';
import { resolveLogin } from './login-settings.js';
import type { Layer } from './read-config-files.js';

/** URLs that take the place of the file's, each with the flag that gave it. */
export type GivenUrls = Partial<Pair<{ url: string; flag: string }>>;

export function findConfiguredUrl(files: Layer[], side: SideName): { url: string; place: string } | undefined {
  for (const { name, data } of files) {
    const url = data[side]?.url ?? data[`${side}_url`];
    if (url) return { url, place: `${name}: ${data[side]?.url ? `${side}.url` : `${side}_url`}` };
  }
  return undefined;
}

export function resolveSites(
  files: Layer[],
  flags: Layer[],
  urls: GivenUrls | undefined,
  emit: Listener,
): Pair<SiteConfig> {
  const resolve = (side: SideName): SiteConfig | undefined => {
    const given = urls?.[side];
    const chosen = given ? { url: given.url, place: given.flag } : findConfiguredUrl(files, side);
    if (!chosen) return undefined;
    // In YAML a no-break space after `url:` does not end the key, so the whole line is read as the side's URL.
    const key = /^[\w-]+:(?=[^\S \t\r\n])/.exec(chosen.url)?.[0];
    if (key) throw new SiteDiffError(`${chosen.place}: a no-break space follows "${key}". Type a plain space there.`);
    const address = parseAddress(chosen.url, chosen.place);
    // With `--after` set to the before site's URL, the after side needs that site's credentials and must not send it
    // its own.
    const hasOriginOf = (name: SideName): boolean => isSameOrigin(address, findConfiguredUrl(files, name)?.url);
    const credentialsSide = given && hasOriginOf(otherSide(side)) && !hasOriginOf(side) ? otherSide(side) : side;
    const options = flags.map(({ data }) => ({ place: '--curl_options', options: data.settings?.curl_opts ?? {} }));
    const http = toHttpOptions([...collectCurlBlocks(files, credentialsSide), ...options], emit);
    return { address, http, login: address.kind === 'url' ? resolveLogin(files, credentialsSide) : undefined };
  };
  const after = resolve('after');
  if (!after) throw new SiteDiffError(`${files[0]?.name}: after.url is missing. Add it, or pass --after URL.`);
  return { before: resolve('before') ?? after, after };
}

function isSameOrigin(address: SiteAddress, url = ''): boolean {
  return address.kind === 'url' && URL.canParse(url) && new URL(url).origin === new URL(address.base).origin;
}

function collectCurlBlocks(files: Layer[], side: SideName): CurlBlock[] {
  return [
    ...files.map(({ name, data }) => ({
      place: `${name}: settings.curl_opts`,
      options: data.settings?.curl_opts ?? {},
    })),
    ...files
      .map(({ name, data }) => ({ place: `${name}: ${side}.curl_opts`, options: data[side]?.curl_opts ?? {} }))
      .reverse(),
  ];
}

/**
 * Whether two sides are one site. The same URL counts as two sites if it is requested differently, as with another
 * `resolve` or cookie.
 */
export function isSameSite(a: SiteConfig, b: SiteConfig): boolean {
  const identity = ({ address, http, login }: SiteConfig): string => {
    const base = address.kind === 'folder' ? path.resolve(address.base) : withoutTrailingSlash(address.base);
    const { cookie, cookieFile, headers, userAgent, proxy, resolve } = http;
    return JSON.stringify([
      base,
      address.query,
      address.login ?? http.login,
      login?.fields,
      cookie,
      cookieFile,
      headers,
      userAgent,
      proxy,
      resolve,
    ]);
  };
  return identity(a) === identity(b);
}
