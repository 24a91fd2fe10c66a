import { pathKey, withoutTrailingSlash } from '../base/url-paths.js';
import type { Change } from '../compare/change.js';
import { isAttribute } from '../compare/change-subject-types-and-labels.js';
import { unescapePrinted } from '../html/escape.js';
import type { Run } from '../review/results-file.js';
import { isMissing } from '../site/page-and-failure-types.js';
import { buildPageUrl, FOLDER_URL, findPathOnSite } from '../site/url-path-mapping.js';

const MAX_PAGES = 5;

/** The after side's paths that a change's new links lead to, resolved against the first few pages with the change. */
export function resolveLinkTargets(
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
    const href = written.replace(/^(?:\/\/)?\[site\]/, withoutTrailingSlash(base));
    return paths.slice(0, MAX_PAGES).flatMap((path) => {
      const url = URL.canParse(href, buildPageUrl(base, path)) ? new URL(href, buildPageUrl(base, path)) : undefined;
      const target = url && findPathOnSite(url, new URL(base));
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
