// The `responses` aspect: compares statuses, redirects, headers and robots.txt, and finds moved pages.
import { LruCache } from '../../base/lru-cache.js';
import { bothSides, SIDES } from '../../base/sides.js';

import { createPathMapper } from '../../compare/map-old-paths-to-new.js';
import { prependEdits } from '../../compare/prepend-edits-to-page-diff.js';
import { loadRecord } from '../../snapshot/save-and-load-aspect-records.js';
import type { Aspect } from '../aspect.js';
import { addSitePages, distinctSites, hasLegacyRecord } from './add-site-wide-changes-to-run.js';
import { diffIndexingTags } from './diff-noindex-and-canonical-tags.js';
import { diffRobotsBan } from './diff-page-robots-ban.js';
import { ROBOTS, UNKNOWN_PATH, UNREADABLE } from './diff-robots-sitemap-and-404.js';
import { diffResponses, refusalEdits } from './diff-status-redirects-headers.js';
import { diffLeakedUrls } from './find-staging-and-localhost-urls.js';
import { ResponseGatherer } from './gatherer.js';
import { responseGroups } from './groups.js';
import { renderRedirectsCsv } from './missing-redirects-csv.js';
import { pairMovedPages } from './moves/compare-moved-pages.js';
import { getResponseHash, loadText, RESPONSE_RECORD, type ResponseRecord } from './page-serving-record-format.js';
import { readResponseSettings } from './settings.js';
import { LeakedUrlWatcher } from './warn-of-links-to-other-side.js';

const MAX_CACHED_RECORDS = 500;

export const responses: Aspect = {
  covers: 'statuses, redirects, headers and robots.txt',

  settings: readResponseSettings,

  gatherer: (gathering) => new ResponseGatherer(gathering),

  comparer(inner, comparison, store) {
    const cache = new LruCache<ResponseRecord>(MAX_CACHED_RECORDS);
    const destination = createPathMapper(comparison);
    const choice = comparison.headers ?? { add: [], drop: [] };
    return (path, pages, options) => {
      const { before, after } = bothSides((side) => {
        const hash = getResponseHash(pages[side]);
        return cache.get(hash, () => loadRecord(store, RESPONSE_RECORD, hash));
      });

      return prependEdits(inner(path, pages, options), [
        ...(before.answer && after.answer
          ? diffResponses({ before: before.answer, after: after.answer }, choice, destination)
          : []),
        ...diffRobotsBan({ before, after }, { before: path, after: destination(path) }, comparison, store),
        ...diffIndexingTags(path, pages, comparison, destination),
        ...diffLeakedUrls({ before: before.strays, after: after.strays }),
      ]);
    };
  },

  digester:
    ({ headers = { add: [], drop: [] } }, store) =>
    (_, page) => {
      const { answer } = loadRecord(store, RESPONSE_RECORD, getResponseHash(page));
      if (!answer) return '';
      const empty = { status: 0, hops: [], headers: {}, cookies: [], added: answer.added };
      const edits = diffResponses({ before: empty, after: answer }, headers, (path) => path);
      return JSON.stringify(edits.map(({ context, after }) => `${context} ${after}`).sort());
    },

  refusalEdits,

  async conclude(revision) {
    await pairMovedPages(revision);
    await addSitePages(revision);
  },

  groupers: [responseGroups],
  reportFile: { name: 'redirects.csv', render: renderRedirectsCsv },
  watcherWhenOff: (config) => (config.ignoreSiteUrls ? new LeakedUrlWatcher(config) : undefined),

  leftOut(gathered, _, store) {
    const sites = distinctSites(gathered, store);
    const isUnread = (path: string): boolean =>
      sites.some((pair) =>
        SIDES.every((side) =>
          new RegExp(`^(?:Status: |5|${UNREADABLE})`).test(loadText(store, pair[side].site[path].hash)),
        ),
      );
    return [
      sites.some((pair) => SIDES.some((side) => !pair[side].answer)) &&
        'Not compared: statuses, redirects and headers, as a folder has none. robots.txt, stray hosts and moved pages were.',
      isUnread(ROBOTS) && 'Not compared: robots.txt, as both sides failed to give it.',
      sites.some((pair) => SIDES.some((side) => pair[side].isRobotsCut)) &&
        'Not compared: robots.txt after its first 500 KiB, which is all that search engines read.',
      sites.some(hasLegacyRecord) &&
        'Not compared: the case and order of header values, cookies that share a name, and irregular lines of robots.txt, as an earlier release stored these pages. Store them again to compare those too.',
      isUnread(UNKNOWN_PATH) && 'Not compared: the answer to an unknown path, as both sides failed to give one.',
    ].filter((line) => line !== false);
  },
};
