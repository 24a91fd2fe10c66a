// The checks made once for each site: robots.txt, the sitemap and an unknown path. Each result is stored as sorted
// lines of `subject: value`, and compared as a set.

import { groupBy } from '../../base/group-by.js';

import { bothSides, type Pair } from '../../base/sides.js';
import type { Edit } from '../../compare/change.js';
import { createResponseEdit } from './diff-status-redirects-headers.js';
import { diffLeakedUrls } from './find-staging-and-localhost-urls.js';
import { toRobotsLineKey } from './normalize-and-match-robots-rules.js';

export const ROBOTS = '/robots.txt';
export const SITEMAP = '/sitemap.xml';
export const UNKNOWN_PATH = '/sitediff-asks-for-no-such-page';
export const UNREADABLE = 'no answer';

/** Compares the two sides' results for `ROBOTS`, `SITEMAP` or `UNKNOWN_PATH`. */
export function diffSiteCheck(path: string, texts: Pair<string>): Edit[] {
  const lines = bothSides((side) => texts[side].split('\n').filter(Boolean));
  if (path === SITEMAP) return diffLeakedUrls(lines);
  if (path === UNKNOWN_PATH) {
    const [before, after] = [lines.before[0], lines.after[0]];
    const isSoft404 = /^4/.test(before ?? '') && !/^4/.test(after ?? '');
    return before && after && before !== after
      ? [createResponseEdit('unknown-path', before, after, isSoft404 && 'served-badly')]
      : [];
  }
  const sectionOf = (line: string): string => line.replace(/ › .*|: .*/, '');
  const [removed, added] = [
    [lines.before, lines.after],
    [lines.after, lines.before],
  ].map(([sideLines, other]) => {
    const shared = new Set(other.map(toRobotsLineKey));
    return groupBy(
      sideLines.filter((line) => !shared.has(toRobotsLineKey(line))),
      sectionOf,
    );
  });
  return Array.from(new Set([...removed.keys(), ...added.keys()]), (section) => {
    const [before, after] = [removed, added].map(
      (sideLines) =>
        sideLines
          .get(section)
          ?.map((line) => line.replace(/^.*? › /, ''))
          .join(', ') ?? null,
    );
    return createResponseEdit(
      { type: 'robots-txt', section },
      before,
      after,
      section === 'Status' && after !== null && 'served-badly',
    );
  });
}
