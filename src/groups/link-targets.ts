import { pathKey, withoutLastSlash } from '../base/paths.js';
import type { Change } from '../compare/change.js';
import { isAttribute } from '../compare/subject.js';
import { unescapePrinted } from '../html/escape.js';
import type { Run } from '../review/run.js';
import { isMissing } from '../site/page.js';
import { FOLDER_URL, pathOn, urlOf } from '../site/urls.js';

const MAX_PAGES = 5;

/** The after side's paths that a change's new links lead to, resolved against the first few pages with the change. */
export function linkTargets(
  { kind, subject, after }: Change,
  paths: string[],
  { sides }: Pick<Run, 'sides'>,
): string[] {
  if (after === null) return [];
  const addedHrefs =
    kind === 'added' ? Array.from(after.matchAll(/<a [^>]*?href="([^"]*)"/g), ([, href]) => unescapePrinted(href)) : [];
  const hrefs = (isAttribute(subject, ['href'], ['a']) ? [after] : addedHrefs).filter((href) => !href.startsWith('#'));
  const base = sides.after.kind === 'url' ? sides.after.base : FOLDER_URL;
  const targets = hrefs.flatMap((written) => {
    const href = written.replace(/^(?:\/\/)?\[site\]/, withoutLastSlash(base));
    return paths.slice(0, MAX_PAGES).flatMap((path) => {
      const url = URL.canParse(href, urlOf(base, path)) ? new URL(href, urlOf(base, path)) : undefined;
      const target = url && pathOn(url, new URL(base));
      return target ? [pathKey(target + url.search)] : [];
    });
  });
  return [...new Set(targets)];
}

/** The paths that the after side is known not to have. */
export function collectMissingPaths({ pages, missingTargets = [] }: Run): Set<string> {
  return new Set([
    ...missingTargets,
    ...pages.filter(({ after }) => isMissing(after)).map(({ path }) => pathKey(path)),
  ]);
}
