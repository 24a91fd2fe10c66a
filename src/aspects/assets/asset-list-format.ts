// What one page loads, as it is stored with the page. docs/files.md describes the format.

import { withoutQuery } from '../../base/url-paths.js';
import { VersionedJson } from '../../base/versioned-json-codec.js';
import { parseMimeType } from '../../site/decode-body.js';
import type { AssetLink, AssetRole } from '../../subresources/asset-reference-types.js';
import type { TargetKind } from '../../subresources/find-feed-form-media-urls.js';
import type { AssetAllowlist } from '../../subresources/host-allowlist-and-excludes.js';
import { findExclusionReason } from '../../subresources/host-allowlist-and-excludes.js';
import type { FolderMatch } from '../../subresources/resolve-and-fetch-asset-urls.js';
import type { StoredResponse } from '../responses/status-redirects-headers-format.js';

export interface PresentFile extends FolderMatch {
  hash: string;
  type: string;
  links?: AssetLink[];

  /** Stored only when the `responses` aspect is on too. */
  answer?: StoredResponse;
}

export interface MissingFile {
  /** The status, or 200 for an HTML page that is served in its place. */
  missing: number;
  /** The file redirects here, where the run may send no request. */
  redirectsTo?: string;
}

export type LoadedFile = PresentFile | MissingFile;

export interface TargetAnswer extends FolderMatch {
  /** 200 for any success, and 0 if no answer came. */
  status: number;
  /** An HTML page is served in the place of a feed or a video. */
  isHtml?: true;
  /** Where a redirect leads that was not followed. */
  leadsTo?: string;
}

/** A URL that only has to answer, such as a feed's or a video's. */
export interface Target extends Pick<AssetLink, 'name' | 'isGuess' | 'mayAct'> {
  kind: TargetKind;
  /** Absent if the target was not asked. */
  answer?: TargetAnswer;
}

/** Rises when a release follows more URLs. Lists from before targets were checked have none. */
export const LIST_REVISION = 2;

export interface AssetList {
  revision?: number;
  links: AssetLink[];
  /** Every linked file, by name. A file that the allowlist ruled out has no entry. */
  files: Record<string, LoadedFile>;
  /** Only from a folder's listing: the generated names in the page that stand for files or for the build. */
  listed?: string[];
  targets?: Target[];
  /** By a file's name, the integrity metadata that it does not fit. */
  misfits?: Record<string, string>;
}

export const isPresent = (file: LoadedFile | undefined): file is PresentFile => !!file && 'hash' in file;

export const ASSET_LIST = new VersionedJson<AssetList>('The stored list of the files that a page loads', 1);

/** The page's links and those of its files. */
export function allLinks({ links, files }: AssetList): AssetLink[] {
  return [...links, ...Object.values(files).flatMap((file) => (isPresent(file) && file.links) || [])];
}

export const getBaseName = (name: string): string => withoutQuery(name).replace(/^.*\//, '');

/** Drops files that the current settings exclude. `keepsListed` keeps chunks found by listing a folder. */
export function filterByAllowlist(assetList: AssetList, allowlist: AssetAllowlist, keepsListed: boolean): AssetList {
  const files: AssetList['files'] = {};
  const filterLinks = (links: AssetLink[] = []): AssetLink[] => links.filter(({ token }) => keepsListed || !token);
  const links = filterLinks(assetList.links);
  const queue = [...links];
  for (const { name } of queue) {
    const file = assetList.files[name];
    if (!file || files[name] || findExclusionReason(name, allowlist)) continue;
    files[name] = isPresent(file) ? { ...file, links: filterLinks(file.links) } : file;
    if (isPresent(file)) queue.push(...filterLinks(file.links));
  }
  const targets = assetList.targets?.filter(({ name }) => !findExclusionReason(name, allowlist));
  return { ...assetList, links, files, targets };
}

/** A browser refuses a stylesheet or a module that is served with any other MIME type. */
const NEEDED_TYPES: Partial<Record<AssetRole, RegExp>> = {
  stylesheet: /^text\/css$/,
  module: /(?:java|ecma)script$|json$|^text\/css$/,
};

export function hasUsableType(role: AssetRole, { type }: PresentFile): boolean {
  const mime = parseMimeType(type);
  return !mime || (NEEDED_TYPES[role]?.test(mime) ?? true);
}
