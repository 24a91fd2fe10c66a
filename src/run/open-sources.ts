import { activeSource } from '../aspects/table.js';
import { bothSides, type Pair, SIDES } from '../base/sides.js';
import { Browser } from '../browser/launch.js';
import type { Config } from '../config/config.js';
import type { Source } from '../replay/recorder.js';
import { openSites } from '../site/open-sites.js';
import { OtherHosts } from '../site/other-hosts.js';
import { remembering } from '../site/remembering.js';
import { type ReadUrl, type Site, withReads } from '../site/site.js';
import { NO_REACH } from '../subresources/allowlist.js';

/** The sites, other hosts and browser that a command reads from. */
export interface Sources {
  sites: Pair<Site>;
  browser: Browser;
  /** Reads a URL on another host, without sending the site's credentials. */
  readElsewhere: Pair<ReadUrl>;
  close(): Promise<void>;
}

export async function openSources(config: Config): Promise<Sources> {
  const { comparison, pace } = config;
  const directSites = await openSites(config.sites, pace);
  const browser = new Browser();
  const otherHosts = bothSides((side) => new OtherHosts(config.sites[side].http, pace));
  const close = async (): Promise<void> => {
    await Promise.all([
      browser.close(),
      ...SIDES.flatMap((side) => [directSites[side].close(), otherHosts[side].close()]),
    ]);
  };
  if (!comparison.browser)
    return {
      sites: directSites,
      browser,
      readElsewhere: bothSides((side) => (url: URL) => otherHosts[side].read(url)),
      close,
    };

  // Reads are cached because a browser requests each file again for every page. Both sides share the cache of other
  // hosts' files.
  const readThirdParty = remembering((url: URL, headers) => otherHosts.after.read(url, headers));
  const sites = bothSides((side): Site => {
    const site = directSites[side];
    const readUrl = site.readUrl?.bind(site);
    const files = withReads(site, remembering(site.read.bind(site)), readUrl && remembering(readUrl));
    const source: Source = {
      site: files,
      freshSite: site,
      readElsewhere: readThirdParty,
      reach: comparison.assets ?? NO_REACH,
    };
    return activeSource(comparison)?.openSite(source, browser, comparison) ?? Object.assign(site, { files });
  });
  return { sites, browser, readElsewhere: bothSides(() => readThirdParty), close };
}
