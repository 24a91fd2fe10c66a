import fs from 'node:fs';
import path from 'node:path';
import { load, RubyObject } from '@hyrious/marshal';
import { contentHash } from '../base/hash.js';
import type { SideName } from '../base/sides.js';
import { decodeOrKeep, encodePath, withoutTrailingSlash } from '../base/url-paths.js';
import { damagedFileFailure, type Page } from '../site/page-and-failure-types.js';
import type { FetchInfo } from './path-to-page-index.js';

/** One side as the Ruby SiteDiff stored it: a Marshal file for each path. It is read and never changed. */
export class RubySnapshot {
  private constructor(
    private readonly folder: string,
    readonly fetchInfo: FetchInfo,
  ) {}

  static find(directory: string, side: SideName): RubySnapshot | undefined {
    const folder = path.join(directory, 'snapshot', side);
    const timestampFile = [path.join(folder, 'timestamp'), folder].find((file) => fs.existsSync(file));
    return timestampFile ? new RubySnapshot(folder, { at: fs.statSync(timestampFile).mtime.toISOString() }) : undefined;
  }

  paths(): string[] {
    const names = fs.readdirSync(this.folder, { recursive: true, encoding: 'utf8' });
    const paths = names.map((name) => `/${name.replaceAll(path.sep, '/')}`.replace(/\/index\.html$/, ''));
    return [...new Set(paths)].map((pagePath) => pagePath || '/').filter((pagePath) => this.has(pagePath));
  }

  has(pagePath: string): boolean {
    return this.findFile(pagePath) !== undefined;
  }

  /** Undefined if the path was not stored. */
  read(pagePath: string): Page | undefined {
    const file = this.findFile(pagePath);
    if (!file) return undefined;
    try {
      return toPage(load(fs.readFileSync(file), { string: 'binary' }));
    } catch {
      return damagedFileFailure(file);
    }
  }

  private findFile(pagePath: string): string | undefined {
    for (const spelling of new Set([pagePath, encodePath(pagePath), decodeOrKeep(pagePath)])) {
      const name = withoutTrailingSlash(path.posix.normalize(spelling));
      const target = path.join(this.folder, name);
      const candidates = name === '/timestamp' ? [] : [target, path.join(target, 'index.html')];
      const file = candidates.find((candidate) => fs.existsSync(candidate) && fs.statSync(candidate).isFile());
      if (file) return file;
    }
    return undefined;
  }
}

function toPage(stored: unknown): Page {
  if (!(stored instanceof RubyObject)) throw new TypeError('not a stored page');
  const readField = (name: string): unknown => (stored as unknown as Record<symbol, unknown>)[Symbol.for(name)];
  const readText = (name: string): string => Buffer.from((readField(name) as Uint8Array | null) ?? []).toString();
  if (readField('@error')) {
    const status = Number(readField('@error_code')) || undefined;
    // The stored message holds the URL, and that may hold a password.
    return { failure: `${status ? `HTTP ${status}` : 'no answer'} when the Ruby SiteDiff stored it`, status };
  }
  const body = readField('@content');
  if (!(body instanceof Uint8Array)) throw new TypeError('no content');
  // Only the charset of the Content-Type was stored.
  const charset = readText('@encoding');
  return { body, hash: contentHash(body), type: charset ? `; charset=${charset}` : '' };
}
