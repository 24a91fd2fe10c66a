// What can only be checked once the paths are known, and should be before the first page is compared.

import { SiteDiffError } from '../base/errors.js';
import { SIDES } from '../base/sides.js';
import { listSome, plural } from '../base/text.js';
import type { Comparison } from '../compare/compare-pages.js';
import { rulesFor } from '../sanitize/scope.js';
import type { SideReader } from './side-reader.js';
import type { Workspace } from './workspace.js';

/** Throws if two selectors match one path. */
export function checkPathRules({ rules }: Comparison, paths: string[]): void {
  for (const side of SIDES) {
    const { selector, removeSpacing } = rules[side];
    if (selector.length > 1 || removeSpacing.length > 1) for (const path of paths) rulesFor(rules[side], path);
  }
}

export function checkBaseline({ snapshot }: Workspace, reader: SideReader, paths: string[]): void {
  const lacking =
    reader.usesStored && !reader.otherSite ? paths.filter((path) => !snapshot.has('before', path)) : paths;
  if (lacking.length === 0) return;
  throw new SiteDiffError(
    `There is no baseline for ${plural(lacking.length, 'page')}: ${listSome(lacking)}. "sitediff store" takes one.`,
  );
}
