// Lets a stored page show with the stylesheets, images and fonts that were stored with it.

import { randomBytes } from 'node:crypto';
import type { StoredFileList } from '../aspects/aspect.js';
import { ASPECT_NAMES, ASPECTS } from '../aspects/table.js';
import { decodeOrKeep, withoutQuery } from '../base/url-paths.js';
import { parseMimeType } from '../site/decode-body.js';
import { type Content, isFailure } from '../site/page-and-failure-types.js';
import { FOLDER_URL } from '../site/url-path-mapping.js';
import type { BodyStore } from '../snapshot/body-store.js';
import type { AssetLink, AssetRole } from '../subresources/asset-reference-types.js';
import { decodeFile } from '../subresources/decode-file-to-text.js';
import { isThirdParty } from '../subresources/host-allowlist-and-excludes.js';
import { assetType } from './prepare-stored-page.js';
import { type RouteResponse, textResponse } from './response-helpers.js';
import { type Relink, relinkPage, relinkStyle } from './rewrite-asset-urls.js';

const SERVED_ROLES: AssetRole[] = ['stylesheet', 'image', 'icon', 'font'];

/** The files of one page, and the URL that their names start from. */
interface ServedFileList {
  /** The page's own links to files. */
  links: AssetLink[];
  /** The files that the server gives out. A file's URL ends with its position in this list. */
  served: StoredFileList['files'];
  base: string;
}

export class StoredFiles {
  /**
   * The file lists by route. Routes are random because any origin may read them, which fonts need in a sandboxed frame.
   */
  private readonly lists = new Map<string, ServedFileList>();
  private readonly routes = new Map<string, string>();

  constructor(private readonly bodies: BodyStore) {}

  /**
   * Returns a function that points a page's HTML at its stored files. The links include the server's `origin`, because
   * the page's `<base>` may be the live site.
   */
  createPageRelinker(
    page: Content,
    pagePath: string,
    site: string,
    origin: string,
  ): ((html: string) => string) | undefined {
    const route = this.registerRoute(page, /^https?:/.test(site) ? site : FOLDER_URL);
    const list = route && this.lists.get(route);
    if (!list) return undefined;
    const url = page.redirect ?? resolveFileUrl(pagePath, list.base);
    return (html) => relinkPage(html, url, (from) => createRelinker(list, list.links, from, origin + route));
  }

  answer(target: string): RouteResponse | undefined {
    const [, route, position] = /^(\/stored\/[0-9a-f]{32}\/)(\d+)$/.exec(target) ?? [];
    const list = this.lists.get(route);
    const file = list?.served[Number(position)];
    if (!list || !file) return undefined;
    const { link } = file;
    const content = file.content && this.bodies.load(file.content);
    if (!content || isFailure(content)) return textResponse(404, 'This file is missing from the stored site.');
    const type = /^[\w.+-]+\/[\w.+-]+$/.exec(parseMimeType(content.type))?.[0] ?? assetType(withoutQuery(link.name));
    const shared = { isSiteContent: true, allowsSandboxCors: true } satisfies Partial<RouteResponse>;
    if (link.role !== 'stylesheet') return { ...shared, body: content.body, type: type ?? 'application/octet-stream' };

    const from = resolveFileUrl(link.name, list.base);
    const stored = createRelinker(list, file.links, from, route);
    const live: Relink = (reference) =>
      from.startsWith(FOLDER_URL) || !URL.canParse(reference, from) ? undefined : new URL(reference, from).href;
    const css = relinkStyle(decodeFile(content), (reference) => stored(reference) ?? live(reference));
    return { ...shared, body: Buffer.from(css), type: `${type ?? 'text/css'}; charset=utf-8` };
  }

  private registerRoute({ gathered = {} }: Content, base: string): string | undefined {
    const name = ASPECT_NAMES.find((aspect) => ASPECTS[aspect].listFiles && gathered[aspect]);
    if (!name) return undefined;
    const hash = gathered[name];
    const known = this.routes.get(hash + base);
    if (known) return known;
    const storedList = ASPECTS[name].listFiles?.(hash, this.bodies);
    if (!storedList) return undefined;
    const served = storedList.files.filter(({ link }) => SERVED_ROLES.includes(link.role));
    const route = `/stored/${randomBytes(16).toString('hex')}/`;
    this.routes.set(hash + base, route);
    this.lists.set(route, { links: storedList.links, served, base });
    return route;
  }
}

function resolveFileUrl(name: string, base: string): string {
  if (isThirdParty(name)) return name;
  const { origin, pathname } = new URL(base);
  return origin + (name.startsWith('/../') ? name.slice(3) : pathname.replace(/\/$/, '') + name);
}

/** Drops what a site may spell either way: the scheme, `www.`, percent-encoding and the fragment. */
const toUrlKey = (url: string): string => decodeOrKeep(url.replace(/^https?:\/\/(?:www\.)?|#.*/gs, ''));

/** `sourceLinks` are the links of the page or stylesheet whose URL is `from`. */
function createRelinker(
  { served, base }: ServedFileList,
  sourceLinks: AssetLink[],
  from: string,
  route: string,
): Relink {
  const toLinkKey = ({ name }: AssetLink): string => toUrlKey(resolveFileUrl(name, base));
  const positions = new Map(served.map(({ link }, position) => [toLinkKey(link), position]));
  const sourceKeys = sourceLinks.map(toLinkKey);
  return (reference) => {
    if (!URL.canParse(reference, from)) return undefined;
    const url = new URL(reference, from);
    // After a redirect, or in a folder's index file, a relative URL had a different base, so it is matched by its
    // ending.
    const ending = `/${toUrlKey(reference.replace(/^(?:\.\.?\/)+/, ''))}`;
    const key = positions.has(toUrlKey(url.href))
      ? toUrlKey(url.href)
      : sourceKeys.find((sourceKey) => sourceKey.endsWith(ending));
    const position = positions.get(key ?? '');
    return position === undefined ? undefined : route + position + url.hash;
  };
}
