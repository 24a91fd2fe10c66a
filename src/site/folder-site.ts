import fs from 'node:fs';
import path from 'node:path';
import { describeCause, isAccessDenied, SiteDiffError } from '../base/errors.js';
import { contentHash } from '../base/hash.js';
import { LIMITS } from '../base/input-limits.js';
import { decodeOrKeep, encodePath, withoutQuery } from '../base/url-paths.js';
import { FileNameCase } from './check-file-name-case.js';
import { TOO_LARGE } from './http/send-request.js';
import type { Page } from './page-and-failure-types.js';
import { parseAddress } from './parse-site-url-or-folder.js';
import type { Site, SiteAddress } from './site-interface.js';
import { toPathStem } from './url-path-mapping.js';

const HTML_FILE = /\.x?html?$/i;

function statIfPresent(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file);
  } catch (error) {
    if (isAccessDenied(error)) throw error;
    return undefined;
  }
}

export function checkFolder(folder: string): void {
  if (statIfPresent(folder)?.isDirectory()) return;
  const hint = looksLikeHost(folder) ? ' A URL must start with http:// or https://.' : '';
  throw new SiteDiffError(`${folder}: no such folder.${hint}`);
}

function looksLikeHost(text: string): boolean {
  return /^(?:localhost|[\w-]+(?:\.[\w-]+)+)(?::\d+)?(?:\/|$)/.test(text) && !fs.existsSync(text);
}

const toRelativeFilePath = (pagePath: string): string =>
  path.posix.normalize(`/${decodeOrKeep(withoutQuery(pagePath)).replaceAll('\\', '/')}`);

/** A site in a folder, read as a static server would serve it. */
export class FolderSite implements Site {
  private readonly root: string;
  private readonly fileNameCase: FileNameCase;

  constructor(readonly address: SiteAddress) {
    this.root = path.resolve(address.base);
    this.fileNameCase = new FileNameCase(this.root);
  }

  fileAt(pagePath: string): string | undefined {
    try {
      return this.findFile(toRelativeFilePath(pagePath))?.file;
    } catch {
      // `read` reports the error.
      return undefined;
    }
  }

  /** Static hosts differ in a file's URL, so `/about`, `/about/` and `/about.html` each try all of these files. */
  private findFile(relativePath: string): { file: string; size: number } | undefined {
    const stem = toPathStem(relativePath);
    const names = [relativePath, `${stem}/index.html`, `${stem}/index.htm`, ...(stem ? [`${stem}.html`] : [])];
    for (const name of names) {
      const file = path.join(this.root, name);
      const stats = statIfPresent(file);
      if (stats?.isFile() && this.fileNameCase.isExact(name)) return { file, size: stats.size };
    }
    return undefined;
  }

  async read(pagePath: string): Promise<Page> {
    const relativePath = toRelativeFilePath(pagePath);
    const displayPath = path.join(this.address.base, relativePath);
    try {
      const { file, size = 0 } = this.findFile(relativePath) ?? {};
      if (size > LIMITS.bodyBytes) return { failure: `${TOO_LARGE} at ${displayPath}` };
      if (file) {
        const body = fs.readFileSync(file);
        return { body, hash: contentHash(body), type: HTML_FILE.test(file) ? 'text/html' : '' };
      }
    } catch (error) {
      return { failure: `${describeCause(error)} at ${displayPath}` };
    }
    // If the folder itself is gone, every page would look like a removed one.
    checkFolder(this.address.base);
    return { failure: `404, no such file at ${displayPath}`, status: 404 };
  }

  /** The HTML files, with `about/index.html` as `/about/`. */
  list(): string[] {
    checkFolder(this.address.base);
    const paths: string[] = [];
    const walk = (folder: string, prefix: string, ancestors: string[]): void => {
      const realPath = fs.realpathSync(folder);
      if (ancestors.includes(realPath)) return;
      for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
        const file = path.join(folder, entry.name);
        const name = encodePath(entry.name.replace(/[%?#]/g, encodeURIComponent));
        const stats = entry.isSymbolicLink() ? statIfPresent(file) : entry;
        if (stats?.isDirectory() && name !== '.git') walk(file, `${prefix}${name}/`, [...ancestors, realPath]);
        if (stats?.isFile() && HTML_FILE.test(name)) paths.push(prefix + name.replace(/^index\.html$/, ''));
      }
    };
    walk(this.root, '/', []);
    return paths;
  }

  async close(): Promise<void> {}
}

/**
 * Checks the address of a new project. A missing folder may be built later, but `example.com` is more likely a URL that
 * lacks its scheme.
 */
export function checkNewSite(input: string, place: string): void {
  const { kind, base } = parseAddress(input, place);
  if (kind === 'folder' && looksLikeHost(base)) checkFolder(base);
}
