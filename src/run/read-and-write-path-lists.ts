// The paths that options, the config and `paths.txt` list.

import fs from 'node:fs';
import path from 'node:path';
import { SiteDiffError } from '../base/errors.js';
import type { Listener } from '../base/events.js';
import { replaceFile } from '../base/files.js';
import { byCodeUnits } from '../base/text-helpers.js';
import { uniquePaths } from '../base/url-paths.js';
import type { Config } from '../config/load-config.js';
import { cleanPaths, readPathsFile } from '../config/parse-paths-file.js';
import { PATHS_FILE } from '../config/project-file-names.js';
import type { Workspace } from './open-and-lock-project.js';

export interface PathOptions {
  /** Only these paths. */
  paths?: string[];
  /** Only the paths in this file. */
  pathsFile?: string;
}

export function hasPathOptions({ paths, pathsFile }: PathOptions): boolean {
  return paths !== undefined || pathsFile !== undefined;
}

/** The paths that the user or an earlier crawl listed; undefined if the sites must be crawled for them. */
export function readListedPaths(
  options: PathOptions,
  directory: string,
  config: Config,
  emit: Listener,
): string[] | undefined {
  if (options.paths && options.pathsFile !== undefined)
    throw new SiteDiffError('Give --paths or --paths-file, not both.');
  if (options.paths) return cleanPaths(options.paths, '--paths', config);
  if (options.pathsFile !== undefined) return readPathsFile(options.pathsFile, config, emit);
  if (config.paths) return cleanPaths(config.paths, `${config.file}: paths`, config);
  const file = path.join(directory, PATHS_FILE);
  return config.file && fs.existsSync(file) ? readPathsFile(file, config, emit) : undefined;
}

/** The project's own paths, whatever the options say. A list that cannot be read counts as no list. */
export function readProjectPaths({ directory, config }: Pick<Workspace, 'directory' | 'config'>): string[] | undefined {
  try {
    return readListedPaths({}, directory, config, () => {});
  } catch (error) {
    if (error instanceof SiteDiffError) return undefined;
    throw error;
  }
}

/** How many pages the site has, if that is known, and whether `paths` are all of them. */
export function measureCoverage(
  options: PathOptions,
  isPartial: boolean,
  paths: string[],
  workspace: Workspace,
): { sitePages?: number; isAll: boolean } {
  // If the project has no list of its own, the file given with `--paths-file` counts as the whole site.
  const known = isPartial ? (readProjectPaths(workspace) ?? (options.paths ? undefined : [])) : [];
  const sitePages = known && uniquePaths([...paths, ...known]).length;
  return { sitePages, isAll: sitePages === paths.length };
}

export function writePaths(directory: string, paths: string[]): string {
  const file = path.join(directory, PATHS_FILE);
  replaceFile(file, paths.map((line) => `${line}\n`).join(''));
  return file;
}

export function sortedUnion(...lists: string[][]): string[] {
  return uniquePaths(lists.flat().sort(byCodeUnits));
}
