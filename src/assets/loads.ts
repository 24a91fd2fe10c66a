// What one page loads, as it is stored with the page. docs/files.md describes the format.

import { withoutQuery } from '../base/paths.js';
import { VersionedJson } from '../base/versioned-json.js';
import type { Answer } from '../responses/answer.js';

/** What a file is used as. An `icon` belongs to the whole page, an `image` to its place in it. */
export type Role = 'stylesheet' | 'script' | 'module' | 'image' | 'icon' | 'font' | 'data';

export interface Link {
  role: Role;
  /** A path from the side's base; `/../path` for one outside that; a whole URL for another host. */
  name: string;
  /** Only a string in a script names it, which may never be loaded. */
  isGuess?: true;
  /** It reads like a request to log out or change something, so it is not fetched. */
  mayAct?: true;
  /** For a file that was found in a folder's listing, the generated name by which a script knows it. */
  token?: string;
}

export interface PresentFile {
  hash: string;
  type: string;
  links?: Link[];
  /** In a folder, how many segments at the start of its name were taken for the path that the site is hosted under. */
  dropped?: number;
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
