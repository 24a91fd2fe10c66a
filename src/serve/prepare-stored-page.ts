import fs from 'node:fs';
import path from 'node:path';
import { decodeOrKeep, withoutQuery } from '../base/url-paths.js';
import { escapeAttribute } from '../html/escape.js';
import { type Body, decodePage, detectContentKind } from '../site/decode-body.js';
import type { Content } from '../site/page-and-failure-types.js';
import { findBaseUrl } from './rewrite-asset-urls.js';

const ASSET_TYPES: Record<string, string> = {
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.jpg': 'image/jpeg',
  '.jpeg': 'image/jpeg',
  '.gif': 'image/gif',
  '.webp': 'image/webp',
  '.avif': 'image/avif',
  '.ico': 'image/x-icon',
  '.woff': 'font/woff',
  '.woff2': 'font/woff2',
};

export const assetType = (file: string): string | undefined => ASSET_TYPES[path.extname(file).toLowerCase()];

/** Where a stored page finds its styles and images: at its own URL, or under a route that stands for its folder. */
export type AssetBase = { url: string } | { route: string };

/** Adapts a stored page so that it looks under `/cache/` as it did on its site. */
export function prepareStoredPage(page: Content, assetBase: AssetBase, relink = (html: string): string => html): Body {
  const kind = detectContentKind(page);
  if (kind === 'binary')
    return { body: page.body, type: /^[\w.+-]+\/[\w.+-]+/.exec(page.type)?.[0] ?? 'application/octet-stream' };
  const text = decodePage(page);
  if (kind === 'text') return { body: Buffer.from(text), type: 'text/plain; charset=utf-8' };
  const html =
    'url' in assetBase
      ? addBaseElement(relink(text), assetBase.url)
      : relink(text).replace(/(<[a-z][^<>]*?\s(?:href|src)=["']?)\/(?!\/)/gi, `$1${assetBase.route}/`);
  return { body: Buffer.from(html), type: 'text/html; charset=utf-8' };
}

function addBaseElement(html: string, url: string): string {
  const base = findBaseUrl(html, url);
  // A browser uses the first `base` element, so ours goes right after the doctype.
  return html.replace(
    /^(?:\s|<!--[\s\S]*?-->|<\?[^>]*>)*<!doctype[^>]*>|^/i,
    (start) => `${start}<base href="${escapeAttribute(base)}">`,
  );
}

/** A stylesheet, image or font from a side that is a folder. Nothing else in the folder is served. */
export function readFolderAsset(folder: string, pagePath: string): Body | undefined {
  const relative = path.posix.normalize(decodeOrKeep(withoutQuery(pagePath)).replaceAll('\\', '/'));
  const file = path.join(folder, relative);
  const type = assetType(file);
  if (!type || relative.includes('/.') || !fs.existsSync(file) || !fs.statSync(file).isFile()) return undefined;
  return { body: fs.readFileSync(file), type };
}
