import { bothSides, type Pair } from '../../base/sides.js';
import type { Edit } from '../../compare/change.js';
import type { Comparison } from '../../compare/compare-pages.js';
import { buildPageUrl, FOLDER_URL } from '../../site/url-path-mapping.js';
import type { ContentStore } from '../../snapshot/save-and-load-aspect-records.js';
import { pickSiteCheck } from './add-site-wide-changes-to-run.js';
import { ROBOTS } from './diff-robots-sitemap-and-404.js';
import { createResponseEdit } from './diff-status-redirects-headers.js';
import { createRobotsTest, parseRobotsLines } from './normalize-and-match-robots-rules.js';
import { loadText, type ResponseRecord } from './page-serving-record-format.js';

/** Reports a page that robots.txt newly bans or no longer bans. */
export function diffRobotsBan(
  served: Pair<ResponseRecord>,
  paths: Pair<string>,
  { bases }: Comparison,
  store: ContentStore,
): Edit[] {
  const { before, after } = bothSides((side) => (served[side].isBlocked ? 'disallowed' : 'allowed'));
  if (before === after) return [];
  // A legacy record's ban comes from another reading of robots.txt, so the lines that both sides hold must confirm it.
  if (!served.before.legacyRobots !== !served.after.legacyRobots) {
    const lines = pickSiteCheck(served, ROBOTS);
    const isBanned = bothSides((side) => {
      const url = new URL(buildPageUrl(bases?.[side] ?? FOLDER_URL, paths[side]));
      return createRobotsTest(parseRobotsLines(loadText(store, lines[side].hash)))(url.pathname + url.search);
    });
    if (isBanned.before === isBanned.after) return [];
  }
  return [createResponseEdit({ type: 'robots-txt' }, before, after, served.after.isBlocked && 'noindex')];
}
