import type { SettingsInput } from '../aspects/aspect.js';
import type { Pattern } from '../sanitize/rule-types.js';
import { matchesPath } from '../sanitize/rules-for-path.js';

/** Which files count, besides those of a side's own origin. */
export interface AssetAllowlist {
  /** Each a `host` or a `host:port`. */
  hosts: string[];
  exclude: Pattern[];
  /** Set if `other_hosts` is false: the URLs of the sides, whose hosts alone may be asked. */
  ownBases?: string[];
  /** `browser.allow_post`: the paths of the site to which a page may POST. */
  postPaths?: Pattern[];
}

export const EMPTY_ALLOWLIST: AssetAllowlist = { hosts: [], exclude: [] };

export const isThirdParty = (name: string): boolean => !name.startsWith('/');

export function findExclusionReason(
  name: string,
  { hosts, exclude }: AssetAllowlist,
): 'excluded' | 'foreign' | undefined {
  if (exclude.some((pattern) => matchesPath(pattern, name))) return 'excluded';
  if (!isThirdParty(name)) return undefined;
  const { hostname, port, protocol } = new URL(name);
  const withPort = `${hostname}:${port || (protocol === 'https:' ? 443 : 80)}`;
  return hosts.includes(hostname) || hosts.includes(withPort) ? undefined : 'foreign';
}

export function readAllowlist({ layers, settings, bases }: SettingsInput): AssetAllowlist {
  const isOwnHostsOnly = settings.findLast(({ other_hosts }) => other_hosts !== undefined)?.other_hosts === false;
  const ownBases = Object.values(bases).filter((base) => base !== undefined);
  const isSide = (host: string): boolean => ownBases.some((base) => new URL(base).host === host);
  const postPaths = layers.flatMap(({ browser }) => browser?.allow_post ?? []).filter(({ source }) => source);
  return {
    hosts: settings.flatMap(({ asset_hosts = [] }) => asset_hosts).filter((host) => !isOwnHostsOnly || isSide(host)),
    ...(isOwnHostsOnly && { ownBases }),
    ...(postPaths.length > 0 && { postPaths }),
    // An empty pattern would match every file.
    exclude: settings.flatMap(({ asset_exclude = [] }) => asset_exclude).filter(({ source }) => source),
  };
}
