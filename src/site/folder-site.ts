import fs from 'node:fs';
import path from 'node:path';
import { causeOf, isRefused, SiteDiffError } from '../base/errors.js';
import { contentHash } from '../base/hash.js';
import { LIMITS } from '../base/limits.js';
import { decodeOrKeep, encodePath, withoutQuery } from '../base/paths.js';
import { parseAddress } from './address.js';
import { FileSpelling } from './file-spelling.js';
import { TOO_LARGE } from './http/request.js';
import type { Page } from './page.js';
import type { Address, Site } from './site.js';
import { stemOf } from './urls.js';

const HTML_FILE = /\.x?html?$/i;

function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file);
  } catch (error) {
    if (isRefused(error)) throw error;
    return undefined;
  }
}

export function checkFolder(folder: string): void {
  if (statOf(folder)?.isDirectory()) return;
  const hint = looksLikeHost(folder) ? ' A URL must start with http:// or https://.' : '';
  throw new SiteDiffError(`${folder}: no such folder.${hint}`);
}

function looksLikeHost(text: string): boolean {
  return /^(?:localhost|[\w-]+(?:\.[\w-]+)+)(?::\d+)?(?:\/|$)/.test(text) && !fs.existsSync(text);
}

const relativeOf = (pagePath: string): string =>
  path.posix.normalize(`/${decodeOrKeep(withoutQuery(pagePath)).replaceAll('\\', '/')}`);

/** A site in a folder, read as a static server would serve it. */
export class FolderSite implements Site {
  private readonly root: string;
  private readonly spelling: FileSpelling;

  constructor(readonly address: Address) {
    this.root = path.resolve(address.base);
    this.spelling = new FileSpelling(this.root);
  }

  fileAt(pagePath: string): string | undefined {
    try {
      return this.find(relativeOf(pagePath))?.file;
    } catch {
      // Reading it says why.
      return undefined;
    }
  }

  /** Hosts differ in how they spell a file's URL, so `/about`, `/about/` and `/about.html` each find the other's file. */
  private find(relative: string): { file: string; size: number } | undefined {
    const stem = stemOf(relative);
    const names = [relative, `${stem}/index.html`, `${stem}/index.htm`, ...(stem ? [`${stem}.html`] : [])];
    for (const name of names) {
      const file = path.join(this.root, name);
      const stats = statOf(file);
      if (stats?.isFile() && this.spelling.isExact(name)) return { file, size: stats.size };
    }
    return undefined;
  }

  async read(pagePath: string): Promise<Page> {
    const relative = relativeOf(pagePath);
    const shown = path.join(this.address.base, relative);
    try {
      const { file, size = 0 } = this.find(relative) ?? {};
      if (size > LIMITS.bodyBytes) return { failure: `${TOO_LARGE} at ${shown}` };
      if (file) {
        const body = fs.readFileSync(file);
        return { body, hash: contentHash(body), type: HTML_FILE.test(file) ? 'text/html' : '' };
      }
    } catch (error) {
      return { failure: `${causeOf(error)} at ${shown}` };
    }
    // Without its folder every page would pass for a removed one.
    checkFolder(this.address.base);
    return { failure: `404, no such file at ${shown}`, status: 404 };
  }

  /** The HTML files, with `about/index.html` as `/about/`. */
  list(): string[] {
    checkFolder(this.address.base);
    const paths: string[] = [];
    const walk = (folder: string, prefix: string, above: string[]): void => {
      const real = fs.realpathSync(folder);
      if (above.includes(real)) return;
      for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
        const file = path.join(folder, entry.name);
        const name = encodePath(entry.name.replace(/[%?#]/g, encodeURIComponent));
        const stats = entry.isSymbolicLink() ? statOf(file) : entry;
        if (stats?.isDirectory() && name !== '.git') walk(file, `${prefix}${name}/`, [...above, real]);
        if (stats?.isFile() && HTML_FILE.test(name)) paths.push(prefix + name.replace(/^index\.html$/, ''));
      }
    };
    walk(this.root, '/', []);
    return paths;
  }

  async close(): Promise<void> {}
}

/** A folder may be built later, but one named like a host is more likely a URL that lacks its scheme. */
export function checkNewSite(written: string, place: string): void {
  const { kind, base } = parseAddress(written, place);
  if (kind === 'folder' && looksLikeHost(base)) checkFolder(base);
}
