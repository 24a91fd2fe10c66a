// A script may put a chunk's name together from a table of hashes. Only a folder can tell which file is meant.

import fs from 'node:fs';
import path from 'node:path';
import { once } from '../../base/on-demand.js';
import { pathKey, withoutQuery } from '../../base/paths.js';
import { looksRandom, WORD } from '../../noise/generated-names.js';
import { referencesInPage } from '../../subresources/find-in-html.js';
import type { Link } from '../../subresources/reference.js';
import { roleByExtension } from '../../subresources/reference.js';

const SHORTEST_HASH = 8;
/** A whole string, or with one chunk the rest of its name, as in `id + ".3f2a91bc.css"`. */
const QUOTED_WORD = /(?<=["'`]\.?)[\w-]{8,64}(?=(?:\.\w+){0,2}\\*["'`])/g;
const NAMES_THE_BUILD = /(?:^|\/)(?:version|build(?:[-_]?id)?)(?:\.json|\.txt)?$/i;

/** All that may be the hash in a path. One too many only makes one more file count. */
function hashesIn(file: string): string[] {
  const [first, ...others] = path.posix.basename(file).match(WORD) ?? [];
  const wholes = [...(path.posix.dirname(file).match(WORD) ?? []), first ?? ''].filter(looksRandom);
  const ends = Array.from((first ?? '').matchAll(/-(?=(.+))/g), ([, end]) => end);
  return [...wholes, ...[...ends, ...others].filter((word) => /[\dA-Z]/.test(word))].filter(
    ({ length }) => length >= SHORTEST_HASH,
  );
}

const leadsToFolder = (link: string): boolean => fs.existsSync(link) && fs.statSync(link).isDirectory();

export class FolderListing {
  private readonly chunks = new Map<string, Link[]>();
  private readonly pages: string[] = [];
  /** What the folder says its build is called. */
  readonly buildIds: string[] = [];

  constructor(private readonly folder: string) {
    for (const file of this.filesIn('')) {
      const role = roleByExtension(file);
      if (/\.html?$/i.test(file)) this.pages.push(file);
      if (NAMES_THE_BUILD.test(file))
        this.buildIds.push(...(this.read(file).slice(0, 200).match(WORD) ?? []).filter(looksRandom));
      if (!role || role === 'image' || role === 'font') continue;
      const name = pathKey(file.replace(/[%?#]/g, encodeURIComponent));
      for (const token of hashesIn(file))
        this.chunks.set(token, [...(this.chunks.get(token) ?? []), { role, name, isGuess: true, token }]);
    }
  }

  /** The strings in a script that are part of a file's name. */
  tokensIn(source: string): string[] {
    return this.chunks.size === 0
      ? []
      : [...new Set(source.match(QUOTED_WORD))].filter((word) => this.chunks.has(word));
  }

  /** The files that a token stands for, but for those that are already linked. */
  linksFor(token: string, known: Link[]): Link[] {
    return (this.chunks.get(token) ?? []).filter(({ name }) => !known.some((link) => link.name.endsWith(name)));
  }

  /** A table that every page has may list each page's own chunk. Such a chunk counts on the page that loads it. */
  readonly tokensOfPages = once((): Set<string> => {
    const urlsOn = (page: string): string[] =>
      referencesInPage(this.read(page)).references.flatMap(({ url, isGuess }) => (isGuess ? [] : [withoutQuery(url)]));
    const tokens = new Set<string>();
    for (const page of this.pages) {
      const own = urlsOn(page).flatMap((url) => hashesIn(path.posix.basename(url)));
      // The copy lets go of the page's text, which a slice of it would keep in memory.
      for (const token of own) if (!tokens.has(token)) tokens.add(structuredClone(token));
    }
    return tokens;
  });

  private read(file: string): string {
    try {
      return fs.readFileSync(path.join(this.folder, file), 'latin1');
    } catch {
      // Where it is a page of the run, that page says why.
      return '';
    }
  }

  private *filesIn(folder: string, above: string[] = []): Iterable<string> {
    const real = fs.realpathSync(path.join(this.folder, folder));
    if (above.includes(real)) return;
    const entries = fs.readdirSync(real, { withFileTypes: true });
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const isFolder = entry.isSymbolicLink() ? leadsToFolder(path.join(real, entry.name)) : entry.isDirectory();
      if (!isFolder) yield `${folder}/${entry.name}`;
      else if (entry.name !== '.git' && entry.name !== 'node_modules')
        yield* this.filesIn(`${folder}/${entry.name}`, [...above, real]);
    }
  }
}
