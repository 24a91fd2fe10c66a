// Finds lazily loaded chunks in a built folder. A script may build a chunk's name from a table of hashes, so only a
// listing of the folder tells which file is meant.

import fs from 'node:fs';
import path from 'node:path';
import { once } from '../../base/lazy-load.js';
import { pathKey, withoutQuery } from '../../base/url-paths.js';
import { looksLikeHash, WORD } from '../../noise/detect-build-hashes-in-names.js';
import type { AssetLink } from '../../subresources/asset-reference-types.js';
import { roleByExtension } from '../../subresources/asset-reference-types.js';
import { findHtmlReferences } from '../../subresources/find-urls-in-html.js';

const MIN_HASH_LENGTH = 8;
/** A quoted hash, alone or with extensions, as in `id + ".3f2a91bc.css"`. */
const QUOTED_WORD = /(?<=["'`]\.?)[\w-]{8,64}(?=(?:\.\w+){0,2}\\*["'`])/g;
const BUILD_ID_FILE = /(?:^|\/)(?:version|build(?:[-_]?id)?)(?:\.json|\.txt)?$/i;

/** The parts of a path that may be a hash. A false match only makes one more file be compared. */
function findPossibleHashes(file: string): string[] {
  const [first, ...others] = path.posix.basename(file).match(WORD) ?? [];
  const wholeWords = [...(path.posix.dirname(file).match(WORD) ?? []), first ?? ''].filter(looksLikeHash);
  const suffixes = Array.from((first ?? '').matchAll(/-(?=(.+))/g), ([, end]) => end);
  return [...wholeWords, ...[...suffixes, ...others].filter((word) => /[\dA-Z]/.test(word))].filter(
    ({ length }) => length >= MIN_HASH_LENGTH,
  );
}

const leadsToFolder = (link: string): boolean => fs.existsSync(link) && fs.statSync(link).isDirectory();

export class FolderListing {
  private readonly chunks = new Map<string, AssetLink[]>();
  private readonly pages: string[] = [];
  /** The build ids from files such as `BUILD_ID` or `version.json`. */
  readonly buildIds: string[] = [];

  constructor(private readonly folder: string) {
    for (const file of this.walkFiles('')) {
      const role = roleByExtension(file);
      if (/\.html?$/i.test(file)) this.pages.push(file);
      if (BUILD_ID_FILE.test(file))
        this.buildIds.push(...(this.read(file).slice(0, 200).match(WORD) ?? []).filter(looksLikeHash));
      if (!role || role === 'image' || role === 'font') continue;
      const name = pathKey(file.replace(/[%?#]/g, encodeURIComponent));
      for (const token of findPossibleHashes(file))
        this.chunks.set(token, [...(this.chunks.get(token) ?? []), { role, name, isGuess: true, token }]);
    }
  }

  /** The strings in a script that are part of a file's name. */
  findTokens(source: string): string[] {
    return this.chunks.size === 0
      ? []
      : [...new Set(source.match(QUOTED_WORD))].filter((word) => this.chunks.has(word));
  }

  /** The files whose names contain the token, except those already linked. */
  findLinks(token: string, known: AssetLink[]): AssetLink[] {
    return (this.chunks.get(token) ?? []).filter(({ name }) => !known.some((link) => link.name.endsWith(name)));
  }

  /** Hashes of chunks that some page loads directly. Such a chunk counts on that page, not on all that list it. */
  readonly tokensOfPages = once((): Set<string> => {
    const urlsOn = (page: string): string[] =>
      findHtmlReferences(this.read(page)).references.flatMap(({ url, isGuess }) =>
        isGuess ? [] : [withoutQuery(url)],
      );
    const tokens = new Set<string>();
    for (const page of this.pages) {
      const hashes = urlsOn(page).flatMap((url) => findPossibleHashes(path.posix.basename(url)));
      // Cloned, because a slice would keep the whole page's text in memory.
      for (const token of hashes) if (!tokens.has(token)) tokens.add(structuredClone(token));
    }
    return tokens;
  });

  private read(file: string): string {
    try {
      return fs.readFileSync(path.join(this.folder, file), 'latin1');
    } catch {
      // If the file is a page of the run, the read error is reported for that page.
      return '';
    }
  }

  private *walkFiles(folder: string, above: string[] = []): Iterable<string> {
    const real = fs.realpathSync(path.join(this.folder, folder));
    if (above.includes(real)) return;
    const entries = fs.readdirSync(real, { withFileTypes: true });
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const isFolder = entry.isSymbolicLink() ? leadsToFolder(path.join(real, entry.name)) : entry.isDirectory();
      if (!isFolder) yield `${folder}/${entry.name}`;
      else if (entry.name !== '.git' && entry.name !== 'node_modules')
        yield* this.walkFiles(`${folder}/${entry.name}`, [...above, real]);
    }
  }
}
