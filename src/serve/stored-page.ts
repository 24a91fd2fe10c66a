import fs from 'node:fs';
import path from 'node:path';
import { decodeOrKeep, withoutQuery } from '../base/paths.js';
import { escapeAttribute } from '../html/escape.js';
import { type Body, decodePage, kindOf } from '../site/decode.js';
import type { Content } from '../site/page.js';
import { baseOf } from './relink.js';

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
export type Home = { url: string } | { route: string };

/** A stored page, made to show as it did on its site. */
export function viewable(page: Content, home: Home, relink = (html: string): string => html): Body {
  const kind = kindOf(page);
  if (kind === 'binary')
    return { body: page.body, type: /^[\w.+-]+\/[\w.+-]+/.exec(page.type)?.[0] ?? 'application/octet-stream' };
  const text = decodePage(page);
  if (kind === 'text') return { body: Buffer.from(text), type: 'text/plain; charset=utf-8' };
  const html =
    'url' in home
      ? withBase(relink(text), home.url)
      : relink(text).replace(/(<[a-z][^<>]*?\s(?:href|src)=["']?)\/(?!\/)/gi, `$1${home.route}/`);
  return { body: Buffer.from(html), type: 'text/html; charset=utf-8' };
}

function withBase(html: string, url: string): string {
  const base = baseOf(html, url);
  // The first base element counts. Only the doctype must stay before it.
  return html.replace(
    /^(?:\s|<!--[\s\S]*?-->|<\?[^>]*>)*<!doctype[^>]*>|^/i,
    (start) => `${start}<base href="${escapeAttribute(base)}">`,
  );
}

/** A stylesheet, image or font from a side that is a folder. Nothing else in the folder is given out. */
export function folderAsset(folder: string, pagePath: string): Body | undefined {
  const relative = path.posix.normalize(decodeOrKeep(withoutQuery(pagePath)).replaceAll('\\', '/'));
  const file = path.join(folder, relative);
  const type = assetType(file);
  if (!type || relative.includes('/.') || !fs.existsSync(file) || !fs.statSync(file).isFile()) return undefined;
  return { body: fs.readFileSync(file), type };
}
