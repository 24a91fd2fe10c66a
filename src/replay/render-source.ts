import type { PageSource } from '../aspects/aspect.js';
import { bothSides } from '../base/sides.js';
import { findRecord, loadRecord, putRecord } from '../snapshot/stored-records.js';
import { EMPTY_ALLOWLIST } from '../subresources/allowlist.js';
import { describeBlockedRequests, hasAllHosts } from './blocked-requests.js';
import { readBrowserSettings } from './browser-settings.js';
import { findLoadErrorCauses, loadErrorGroups } from './load-errors.js';
import { lacksFieldStates, makeComparable } from './older-renderings.js';
import { Recorder } from './recorder.js';
import { RECORDING } from './recording.js';
import { RenderObserver } from './render-observer.js';
import { createRenderedSite, renderings } from './rendered-site.js';
import { scriptErrorGroups } from './script-errors.js';

/** `--render`: the HTML after scripts have run becomes the page. Its requests and faults are stored with it. */
export const render: PageSource = {
  flag: '--render',
  isOn: ({ layers }) => layers.map(({ browser }) => browser?.render).find((value) => value !== undefined) ?? false,
  settings: (input) => ({ ...readBrowserSettings(input), isRendered: true }),
  openSite: createRenderedSite,

  gatherer({ store, site, readElsewhere, config }) {
    const allowlist = config.comparison.assets ?? EMPTY_ALLOWLIST;
    return {
      needsExchange: true,
      async gather(path, page) {
        const { recording, contents } =
          renderings.get(page.body) ??
          new Recorder({ site, freshSite: site, readElsewhere, allowlist: allowlist }, path, page);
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
    return inner(path, makeComparable(pages, recordings), options);
  },

  observer: (observing) => new RenderObserver(observing, (page) => page.gathered?.render),

  groupers: [loadErrorGroups, scriptErrorGroups],
  findCauses: findLoadErrorCauses,

  leftOut(gathered, _, store) {
    const isOld = gathered.some((hashes) =>
      lacksFieldStates(bothSides((side) => findRecord(store, RECORDING, hashes[side]))),
    );
    const unread = 'Not compared: what scripts put into fields, as the baseline was stored without it. Store it again.';
    return [...describeBlockedRequests(gathered, store), ...(isOld ? [unread] : [])];
  },
};
