import { bothSides, type Pair } from '../base/sides.js';
import { listSome } from '../base/text-helpers.js';
import { withoutTokens } from '../crawl/detect-state-changing-links.js';
import { isSameSiteHost } from '../site/url-path-mapping.js';
import type { ContentStore } from '../snapshot/save-and-load-aspect-records.js';
import { findRecord } from '../snapshot/save-and-load-aspect-records.js';
import type { AssetAllowlist } from '../subresources/host-allowlist-and-excludes.js';
import { findExclusionReason, isThirdParty } from '../subresources/host-allowlist-and-excludes.js';
import { allowsPost, isPostName } from './allowed-posts.js';
import { describeConnections, isConnection } from './describe-blocked-connections.js';
import { describeInsecureSide } from './https-for-folders-and-http-warning.js';
import { ReconciledGaps } from './reconcile-old-recordings.js';
import type { Recording } from './recording-format.js';
import { HOST_WITHHELD, RECORDING, toBlockedName } from './recording-format.js';

/** A recording as it would be with `other_hosts: false`, so that a baseline is drawn with the same files as the site. */
export function withoutOtherHosts(recording: Recording, allowlist?: AssetAllowlist): Recording {
  const ownBases = allowlist?.ownBases?.concat(recording.base);
  if (!ownBases) return recording;
  const isOwn = (href = '/'): boolean =>
    !isThirdParty(href) || ownBases.some((base) => isSameSiteHost(new URL(href), new URL(base)));
  const kept = Object.entries(recording.files).filter(
    ([name, file]) => isOwn(name) && (!('hash' in file) || isOwn(file.redirect)),
  );
  const files = Object.fromEntries(kept);
  const dropped = Object.keys(recording.files).filter((name) => !Object.hasOwn(files, name));
  return { ...recording, files, blocked: [...recording.blocked, ...dropped.map(toBlockedName)] };
}

/** False if `browser.allow_post` has gained or lost a path to which the page posts. */
function hasAllowedPosts({ blocked, files, postPaths }: Recording, allowlist: AssetAllowlist): boolean {
  if (!Object.keys(files).every((name) => !isPostName(name) || allowsPost(name, allowlist))) return false;
  // A POST can be blocked though its path is named, as a beacon is.
  const isNewlyAllowed = (name: string): boolean =>
    allowsPost(name, allowlist) && !allowsPost(name, { ...allowlist, postPaths });
  return !blocked.some((request) => isBlockedPost(request) && isNewlyAllowed(request.slice('POST '.length)));
}

const isBlockedPost = (blocked: string): boolean => blocked.startsWith('POST /');

/** False once the config allows a host or a POST that was blocked when the page was stored. */
export function hasAllHosts(recording: Recording, allowlist: AssetAllowlist): boolean {
  const { blocked, files } = recording;
  if (!hasAllowedPosts(recording, allowlist) || (recording.phone && !hasAllHosts(recording.phone, allowlist)))
    return false;
  if (!allowlist.ownBases && blocked.some((host) => host.endsWith(HOST_WITHHELD))) return false;
  const isNamed = (host: string): boolean =>
    ['http', 'https'].some((scheme) => !findExclusionReason(`${scheme}://${host}/`, { ...allowlist, exclude: [] }));
  const wasRead = (host: string): boolean => Object.keys(files).some((name) => name.includes(`//${host}/`));
  return !blocked.some((host) => /^[^/ ]+$/.test(host) && !isConnection(host) && isNamed(host) && !wasRead(host));
}

export function describeBlockedRequests(gathered: Pair<string>[], store: ContentStore): string[] {
  const reconciled = new ReconciledGaps();
  const gaps = gathered.flatMap((hashes) => {
    const { before, after } = bothSides((side) => findRecord(store, RECORDING, hashes[side]));
    if (before && after) reconciled.note({ before, after });
    return [before, before?.phone, after, after?.phone].map((recording) => {
      const { blocked = [], hashRoutes = [], hasSlowTimers, files = {} } = recording ?? {};
      const refused = Object.entries(files).flatMap(([name, file]) =>
        'status' in file && file.status !== 404 ? [`${withoutTokens(name)} (${file.status})`] : [],
      );
      return { blocked, refused, hashRoutes, hasSlowTimers };
    });
  });
  const [blocked, refused, hashRoutes] = (['blocked', 'refused', 'hashRoutes'] as const).map((list) =>
    [...new Set(gaps.flatMap((gap) => gap[list]))].sort(),
  );
  const hosts = blocked.filter((request) => !request.includes('/') && !isConnection(request));
  const siteRequests = blocked.filter((request) => request.includes('/') && !isConnection(request));
  const postAdvice = siteRequests.some(isBlockedPost)
    ? ' If a POST only reads, name its path in browser.allow_post.'
    : '';
  const [before, after] = Object.values(gathered[0] ?? {}).map((hash) => findRecord(store, RECORDING, hash)?.url);
  return [
    hosts.length > 0 &&
      `Not loaded in the browser: what pages ask of ${listSome(hosts, 10)}. Another host's scripts, frames and data load if settings.asset_hosts names it.`,
    siteRequests.length > 0 &&
      `Not loaded in the browser, as it may act on the site, is video or sound, leaves the page or is excluded: ${listSome(siteRequests, 10)}.${postAdvice}`,
    ...describeConnections(blocked),
    ...reconciled.describe(),
    ...(before && after ? describeInsecureSide({ before, after }) : []),
    refused.length > 0 && `Pages were drawn without what their server refused them: ${listSome(refused, 10)}.`,
    hashRoutes.length > 0 && `Not compared: routes after a "#", such as ${listSome(hashRoutes)}.`,
    gaps.some(({ hasSlowTimers }) => hasSlowTimers) &&
      'Not waited for: timeouts over 2 s and intervals over 0.5 s. browser.wait_for can name what they bring.',
  ].filter((line) => line !== false);
}
