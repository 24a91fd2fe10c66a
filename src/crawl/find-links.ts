import { isUtf8 } from 'node:buffer';
import { scanTags } from '../html/parse.js';
import { asBuffer, type Body, decodePage, detectContentKind } from '../site/decode-body.js';
import { findPathOnSite, isSameSiteHost } from '../site/url-path-mapping.js';
import { withoutSession } from './filter-query-parameters.js';

export interface LinkJob extends Body {
  /** Where the page was found, after its redirects. */
  url: string;
  base: string;
}

export interface PageLinks {
  /** The linked paths on the site, with their queries. */
  paths: string[];
  /** URLs on the site's host that lie outside its base path. */
  outside: string[];
}

/** The targets of a page's links, frames and meta refresh, resolved as a browser would. */
export function findLinks(job: LinkJob): PageLinks {
  if (detectContentKind(job) !== 'html') return { paths: [], outside: [] };
  // Links are nearly always ASCII, and then a UTF-8 page need not be decoded to find them.
  const isPlainUtf8 = isUtf8(job.body) && !job.body.subarray(0, 4).includes(0);
  const undecoded = isPlainUtf8 ? scanHrefs(asBuffer(job.body).toString('latin1')) : undefined;
  const isAscii = undecoded && !/[^\0-\x7f]/.test([undecoded.baseHref, ...undecoded.hrefs].join(''));
  const { hrefs, baseHref } = isAscii ? undecoded : scanHrefs(decodePage(job));

  const site = new URL(job.base);
  const from = (baseHref && resolveUrl(baseHref, job.url)?.href) || job.url;
  const [paths, outside] = [new Set<string>(), new Set<string>()];
  for (const href of hrefs) {
    const url = resolveUrl(href, from);
    if (!url || !isSameSiteHost(url, site)) continue;
    // A servlet container may write `;jsessionid=…` right after the base path, which would then not match.
    if (url.pathname.includes(';')) url.pathname = withoutSession(url.pathname);
    const path = findPathOnSite(url, site);
    if (path) paths.add(path + url.search);
    else outside.add(url.origin + url.pathname);
  }
  return { paths: [...paths], outside: [...outside] };
}

function scanHrefs(html: string): { hrefs: Set<string>; baseHref?: string } {
  const hrefs = new Set<string>();
  let baseHref: string | undefined;
  scanTags(html, ['a', 'area', 'base', 'frame', 'iframe', 'meta'], (name, attributes) => {
    const href = name === 'meta' ? readMetaRefresh(attributes) : attributes[name.endsWith('frame') ? 'src' : 'href'];
    if (name === 'base') baseHref ??= href;
    else if (href !== undefined) hrefs.add(href.includes('#') ? href.slice(0, href.indexOf('#')) : href);
  });
  return { hrefs, baseHref };
}

function resolveUrl(href: string, from: string): URL | undefined {
  try {
    return new URL(href, from);
  } catch {
    return undefined;
  }
}

function readMetaRefresh(attributes: Record<string, string>): string | undefined {
  return attributes['http-equiv']?.trim().toLowerCase() === 'refresh'
    ? parseRefreshTarget(attributes.content ?? '')
    : undefined;
}

/** The URL in the `content` of a meta refresh, such as `0; url=/new`. */
export function parseRefreshTarget(content: string): string | undefined {
  const [, target] = /^\s*[\d.]+(?:\s*[;,]\s*|\s+)(?:url\s*=\s*)?(.+)$/is.exec(content) ?? [];
  return target?.replace(/^(['"])(.*?)(?:\1.*)?$/s, '$2');
}
