// Lets a stored page show with the stylesheets, images and fonts that were stored with it.

import { randomBytes } from 'node:crypto';
import type { StoredFileList } from '../aspects/aspect.js';
import { ASPECT_NAMES, ASPECTS } from '../aspects/table.js';
import { decodeOrKeep, withoutQuery } from '../base/paths.js';
import { mimeOf } from '../site/decode.js';
import { type Content, isFailure } from '../site/page.js';
import { FOLDER_URL } from '../site/urls.js';
import type { Bodies } from '../snapshot/bodies.js';
import { isForeign } from '../subresources/allowlist.js';
import { textOfFile } from '../subresources/decode-file.js';
import type { Link, Role } from '../subresources/reference.js';
import { type Answer, textAnswer } from './answer.js';
import { type Relink, relinkPage, relinkStyle } from './relink.js';
import { assetType } from './stored-page.js';

const DRAWN_ROLES: Role[] = ['stylesheet', 'image', 'icon', 'font'];

/** The files of one page, and the URL that their names start from. */
interface FileList {
  /** What the page itself names. */
  links: Link[];
  /** Those that are given out. A file's URL has its position here. */
  drawn: StoredFileList['files'];
  base: string;
}

export class StoredFiles {
  /** By the route of each. A route cannot be guessed, since any origin may read it: a font needs that in a sandbox. */
  private readonly lists = new Map<string, FileList>();
  private readonly routes = new Map<string, string>();

  constructor(private readonly bodies: Bodies) {}

  /** Points the HTML of a page at its stored files. `origin` is the server's, as the page's base may be its site. */
  relinker(page: Content, pagePath: string, site: string, origin: string): ((html: string) => string) | undefined {
    const route = this.routeFor(page, /^https?:/.test(site) ? site : FOLDER_URL);
    const list = route && this.lists.get(route);
    if (!list) return undefined;
    const url = page.redirect ?? urlOfName(pagePath, list.base);
    return (html) => relinkPage(html, url, (from) => relinkerOf(list, list.links, from, origin + route));
  }

  answer(target: string): Answer | undefined {
    const [, route, position] = /^(\/stored\/[0-9a-f]{32}\/)(\d+)$/.exec(target) ?? [];
    const list = this.lists.get(route);
    const file = list?.drawn[Number(position)];
    if (!list || !file) return undefined;
    const { link } = file;
    const content = file.content && this.bodies.load(file.content);
    if (!content || isFailure(content)) return textAnswer(404, 'This file is missing from the stored site.');
    const type = /^[\w.+-]+\/[\w.+-]+$/.exec(mimeOf(content.type))?.[0] ?? assetType(withoutQuery(link.name));
    const shared = { isForeign: true, isShared: true };
    if (link.role !== 'stylesheet') return { ...shared, body: content.body, type: type ?? 'application/octet-stream' };

    const from = urlOfName(link.name, list.base);
    const stored = relinkerOf(list, file.links, from, route);
    const live: Relink = (written) =>
      from.startsWith(FOLDER_URL) || !URL.canParse(written, from) ? undefined : new URL(written, from).href;
    const css = relinkStyle(textOfFile(content), (written) => stored(written) ?? live(written));
    return { ...shared, body: Buffer.from(css), type: `${type ?? 'text/css'}; charset=utf-8` };
  }

  private routeFor({ gathered = {} }: Content, base: string): string | undefined {
    const name = ASPECT_NAMES.find((aspect) => ASPECTS[aspect].listFiles && gathered[aspect]);
    if (!name) return undefined;
    const hash = gathered[name];
    const known = this.routes.get(hash + base);
    if (known) return known;
    const stored = ASPECTS[name].listFiles?.(hash, this.bodies);
    if (!stored) return undefined;
    const drawn = stored.files.filter(({ link }) => DRAWN_ROLES.includes(link.role));
    const route = `/stored/${randomBytes(16).toString('hex')}/`;
    this.routes.set(hash + base, route);
    this.lists.set(route, { links: stored.links, drawn, base });
    return route;
  }
}

function urlOfName(name: string, base: string): string {
  if (isForeign(name)) return name;
  const { origin, pathname } = new URL(base);
  return origin + (name.startsWith('/../') ? name.slice(3) : pathname.replace(/\/$/, '') + name);
}

/** Without what a site may spell either way. */
const keyOf = (url: string): string => decodeOrKeep(url.replace(/^https?:\/\/(?:www\.)?|#.*/gs, ''));

/** `own` are the links of the text at `from`. */
function relinkerOf({ drawn, base }: FileList, own: Link[], from: string, route: string): Relink {
  const keyOfLink = ({ name }: Link): string => keyOf(urlOfName(name, base));
  const positions = new Map(drawn.map(({ link }, position) => [keyOfLink(link), position]));
  const ownKeys = own.map(keyOfLink);
  return (written) => {
    if (!URL.canParse(written, from)) return undefined;
    const url = new URL(written, from);
    // After a redirect, or in a folder's index file, a relative URL started from elsewhere.
    const ending = `/${keyOf(written.replace(/^(?:\.\.?\/)+/, ''))}`;
    const key = positions.has(keyOf(url.href)) ? keyOf(url.href) : ownKeys.find((one) => one.endsWith(ending));
    const position = positions.get(key ?? '');
    return position === undefined ? undefined : route + position + url.hash;
  };
}
