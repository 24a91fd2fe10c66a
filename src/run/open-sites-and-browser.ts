import { activeSource } from '../aspects/table.js';
import type { Listener } from '../base/events.js';
import { bothSides, type Pair, SIDES } from '../base/sides.js';
import { BrowserPool } from '../browser/browser-pool.js';
import type { Config } from '../config/load-config.js';
import { createRedirectTest } from '../crawl/state-changing-redirects.js';
import type { RecordingSource } from '../replay/recorder.js';
import { openSites } from '../site/open-sites.js';
import { cacheReads } from '../site/read-cache.js';
import { RequestPolicy } from '../site/request-policy.js';
import { type ReadUrl, replaceReaders, type Site } from '../site/site-interface.js';
import { ThirdPartyHosts } from '../site/third-party-hosts.js';
import { EMPTY_ALLOWLIST } from '../subresources/allowlist.js';

/** The sites, other hosts and browser that a command reads from. */
export interface Sources {
  sites: Pair<Site>;
  browser: BrowserPool;
  /** Reads a URL on another host, without sending the site's credentials. */
  readElsewhere: Pair<ReadUrl>;
  /** Makes the next read of each file go to its site, and not to the cache. */
  forgetFiles(): void;
  /** Also names the other hosts that were asked, and the requests that were not sent. */
  close(): Promise<void>;
}

function createPolicy({ sites, crawl, comparison, allowsOtherHosts }: Config): RequestPolicy {
  const servers = SIDES.map((side) => sites[side].address).filter(({ kind }) => kind === 'url');
  // A run with no login that reads only pages follows even a link to `/logout`, so it follows such a redirect too.
  const checksRedirects = crawl.skipsStateChanges || !!comparison.assets;
  return new RequestPolicy({
    bases: servers.map(({ base }) => base),
    allowsOtherHosts,
    findStateChange: checksRedirects ? createRedirectTest(crawl, servers) : () => undefined,
  });
}

export async function openSources(config: Config, emit: Listener): Promise<Sources> {
  const { comparison, pace } = config;
  const policy = createPolicy(config);
  const directSites = await openSites(config.sites, pace, policy);
  const browser = new BrowserPool();
  const otherHosts = bothSides((side) => new ThirdPartyHosts(config.sites[side].http, pace, policy));
  const close = async (): Promise<void> => {
    await Promise.all([
      browser.close(),
      ...SIDES.flatMap((side) => [directSites[side].close(), otherHosts[side].close()]),
    ]);
    for (const event of policy.summarise()) emit(event);
  };
  let generation = 0;
  const forgetFiles = (): void => void generation++;
  const cached: typeof cacheReads = (read) => cacheReads(read, () => generation);
  if (!comparison.browser)
    return {
      sites: directSites,
      forgetFiles,
      browser,
      readElsewhere: bothSides((side) => otherHosts[side].read.bind(otherHosts[side])),
      close,
    };

  // Reads are cached because a browser requests each file again for every page. Both sides share the cache of other
  // hosts' files.
  const readThirdParty = cached((url: URL, headers) => otherHosts.after.read(url, headers));
  const sites = bothSides((side): Site => {
    const site = directSites[side];
    const readUrl = site.readUrl?.bind(site);
    const files = replaceReaders(site, cached(site.read.bind(site)), readUrl && cached(readUrl));
    const source: RecordingSource = {
      site: files,
      freshSite: site,
      readElsewhere: readThirdParty,
      allowlist: comparison.assets ?? EMPTY_ALLOWLIST,
    };
    return activeSource(comparison)?.openSite(source, browser, comparison) ?? Object.assign(site, { files });
  });
  return { sites, browser, readElsewhere: bothSides(() => readThirdParty), forgetFiles, close };
}
