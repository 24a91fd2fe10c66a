import { escapeRegex } from '../base/text.js';
import type { Substitution } from './rules.js';

const SLASH = String.raw`(?:\\*/|%(?:25)?2[Ff]|\\u002[Ff])`;
const COLON = '(?::|%(?:25)?3[Aa])';

/**
 * Rules that give the sites' base URLs one spelling: absolute, protocol-relative, JSON-escaped or percent-encoded.
 * A scheme other than a site's own stays in the text, so a link that drops from https to http still counts.
 */
export function siteUrlRules(bases: string[]): Substitution[] {
  // The longest goes first, as one site may lie inside the other.
  const urls = [...new Set(bases)].sort((a, b) => b.length - a.length).map((base) => new URL(base));
  const rule = (form: string, sources: string[], substitute: string): Substitution => ({
    place: `ignore_site_urls (${form})`,
    origin: 'site-urls',
    pattern: { source: sources.join('|'), flags: 'i', syntax: 'javascript' },
    substitute,
  });
  if (urls.length === 0) return [];
  const absolute = urls.map((url) => url.protocol.slice(0, -1) + COLON + afterScheme(url));
  return [rule('absolute', absolute, '[site]'), rule('protocol-relative', urls.map(afterScheme), '//[site]')];
}

function afterScheme(url: URL): string {
  const port = url.port ? COLON + url.port : `(?:${COLON}${url.protocol === 'https:' ? 443 : 80})?`;
  const folders = url.pathname.split('/').filter(Boolean);
  const path = folders.map((folder) => SLASH + escapeRegex(folder)).join('');
  // Not a longer host, port or folder name. A full stop that ends a sentence is no part of one.
  const end = String.raw`(?![\w@-]|\.\w|${COLON}\d)`;
  return SLASH + SLASH + escapeRegex(url.hostname) + port + path + end;
}
