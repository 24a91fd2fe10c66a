import { Recent } from '../../base/recent.js';
import { bothSides, SIDES } from '../../base/sides.js';
import { destinationOf } from '../../compare/path-map.js';
import { withEdits } from '../../compare/with-edits.js';
import { loadRecord } from '../../snapshot/stored-records.js';
import type { Aspect } from '../aspect.js';
import { ResponseGatherer } from './gatherer.js';
import { responseGroups } from './groups.js';
import { headEdits } from './indexing-tags.js';
import { StrayWatch } from './leaked-url-warnings.js';
import { strayEdits } from './leaked-urls.js';
import { pairMovedPages } from './moves/compare-moved-pages.js';
import { redirectsReport } from './redirects-csv.js';
import { addSitePages, distinctSites } from './report-site-checks.js';
import { answerEdits, refusalEdits, responseEdit } from './response-edits.js';
import { loadText, SERVED, type Served, servedHashOf } from './response-record.js';
import { readResponseSettings } from './settings.js';
import { ROBOTS, UNKNOWN_PATH, UNREADABLE } from './site-checks.js';

const RECORDS_REMEMBERED = 500;

export const responses: Aspect = {
  covers: 'statuses, redirects, headers and robots.txt',

  settings: readResponseSettings,

  gatherer: (gathering) => new ResponseGatherer(gathering),

  comparer(inner, comparison, store) {
    const known = new Recent<Served>(RECORDS_REMEMBERED);
    const destination = destinationOf(comparison);
    const choice = comparison.headers ?? { add: [], drop: [] };
    return (path, pages, options) => {
      const { before, after } = bothSides((side) => {
        const hash = servedHashOf(pages[side]);
        return known.get(hash, () => loadRecord(store, SERVED, hash));
      });
      const [was, is] = [before, after].map(({ isBlocked }) => (isBlocked ? 'disallowed' : 'allowed'));
      return withEdits(inner(path, pages, options), [
        ...(before.answer && after.answer
          ? answerEdits({ before: before.answer, after: after.answer }, choice, destination)
          : []),
        ...(was === is ? [] : [responseEdit({ type: 'robots-txt' }, was, is, after.isBlocked && 'noindex')]),
        ...headEdits(path, pages, comparison, destination),
        ...strayEdits({ before: before.strays, after: after.strays }),
      ]);
    };
  },

  refusalEdits,

  async conclude(revision) {
    await pairMovedPages(revision);
    await addSitePages(revision);
  },

  groupers: [responseGroups],
  reportFile: { name: 'redirects.csv', render: redirectsReport },
  watcherWhenOff: (config) => (config.ignoreSiteUrls ? new StrayWatch(config) : undefined),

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
      isUnread(UNKNOWN_PATH) && 'Not compared: the answer to an unknown path, as both sides failed to give one.',
    ].filter((line) => line !== false);
  },
};
