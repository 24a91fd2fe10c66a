import { type AssetReach, whyUnread } from '../../assets/reach.js';
import type { Pair } from '../../base/sides.js';
import { listSome } from '../../base/text.js';
import type { View } from '../../browser/steps/limit-view.js';
import type { Comparison } from '../../compare/compare-pages.js';
import { withoutTokens } from '../../crawl/acting-links.js';
import type { Rules } from '../../sanitize/rules.js';
import { rulesFor } from '../../sanitize/scope.js';
import type { Store } from '../aspect.js';
import { findRecord } from '../stored.js';
import { RECORDING, type Recording } from './recording.js';

export const VIEWPORTS = ['1280x800', '390x844'];

export const settingsOf = ({ browser }: Comparison): NonNullable<Comparison['browser']> =>
  browser ?? { viewports: VIEWPORTS, waitFor: [], hide: [] };

/** A rule that removes by a pattern is left out, as a browser does not know Ruby's. */
export function viewOf(all: Rules, path: string, hide: string[]): View {
  const { selector, regions, transforms } = rulesFor(all, path);
  const removals = transforms.flatMap(({ type, selector, contains, matches }) =>
    /^(?:remove|empty|replace)$/.test(type) && selector && !matches
      ? [{ selector, contains, keepsBox: type === 'empty' }]
      : [],
  );
  return {
    hide: [...hide.map((selector) => ({ selector })), ...removals],
    only: [...selector.map(({ value }) => value), ...regions.map(({ selector }) => selector)],
  };
}

/** False once `asset_hosts` names a host that was blocked when the page was stored. */
export function hasAllHosts({ blocked, files }: Recording, reach: AssetReach): boolean {
  const isNamed = (host: string): boolean =>
    ['http', 'https'].some((scheme) => !whyUnread(`${scheme}://${host}/`, { ...reach, exclude: [] }));
  const wasRead = (host: string): boolean => Object.keys(files).some((name) => name.includes(`//${host}/`));
  return !blocked.some((host) => /^[^/ ]+$/.test(host) && isNamed(host) && !wasRead(host));
}

export function blockedIn(gathered: Pair<string>[], store: Store): string[] {
  const gaps = gathered
    .flatMap(({ before, after }) => [before, after])
    .map((hash) => {
      const { blocked = [], hashRoutes = [], hasSlowTimers, files = {} } = findRecord(store, RECORDING, hash) ?? {};
      const refused = Object.entries(files).flatMap(([name, file]) =>
        'status' in file && file.status !== 404 ? [`${withoutTokens(name)} (${file.status})`] : [],
      );
      return { blocked, refused, hashRoutes, hasSlowTimers };
    });
  const [blocked, refused, hashRoutes] = (['blocked', 'refused', 'hashRoutes'] as const).map((list) =>
    [...new Set(gaps.flatMap((one) => one[list]))].sort(),
  );
  const hosts = blocked.filter((what) => !what.includes('/'));
  const own = blocked.filter((what) => what.includes('/'));
  return [
    hosts.length > 0 &&
      `Not loaded in the browser: what pages ask of ${listSome(hosts, 10)}. Another host's scripts, frames and data load if settings.asset_hosts names it.`,
    own.length > 0 &&
      `Not loaded in the browser, as it may act on the site, is video or sound, leaves the page or is excluded: ${listSome(own, 10)}.`,
    refused.length > 0 && `Pages were drawn without what their server refused them: ${listSome(refused, 10)}.`,
    hashRoutes.length > 0 && `Not compared: routes after a "#", such as ${listSome(hashRoutes)}.`,
    gaps.some(({ hasSlowTimers }) => hasSlowTimers) &&
      'Not waited for: timeouts over 2 s and intervals over 0.5 s. browser.wait_for can name what they bring.',
  ].filter((line) => line !== false);
}
