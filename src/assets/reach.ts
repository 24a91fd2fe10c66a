import type { Pattern } from '../sanitize/rules.js';
import { matchesPath } from '../sanitize/scope.js';
import { isPresent, type Link, type Loads } from './loads.js';

/** Which files count, besides those of a side's own origin. */
export interface AssetReach {
  /** Each a `host` or a `host:port`. */
  hosts: string[];
  exclude: Pattern[];
}

export const NO_REACH: AssetReach = { hosts: [], exclude: [] };

export const isForeign = (name: string): boolean => !name.startsWith('/');

export function whyUnread(name: string, { hosts, exclude }: AssetReach): 'excluded' | 'foreign' | undefined {
  if (exclude.some((pattern) => matchesPath(pattern, name))) return 'excluded';
  if (!isForeign(name)) return undefined;
  const { hostname, port, protocol } = new URL(name);
  const withPort = `${hostname}:${port || (protocol === 'https:' ? 443 : 80)}`;
  return hosts.includes(hostname) || hosts.includes(withPort) ? undefined : 'foreign';
}

/** Less what today's settings leave out. Files from a listing are kept only if the other side was listed too. */
export function withinReach(loads: Loads, reach: AssetReach, keepsListed: boolean): Loads {
  const files: Loads['files'] = {};
  const kept = (links: Link[] = []): Link[] => links.filter(({ token }) => keepsListed || !token);
  const links = kept(loads.links);
  const waiting = [...links];
  for (const { name } of waiting) {
    const file = loads.files[name];
    if (!file || files[name] || whyUnread(name, reach)) continue;
    files[name] = isPresent(file) ? { ...file, links: kept(file.links) } : file;
    if (isPresent(file)) waiting.push(...kept(file.links));
  }
  return { links, files, listed: loads.listed };
}
