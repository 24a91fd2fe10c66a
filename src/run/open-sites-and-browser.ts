import { activeSource } from '../aspects/table.js';
import type { Listener } from '../base/events.js';
import { bothSides, type Pair, SIDES, type SideName } from '../base/sides.js';
import { BrowserPool } from '../browser/window-pool.js';
import type { Config } from '../config/load-config.js';
import { createRedirectTest } from '../crawl/detect-state-changing-redirects.js';
import { EnvironmentMasker } from '../replay/journeys/mask-environment-values.js';
import type { RecordingSource } from '../replay/record-page-requests.js';
import { RequestPolicy } from '../site/allow-or-withhold-requests.js';
import { FileTokenMasker, maskDataPage } from '../site/auth/mask-tokens-in-fetched-data.js';
import { cacheReads, type PageReader } from '../site/cache-page-reads.js';
import { ThirdPartyHosts } from '../site/fetch-from-third-party-hosts.js';
import { openSites } from '../site/open-sites.js';
import { type ReadUrl, replaceReaders, type Site } from '../site/site-interface.js';
import { EMPTY_ALLOWLIST } from '../subresources/host-allowlist-and-excludes.js';

/** The sites, other hosts and browser that a command reads from. */
export interface Sources {
  sites: Pair<Site>;
  browser: BrowserPool;
  /** Reads a URL on another host, without sending the site's credentials. */
  readElsewhere: Pair<ReadUrl>;
  /** For recording what a page loads. */
  recordingSources: Pair<RecordingSource>;
  /** Makes the next read of each file go to its site, and not to the cache. */
  forgetFiles(): void;
  /** Also names the other hosts that were asked, and the requests that were not sent. */
  close(): Promise<void>;
}

type ReaderWrapper = <Key extends string | URL>(read: PageReader<Key>) => PageReader<Key>;

const wrapReaders = (site: Site, wrap: ReaderWrapper): Site =>
  replaceReaders(site, wrap(site.read.bind(site)), site.readUrl && wrap(site.readUrl.bind(site)));

function createPolicy({ sites, crawl, comparison, journeys, allowsOtherHosts }: Config): RequestPolicy {
  const servers = SIDES.map((side) => sites[side].address).filter(({ kind }) => kind === 'url');
  // A run with no login that reads only pages follows even a link to `/logout`, so it follows such a redirect too.
  const checksRedirects = crawl.skipsStateChanges || !!comparison.assets || !!journeys;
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
  const masker = new FileTokenMasker();
  const close = async (): Promise<void> => {
    await Promise.all([
      browser.close(),
      ...SIDES.flatMap((side) => [directSites[side].close(), otherHosts[side].close()]),
    ]);
    const { mask } = new EnvironmentMasker(config.journeys?.list[0].variables ?? []);
    for (const event of [...policy.summarise(), ...masker.summarise()])
      emit('message' in event && event.message ? { ...event, message: mask(event.message) } : event);
  };

  // A browser requests each file again for every page, so its reads are cached. Both sides share the cache of other
  // hosts' files.
  let generation = 0;
  const forgetFiles = (): void => void generation++;
  const usesBrowser = comparison.browser || config.journeys;
  const cache: ReaderWrapper = (read) => (usesBrowser ? cacheReads(read, () => generation) : read);
  const readThirdParty = cache((url: URL, headers) => otherHosts.after.read(url, headers));
  const readElsewhere = bothSides((side) =>
    masker.wrap(usesBrowser ? readThirdParty : (url: URL, headers) => otherHosts[side].read(url, headers)),
  );
  const recordingSources = bothSides(
    (side): RecordingSource => ({
      site: wrapReaders(directSites[side], (read) => masker.wrap(cache(read))),
      freshSite: wrapReaders(directSites[side], (read) => masker.wrap(read)),
      readElsewhere: readElsewhere[side],
      allowlist: comparison.assets ?? EMPTY_ALLOWLIST,
    }),
  );
  const wrapSide = (side: SideName): Site => {
    const direct = directSites[side];
    const source = recordingSources[side];
    const pages = {
      ...replaceReaders(
        direct,
        async (path, headers) => maskDataPage(await direct.read(path, headers)),
        direct.readUrl?.bind(direct),
      ),
      files: source.site,
    };
    return (comparison.browser && activeSource(comparison)?.openSite(pages, source, browser, comparison)) || pages;
  };
  const before = wrapSide('before');
  // Sides that share a login stay one site, so that its session is renewed once.
  const sites = { before, after: directSites.before === directSites.after ? before : wrapSide('after') };
  return { sites, browser, readElsewhere, recordingSources, forgetFiles, close };
}
