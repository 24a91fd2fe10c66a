// What one page loads, as it is stored with the page. docs/files.md describes the format.

import { withoutQuery } from '../../base/paths.js';
import { VersionedJson } from '../../base/versioned-json.js';
import type { AssetReach } from '../../subresources/allowlist.js';
import { whyUnread } from '../../subresources/allowlist.js';
import type { Link } from '../../subresources/reference.js';
import type { Found } from '../../subresources/url-resolver.js';
import type { Answer } from '../responses/http-answer.js';

export interface PresentFile extends Found {
  hash: string;
  type: string;
  links?: Link[];

  /** Only where responses count too. */
  answer?: Answer;
}

export interface MissingFile {
  /** The status, or 200 for an HTML page that is served in its place. */
  missing: number;
}

export type LoadedFile = PresentFile | MissingFile;

export interface Loads {
  links: Link[];
  /** All that the links lead to, by name. One that was not to be read has no entry. */
  files: Record<string, LoadedFile>;
  /** Only from a folder's listing: the generated names in the page that stand for files or for the build. */
  listed?: string[];
}

export const isPresent = (file: LoadedFile | undefined): file is PresentFile => !!file && 'hash' in file;

export const LOADS = new VersionedJson<Loads>('The stored list of the files that a page loads', 1);

/** The page's links and those of its files. */
export function allLinks({ links, files }: Loads): Link[] {
  return [...links, ...Object.values(files).flatMap((file) => (isPresent(file) && file.links) || [])];
}

export const baseNameOf = (name: string): string => withoutQuery(name).replace(/^.*\//, '');

/** Less what today's settings leave out. Files from a listing are kept only if the other side was listed too. */
export function withinReach(loads: Loads, reach: AssetReach, keepsListed: boolean): Loads {
  const files: Loads['files'] = {};
  const kept = (links: Link[] = []): Link[] => links.filter(({ token }) => keepsListed || !token);
  const links = kept(loads.links);
  const waiting = [...links];
  for (const { name } of waiting) {
    const file = loads.files[name];
    if (!file || files[name] || whyUnread(name, reach)) continue;
    files[name] = isPresent(file) ? { ...file, links: kept(file.links) } : file;
    if (isPresent(file)) waiting.push(...kept(file.links));
  }
  return { links, files, listed: loads.listed };
}
