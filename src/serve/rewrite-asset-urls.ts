// Rewrites the URLs by which a page or a stylesheet loads its files.

import type { SourceElement } from '../html/element-with-lazy-attributes.js';
import { escapeAttribute } from '../html/escape.js';
import { scanTags } from '../html/parse.js';
import { Scanner } from '../html/tokenizer.js';
import { parseSrcsetUrls } from '../subresources/parse-srcset.js';

/** Maps a URL, as the page wrote it, to its replacement. Undefined leaves the URL unchanged. */
export type Relink = (written: string) => string | undefined;

const URL_ATTRIBUTE =
  /^(?:href|xlink:href|src|poster|background|data|data-(?:src|lazy-src|original|bg|background(?:-image)?))$/;
const NAVIGATING_TAGS = ['a', 'area', 'base', 'iframe', 'frame'];

const CSS_STRING = String.raw`"[^"\n]*"|'[^'\n]*'`;
const CSS_URL = new RegExp(
  String.raw`(url\(\s*)(${CSS_STRING}|[^\s"'()]+)|(@import\s*|image-set\(\s*|[\dx)],\s*(?=["'][^"'\n]*\.\w{3,4}["'?]))(${CSS_STRING})`,
  'gi',
);

/** Skips URLs that load no file: empty ones, `#fragment` and `data:`. */
const relinkFileUrl = (written: string, relink: Relink): string | undefined =>
  /^\s*(?:#|data:|$)/i.test(written) ? undefined : relink(written.trim());

export function relinkStyle(css: string, relink: Relink): string {
  return css.replace(CSS_URL, (whole, open, inUrl, keyword, inString) => {
    const written = (inUrl ?? inString).replace(/^["']|["']$/g, '').replace(/\\([^\da-f])/gi, '$1');
    const url = relinkFileUrl(written, relink);
    return url ? `${open ?? keyword}${JSON.stringify(url)}` : whole;
  });
}

function relinkAttribute(name: string, value: string, relink: Relink): string {
  if (name === 'style') return relinkStyle(value, relink);
  if (URL_ATTRIBUTE.test(name)) return relinkFileUrl(value, relink) ?? value;
  if (!name.endsWith('srcset')) return value;
  let rest = value;
  let done = '';
  for (const url of parseSrcsetUrls(value)) {
    const at = rest.indexOf(url);
    if (at < 0) continue;
    done += rest.slice(0, at) + (relinkFileUrl(url, relink) ?? url);
    rest = rest.slice(at + url.length);
  }
  return done + rest;
}

/** Undefined if no URL in the tag changes. */
function relinkTag({ name, attribs }: SourceElement, isClosed: boolean, relink: Relink): string | undefined {
  const attributes = Object.entries(attribs).map(([key, value]) => [
    key,
    NAVIGATING_TAGS.includes(name) && key !== 'style' ? value : relinkAttribute(key, value, relink),
  ]);
  if (attributes.every(([key, value]) => attribs[key] === value)) return undefined;
  // Rewriting the URLs in a stylesheet changes its hash, so the browser's integrity check would fail.
  const kept = attributes.filter(([key]) => key !== 'integrity');
  return `<${name}${kept.map(([key, value]) => ` ${key}="${escapeAttribute(value)}"`).join('')}${isClosed ? '/' : ''}>`;
}

/** `relinkFrom` gets the page's base URL. */
export function relinkPage(html: string, url: string, relinkFrom: (base: string) => Relink): string {
  const relink = relinkFrom(findBaseUrl(html, url));
  let [done, position, styleStart] = ['', 0, -1];
  const replace = (start: number, end: number, text: string): void => {
    done += html.slice(position, start) + text;
    position = end;
  };
  const startTag = (element: SourceElement, isClosed: boolean, start: number, end: number): void => {
    if (element.name === 'style') styleStart = end;
    const tag = relinkTag(element, isClosed, relink);
    if (tag) replace(start, end, tag);
  };
  const rawText = (text: string, start: number): void => {
    if (start === styleStart) replace(start, start + text.length, relinkStyle(text, relink));
  };
  new Scanner(html, { startTag, rawText }, false).scan();
  return done + html.slice(position);
}

export function findBaseUrl(html: string, url: string): string {
  let baseHref: string | undefined;
  scanTags(html, ['base'], (_, { href }) => {
    baseHref ??= href;
  });
  return baseHref && URL.canParse(baseHref, url) ? new URL(baseHref, url).href : url;
}
