import type { Aspect } from '../aspects/aspect.js';
import { bothSides } from '../base/sides.js';
import type { Edit } from '../compare/change.js';
import { withEdits } from '../compare/with-edits.js';
import { withoutGenerated } from '../noise/generated-names.js';
import { withoutOwnHost } from '../site/own-urls.js';
import { findRecord, loadRecord, putRecord } from '../snapshot/stored-records.js';
import { NO_REACH } from '../subresources/allowlist.js';
import { blockedIn, hasAllHosts } from './blocked-requests.js';
import { Recorder } from './recorder.js';
import { RECORDING } from './recording.js';
import { renderings } from './rendered-site.js';

/** The rendered HTML is the page itself. This keeps what went into it, and the errors of its scripts. */
export const render: Aspect = {
  gatherer({ store, site, readElsewhere, config }) {
    const reach = config.comparison.assets ?? NO_REACH;
    return {
      needsExchange: true,
      async gather(path, page) {
        const { recording, contents } =
          renderings.get(page.body) ?? new Recorder({ site, freshSite: site, readElsewhere, reach }, path, page);
        for (const content of contents.values()) store.put(content);
        return putRecord(store, RECORDING, recording);
      },
      isEnough(hash) {
        const recording = findRecord(store, RECORDING, hash);
        return !!recording && hasAllHosts(recording, reach);
      },
    };
  },

  comparer: (inner, _, store) => (path, pages, options) => {
    const errors = bothSides((side) => {
      const { errors, base } = loadRecord(store, RECORDING, pages[side].gathered?.render);
      return errors.map((message) => withoutOwnHost(message, new URL(base)).replace(/\/\S+/g, withoutGenerated));
    });
    const toEdit = (message: string): Edit => ({ kind: 'script-error', where: '', before: null, after: message });
    return withEdits(
      inner(path, pages, options),
      errors.after.filter((message) => !errors.before.includes(message)).map(toEdit),
    );
  },

  leftOut: (gathered, { also }, store) => (also?.includes('look') ? [] : blockedIn(gathered, store)),
};
