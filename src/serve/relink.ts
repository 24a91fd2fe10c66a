// Rewrites the URLs by which a page or a stylesheet loads its files.

import { parseSrcset } from 'srcset';
import { escapeAttribute } from '../html/escape.js';
import { scanTags } from '../html/parse.js';
import { Scanner } from '../html/scanner.js';
import type { SourceElement } from '../html/source-element.js';

/** Undefined leaves a URL as it is. */
export type Relink = (written: string) => string | undefined;

const URL_ATTRIBUTE =
  /^(?:href|xlink:href|src|poster|background|data|data-(?:src|lazy-src|original|bg|background(?:-image)?))$/;
const NAVIGATING = ['a', 'area', 'base', 'iframe', 'frame'];

const STRING = String.raw`"[^"\n]*"|'[^'\n]*'`;
const IN_STYLE = new RegExp(
  String.raw`(url\(\s*)(${STRING}|[^\s"'()]+)|(@import\s*|image-set\(\s*|[\dx)],\s*(?=["'][^"'\n]*\.\w{3,4}["'?]))(${STRING})`,
  'gi',
);

const unlessInPlace = (written: string, relink: Relink): string | undefined =>
  /^\s*(?:#|data:|$)/i.test(written) ? undefined : relink(written.trim());

export function relinkStyle(css: string, relink: Relink): string {
  return css.replace(IN_STYLE, (whole, open, inUrl, keyword, inString) => {
    const written = (inUrl ?? inString).replace(/^["']|["']$/g, '').replace(/\\([^\da-f])/gi, '$1');
    const url = unlessInPlace(written, relink);
    return url ? `${open ?? keyword}${JSON.stringify(url)}` : whole;
  });
}

function relinkAttribute(name: string, value: string, relink: Relink): string {
  if (name === 'style') return relinkStyle(value, relink);
  if (URL_ATTRIBUTE.test(name)) return unlessInPlace(value, relink) ?? value;
  if (!name.endsWith('srcset')) return value;
  let rest = value;
  let done = '';
  for (const { url } of parseSrcset(value)) {
    const at = rest.indexOf(url);
    if (at < 0) continue;
    done += rest.slice(0, at) + (unlessInPlace(url, relink) ?? url);
    rest = rest.slice(at + url.length);
  }
  return done + rest;
}

/** Undefined if it stays as it is. */
function relinkTag({ name, attribs }: SourceElement, isClosed: boolean, relink: Relink): string | undefined {
  const attributes = Object.entries(attribs).map(([key, value]) => [
    key,
    NAVIGATING.includes(name) && key !== 'style' ? value : relinkAttribute(key, value, relink),
  ]);
  if (attributes.every(([key, value]) => attribs[key] === value)) return undefined;
  // A stylesheet with other URLs in it has another hash.
  const kept = attributes.filter(([key]) => key !== 'integrity');
  return `<${name}${kept.map(([key, value]) => ` ${key}="${escapeAttribute(value)}"`).join('')}${isClosed ? '/' : ''}>`;
}

/** `relinkFrom` gets the URL that the page's links start from. */
export function relinkPage(html: string, url: string, relinkFrom: (base: string) => Relink): string {
  const relink = relinkFrom(baseOf(html, url));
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

export function baseOf(html: string, url: string): string {
  let own: string | undefined;
  scanTags(html, ['base'], (_, { href }) => {
    own ??= href;
  });
  return own && URL.canParse(own, url) ? new URL(own, url).href : url;
}
