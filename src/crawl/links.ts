import { isUtf8 } from 'node:buffer';
import { scanTags } from '../html/parse.js';
import { asBuffer, type Body, decodePage, kindOf } from '../site/decode.js';
import { pathOn } from '../site/urls.js';

export interface LinkJob extends Body {
  /** Where the page was found, after its redirects. */
  url: string;
  base: string;
  followQueries: boolean;
}

/** The paths on the site that a page links or refreshes to, resolved as a browser would. */
export function findLinks(job: LinkJob): string[] {
  if (kindOf(job) !== 'html') return [];
  // Links are nearly always ASCII, and then a UTF-8 page need not be decoded to find them.
  const isPlain = isUtf8(job.body) && !job.body.subarray(0, 4).includes(0);
  const quick = isPlain ? hrefsIn(asBuffer(job.body).toString('latin1')) : undefined;
  const isAscii = quick && !/[^\0-\x7f]/.test([quick.baseHref, ...quick.hrefs].join(''));
  const { hrefs, baseHref } = isAscii ? quick : hrefsIn(decodePage(job));

  const site = new URL(job.base);
  const from = (baseHref && resolve(baseHref, job.url)?.href) || job.url;
  const paths = new Set<string>();
  for (const href of hrefs) {
    const url = resolve(href, from);
    const path = url && pathOn(url, site);
    if (path) paths.add(job.followQueries ? path + url.search : path);
  }
  return [...paths];
}

function hrefsIn(html: string): { hrefs: Set<string>; baseHref?: string } {
  const hrefs = new Set<string>();
  let baseHref: string | undefined;
  scanTags(html, ['a', 'base', 'meta'], (name, attributes) => {
    const href = name === 'meta' ? refreshTarget(attributes) : attributes.href;
    if (name === 'base') baseHref ??= href;
    else if (href !== undefined) hrefs.add(href.includes('#') ? href.slice(0, href.indexOf('#')) : href);
  });
  return { hrefs, baseHref };
}

function resolve(href: string, from: string): URL | undefined {
  try {
    return new URL(href, from);
  } catch {
    return undefined;
  }
}

function refreshTarget(attributes: Record<string, string>): string | undefined {
  if (attributes['http-equiv']?.trim().toLowerCase() !== 'refresh') return undefined;
  const [, target] = /^\s*[\d.]+(?:\s*[;,]\s*|\s+)(?:url\s*=\s*)?(.+)$/is.exec(attributes.content ?? '') ?? [];
  return target?.replace(/^(['"])(.*?)(?:\1.*)?$/s, '$2');
}
