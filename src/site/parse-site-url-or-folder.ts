import { fileURLToPath } from 'node:url';
import { SiteDiffError } from '../base/errors.js';
import { expandUrl } from '../base/expand-env-variables.js';
import { decodeOrKeep } from '../base/url-paths.js';
import type { SiteAddress } from './site-interface.js';

/** Parses a side's URL or folder. Errors never quote the input, as it may hold a password. */
export function parseAddress(input: string, place: string): SiteAddress {
  const text = expandUrl(input.trim(), place).trim();
  if (!text) throw new SiteDiffError(`${place}: is empty; give a URL or a folder`);
  const scheme = /^([a-z][\w+.-]+):\/\//i.exec(text)?.[1].toLowerCase();
  if (!scheme) {
    if (/^[^/\\]+:[^/\\]*@|^https?:/i.test(text))
      throw new SiteDiffError(`${place}: must start with http:// or https://`);
    return { kind: 'folder', base: text };
  }
  if (!['http', 'https', 'file'].includes(scheme)) {
    throw new SiteDiffError(`${place}: "${scheme}://" is not supported; give an http or https URL, or a folder`);
  }
  // An unescaped / or # in a password would end the host, and the rest of the password would be printed as a path.
  if (!URL.canParse(text) || /^\w+:\/\/[^/@]*:[^/@]*[^\d/@\]][^/@]*[/#?][^@]*@/.test(text)) {
    throw new SiteDiffError(`${place}: not a valid URL. In a password, write / as %2F, # as %23 and ? as %3F.`);
  }
  const url = new URL(text);
  if (scheme === 'file') return { kind: 'folder', base: url.host ? url.host + url.pathname : fileURLToPath(url) };
  const hasLogin = url.username || url.password;
  return {
    kind: 'url',
    base: url.origin + (url.pathname === '/' ? '' : url.pathname),
    query: url.search.slice(1),
    login: hasLogin ? `${decodeOrKeep(url.username)}:${decodeOrKeep(url.password)}` : undefined,
  };
}
