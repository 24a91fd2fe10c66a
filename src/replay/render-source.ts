import type { PageSource } from '../aspects/aspect.js';
import { bothSides } from '../base/sides.js';
import { findRecord, loadRecord, putRecord } from '../snapshot/save-and-load-aspect-records.js';
import { EMPTY_ALLOWLIST } from '../subresources/host-allowlist-and-excludes.js';
import { describeBlockedRequests, hasAllHosts } from './apply-and-report-blocked-hosts.js';
import { readBrowserSettings } from './browser-settings.js';
import { RenderObserver } from './compare-errors-of-rendered-pages.js';
import { createRenderedSite, renderings } from './read-site-after-scripts-run.js';
import { lacksFieldStates, makeComparable } from './reconcile-old-rendered-pages.js';
import { Recorder } from './record-page-requests.js';
import { RECORDING } from './recording-format.js';
import { findLoadErrorCauses, loadErrorGroups } from './report-new-load-errors.js';
import { scriptErrorGroups } from './report-new-script-errors.js';
import { rememberVisitor } from './visitor-of-page.js';

/** `--render`: the HTML after scripts have run becomes the page. Its requests and faults are stored with it. */
export const render: PageSource = {
  flag: '--render',
  isOn: ({ layers }) => layers.map(({ browser }) => browser?.render).find((value) => value !== undefined) ?? false,
  settings: (input) => ({ ...readBrowserSettings(input), isRendered: true }),
  openSite: createRenderedSite,

  gatherer(gathering) {
    const { store, site, readElsewhere, config } = gathering;
    rememberVisitor(gathering);
    const allowlist = config.comparison.assets ?? EMPTY_ALLOWLIST;
    return {
      needsExchange: true,
      async gather(path, page) {
        const { recording, contents } =
          renderings.get(page.body) ?? new Recorder({ site, freshSite: site, readElsewhere, allowlist }, path, page);
        for (const content of contents.values()) store.put(content);
        return putRecord(store, RECORDING, recording);
      },
      isEnough(hash) {
        const recording = findRecord(store, RECORDING, hash);
        return !!recording && hasAllHosts(recording, allowlist);
      },
    };
  },

  comparer: (inner, _, store) => (path, pages, options) => {
    const recordings = bothSides((side) => loadRecord(store, RECORDING, pages[side].gathered?.render));
    return inner(path, makeComparable(pages, recordings, store), options);
  },

  observer: (observing) => new RenderObserver(observing, (page) => page.gathered?.render),

  groupers: [loadErrorGroups, scriptErrorGroups],
  findCauses: findLoadErrorCauses,

  describeBlocked: describeBlockedRequests,

  leftOut(gathered, _, store) {
    const isOld = gathered.some((hashes) =>
      lacksFieldStates(bothSides((side) => findRecord(store, RECORDING, hashes[side]))),
    );
    const unread = 'Not compared: what scripts put into fields, as the baseline was stored without it. Store it again.';
    return isOld ? [unread] : [];
  },
};
