// Builds the `path` pattern that limits a rule to some pages.

import { commonPrefixLength, escapeRegex } from '../../base/text-helpers.js';
import { pathKey } from '../../base/url-paths.js';
import { anyOf } from './escape-text-for-regex.js';

const MAX_LISTED_PATHS = 8;

export function buildExactPathPattern(paths: string[]): string {
  return `^${anyOf(paths.map((path) => escapeRegex(pathKey(path))))}$`;
}

/**
 * A rule's `path` for a change on these of `total` pages: the paths if they are few, else any folder that they share.
 */
export function choosePathPattern(paths: string[], total: number, isHtml: boolean): string | undefined {
  const isTemplate = isHtml && paths.length > 1 && paths.length > total / 2;
  if (!isTemplate && paths.length <= MAX_LISTED_PATHS) return buildExactPathPattern(paths);
  const shared = paths.map(pathKey).reduce((start, path) => start.slice(0, commonPrefixLength(start, path)));
  const folder = shared.slice(0, shared.lastIndexOf('/') + 1);
  if (folder.length > 1) return `^${escapeRegex(folder)}`;
  const [ending, ...others] = new Set(paths.map((path) => /\.\w+$/.exec(path)?.[0]));
  return !isHtml && ending && others.length === 0 ? `${escapeRegex(ending)}$` : undefined;
}
