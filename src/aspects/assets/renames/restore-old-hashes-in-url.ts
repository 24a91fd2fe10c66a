// Tells whether a URL, as a page or a file writes it, is that of a renamed file, and spells it with the old hashes.

import { decodeOrKeep, withoutQuery } from '../../../base/url-paths.js';
import { type AssetLink, type AssetReference, roleByExtension } from '../../../subresources/asset-reference-types.js';
import type { RenamedFile } from './find-changed-url-hashes.js';
import type { RenameCandidate } from './find-rename-candidates.js';
import type { NameUse } from './name-usage-types-and-helpers.js';

const PARAMETER_SEPARATOR = /(\?|&amp;|&#0?38;|&|\\+u0026)/i;
const ORIGIN = /^\/\/[^/]*/;

/** Without escapes and scheme. A name outside the side's base, `/../path`, becomes its path. */
function normalizeUrl(url: string): string {
  const unescaped = url.replace(/\\+(?:\/|u002F)/gi, '/').replace(/&amp;|&#0?38;|\\+u0026/gi, '&');
  return decodeOrKeep(unescaped).replace(/^https?:(?=\/\/)|^\/\.\.(?=\/)/i, '');
}

/** What the page's own references put before a file's name, such as `/docs` or `//example.com/docs`. */
export function findUrlPrefixes(references: AssetReference[], links: AssetLink[]): Set<string> {
  const names = links.map(({ name }) => normalizeUrl(name)).sort((a, b) => b.length - a.length);
  const prefixes = references.flatMap((reference) => {
    const url = normalizeUrl(reference.url.replace(/#.*/s, ''));
    const name = url.startsWith('/') && names.find((each) => url.endsWith(each));
    const prefix = name ? url.slice(0, -name.length) : '';
    return [prefix, prefix.replace(ORIGIN, '')];
  });
  return new Set(['', ...prefixes]);
}

/**
 * Whether this is an image name with no folder that the page does not load, as in `data-zoom="a1b2c3.png"`. It may mean
 * a file of the same name in another folder, so it must not be renamed.
 */
export function mayNameNamesake({ kind, text }: NameUse, getReferences: () => AssetReference[]): boolean {
  if (kind !== 'url' || roleByExtension(text) !== 'image') return false;
  const url = normalizeUrl(Buffer.from(text, 'latin1').toString());
  const isLoaded = (reference: AssetReference): boolean =>
    !reference.isGuess && ` ${normalizeUrl(reference.url.replace(/#.*/s, ''))}`.endsWith(` ${url}`);
  return /^(?:\.\.?\/)*[^/]*$/.test(url) && !getReferences().some(isLoaded);
}

const isScript = ({ role }: AssetLink): boolean => role === 'script' || role === 'module';

const isCode = (link: AssetLink): boolean => isScript(link) || link.role === 'stylesheet';

function isUrlOf(link: AssetLink, url: string, getPrefixes: () => Set<string>): boolean {
  const name = normalizeUrl(link.name);
  if (url.startsWith('/')) {
    // A bundle knows the folder that its chunks are in.
    const isItsFolder = (prefix: string): boolean => (prefix + name).startsWith(url.replace(/\/?$/, '/'));
    return [...getPrefixes()].some((prefix) => url === prefix + name || (isScript(link) && isItsFolder(prefix)));
  }
  const end = url.replace(/^(?:\.\.?\/)+/, '');
  // A bundle may put a chunk's number before an end such as `.3f2a91bc.js`, and a file's name may hold a space.
  return name.endsWith(end) && (/^[.-]/.test(end) || /[/ ]/.test(name.at(-end.length - 1) ?? ''));
}

const restoreHashes = (text: string, candidates: RenameCandidate[] = []): string =>
  candidates.reduce((result, { old, now }) => result.replaceAll(now, old), text);

/** `written` is in bytes, as Latin-1. Undefined unless it is the URL of one of the files, or of its source map. */
export function renameUrl(written: string, files: RenamedFile[], getPrefixes: () => Set<string>): string | undefined {
  const url = normalizeUrl(Buffer.from(written, 'latin1').toString()).replace(/\.map$/, '');
  const file = files.find(
    ({ link, inPath, inQuery }) =>
      [...inPath, ...inQuery.values()].flat().some(({ now }) => written.includes(now)) &&
      isUrlOf(link, url, getPrefixes),
  );
  if (!file) return undefined;
  const findInQuery = (parameter: string): RenameCandidate[] | undefined =>
    [...file.inQuery].find(([whole]) => normalizeUrl(whole) === normalizeUrl(parameter))?.[1];
  const [path, ...query] = written.split(PARAMETER_SEPARATOR);
  return restoreHashes(path, file.inPath) + query.map((part) => restoreHashes(part, findInQuery(part))).join('');
}

/** The key and the value of an entry such as `"about.md":"C79aDjZd`. */
export function readTableEntry(entry: string): { key: string; hash: string } {
  const [key, hash] = entry.replace(/[\\"'\s]/g, '').split(':');
  return { key, hash };
}

/** The old hash, if the entry is that of a renamed chunk: its key is the chunk's number, or its name before the hash. */
export function findOldChunkHash(
  { key, hash }: { key: string; hash: string },
  files: RenamedFile[],
): string | undefined {
  for (const { link, inPath, inQuery } of files.filter((file) => isCode(file.link))) {
    const candidate = [...inPath, ...inQuery.values()].flat().find(({ now }) => now.endsWith(hash));
    const stem = candidate?.now.slice(0, -hash.length) ?? '';
    if (!candidate?.old.startsWith(stem) || !candidate.hashes[1].split(/[-_]/).every((part) => hash.includes(part)))
      continue;
    const path = normalizeUrl(withoutQuery(link.name));
    if (/^\d+(?:e\d)?$/.test(key) || ['.', '-'].some((mark) => path.includes(`/${key}${mark}`)))
      return candidate.old.slice(stem.length);
  }
  return undefined;
}
