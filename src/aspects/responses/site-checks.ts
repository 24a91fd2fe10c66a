// The checks made once for each site: robots.txt, the sitemap and an unknown path. Each result is stored as sorted
// lines of `subject: value`, and compared as a set.

import { groupBy } from '../../base/group-by.js';
import { lazyRequire } from '../../base/lazy-load.js';
import { bothSides, type Pair } from '../../base/sides.js';
import type { Edit } from '../../compare/change.js';
import { normalizeOwnUrl } from '../../site/normalize-own-urls.js';
import { diffLeakedUrls } from './leaked-urls.js';
import { createResponseEdit } from './response-edits.js';

export const ROBOTS = '/robots.txt';
export const SITEMAP = '/sitemap.xml';
export const UNKNOWN_PATH = '/sitediff-asks-for-no-such-page';
export const UNREADABLE = 'no answer';

interface Robots {
  isDisallowed(url: string, robot: string): boolean | undefined;
}

const robotsParser = lazyRequire<(url: string, text: string) => Robots>('robots-parser');

/** Whether the rules keep search engines from a path. */
export function createRobotsTest(robotsText: string): (path: string) => boolean {
  if (!/^\s*disallow\s*:\s*\S/im.test(robotsText)) return () => false;
  const origin = 'http://site.invalid';
  const robots = robotsParser()(origin + ROBOTS, robotsText);
  return (path) => ['Googlebot', 'bingbot'].some((robot) => robots.isDisallowed(origin + path, robot));
}

/** Comments, case, spacing and the order of rules mean nothing to a robot. */
export function normalizeRobotsTxt(text: string, base: URL): string[] {
  const lines = new Set<string>();
  let agents: string[] = [];
  let hasRules = false;
  for (const line of text.split(/[\r\n]+/)) {
    const [, written, value] = /^\s*([^:#]+?)\s*:\s*([^#]*?)\s*(?:#|$)/.exec(line) ?? [];
    const field = written?.toLowerCase().replace(/^./, (first) => first.toUpperCase());
    if (field === 'Sitemap') {
      lines.add(`${field}: ${normalizeOwnUrl(value, base, base)}`);
    } else if (field === 'User-agent') {
      agents = [...(hasRules ? [] : agents), value.toLowerCase()];
      hasRules = false;
    } else if (field) {
      hasRules = true;
      // A group of its own frees a robot from the rules for all, even if it is empty.
      for (const agent of agents.filter((name) => value || name !== '*'))
        lines.add(`User-agent ${agent} › ${field}: ${value}`);
    }
  }
  return [...lines].sort();
}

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
    const shared = new Set(other);
    return groupBy(
      sideLines.filter((line) => !shared.has(line)),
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
