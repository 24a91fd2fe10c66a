import { domainToUnicode } from 'node:url';
import { escapeRegex } from '../base/text-helpers.js';
import { decodeOrKeep } from '../base/url-paths.js';
import type { Substitution } from './rule-types.js';

const PERCENT = '%(?:25)?';
const SLASH = String.raw`(?:\\*/|${PERCENT}2[Ff]|\\u002[Ff])`;
const COLON = `(?::|${PERCENT}3[Aa])`;

// The start of a letter beyond ASCII: plain, percent-encoded or JSON-escaped.
const ALPHABETIC = String.raw`[\u00c0-\u1fff]|${PERCENT}(?:c[3-9a-f]|d[\da-f]|e[01])|\\+u(?:00[c-f]|0[1-9a-f]|1)`;
const IDEOGRAPHIC = String.raw`[\u3040-\ud7ff]|${PERCENT}e(?:3(?!${PERCENT}80)|[4-9a-d])|\\+u(?:30[4-9a-f]|3[1-9a-f]|[4-9a-c])`;

/**
 * Rules that replace the sites' base URLs with `[site]`: absolute, protocol-relative, JSON-escaped or percent-encoded,
 * with or without `www.`, in Punycode or Unicode.
 * A scheme other than a site's own stays in the text, so a link that drops from https to http still counts.
 */
export function buildSiteUrlRules(bases: string[]): Substitution[] {
  const sites = [...new Set(bases)].map((base) => new URL(base));
  // If the `www.` variant of one site is the other site, that site's own scheme and path count.
  const wwwVariants = sites.flatMap(toggleWww).filter((variant) => !sites.some((site) => site.host === variant.host));
  // The longest path goes first, as one site may lie inside the other.
  const urls = [...sites, ...wwwVariants].sort((a, b) => b.pathname.length - a.pathname.length);
  const rule = (form: string, sources: string[], substitute: string): Substitution => ({
    place: `ignore_site_urls (${form})`,
    origin: 'site-urls',
    pattern: { source: sources.join('|'), flags: 'i', syntax: 'javascript' },
    substitute,
  });
  if (urls.length === 0) return [];
  const absolute = urls.map((url) => url.protocol.slice(0, -1) + COLON + patternAfterScheme(url));
  return [rule('absolute', absolute, '[site]'), rule('protocol-relative', urls.map(patternAfterScheme), '//[site]')];
}

/** The same URL with `www.` added or removed. An IP address has no such variant. */
function toggleWww(site: URL): URL[] {
  if (/^\[|^[\d.]+$/.test(site.hostname)) return [];
  const variant = new URL(site);
  variant.hostname = site.hostname.startsWith('www.') ? site.hostname.slice(4) : `www.${site.hostname}`;
  return [variant];
}

function patternAfterScheme(url: URL): string {
  const port = url.port ? COLON + url.port : `(?:${COLON}${url.protocol === 'https:' ? 443 : 80})?`;
  const host = domainToUnicode(url.hostname) || url.hostname;
  const folders = url.pathname.split('/').filter(Boolean);
  const path = folders.map((folder) => SLASH + patternForName(folder, decodeOrKeep(folder))).join('');
  // Chinese and Japanese text follows a URL with no space. Right after an ASCII host, such a letter cannot be part of
  // the host, so the match may end there.
  const letter = folders.length === 0 && /\w$/.test(host) ? ALPHABETIC : `${ALPHABETIC}|${IDEOGRAPHIC}`;
  // The match must not end inside a longer host, port or folder name. A full stop that ends a sentence may follow.
  const end = String.raw`(?![\w@-]|${letter}|\.(?:\w|${ALPHABETIC}|${IDEOGRAPHIC})|${COLON}\d)`;
  return SLASH + SLASH + patternForName(url.hostname, host) + port + path + end;
}

/**
 * Regex source for a name as it stands in a URL, or in Unicode with each letter plain, percent-encoded or JSON-escaped.
 */
function patternForName(inUrl: string, unicode: string): string {
  if (inUrl === unicode) return escapeRegex(inUrl);
  const letters = escapeRegex(unicode).replace(/\P{ASCII}/gu, (letter) => {
    const units = letter.split('').map((unit) => String.raw`\\+u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
    return `(?:${letter}|${encodeURIComponent(letter).replaceAll('%', PERCENT)}|${units.join('')})`;
  });
  return `(?:${escapeRegex(inUrl)}|${letters})`;
}
