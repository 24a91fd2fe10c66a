// Decides which URLs a run may request, and lists the other hosts that it asked and the requests that it withheld.

import type { SiteDiffEvent } from '../base/events.js';
import { listSome, plural } from '../base/text-helpers.js';
import { maskTokensInText } from '../noise/mask-tokens-in-messages.js';
import type { WithheldReason } from './page-and-failure-types.js';
import { isSameSiteHost } from './url-path-mapping.js';

const MAX_LISTED = 10;

export interface PolicySettings {
  /** The base URLs of the sides that are servers. */
  bases: string[];
  allowsOtherHosts: boolean;
  /** Gives the part of the hop's URL that may log out or change the site, if there is one. */
  findStateChange(hop: URL, start: URL): string | undefined;
}

/** One for each run. `HttpSite` asks it before every request, and before every hop of a redirect. */
export class RequestPolicy {
  private readonly sides: URL[];
  private readonly askedHosts = new Set<string>();
  private readonly withheldHosts = new Set<string>();
  private readonly withheldRedirects = new Set<string>();

  constructor(private readonly settings: PolicySettings) {
    this.sides = settings.bases.map((base) => new URL(base));
  }

  /** Notes a request that is about to be sent, and returns the reason if it must not be. */
  check(url: URL, redirectedFrom?: URL): WithheldReason | undefined {
    const trigger = redirectedFrom && this.settings.findStateChange(url, redirectedFrom);
    if (trigger) {
      // The rest of the query is left out, as it may repeat the base URL's.
      const query = url.pathname.includes(trigger) ? '' : `?${trigger}`;
      this.withheldRedirects.add(`${redirectedFrom.pathname} to ${url.pathname}${query}`);
      return 'state-change';
    }
    if (this.sides.some((side) => isSameSiteHost(url, side))) return undefined;
    const { allowsOtherHosts } = this.settings;
    (allowsOtherHosts ? this.askedHosts : this.withheldHosts).add(url.host);
    return allowsOtherHosts ? undefined : 'other-host';
  }

  summarise(): SiteDiffEvent[] {
    const events: SiteDiffEvent[] = [];
    const [asked, withheld] = [this.askedHosts, this.withheldHosts].map((hosts) => [...hosts].sort());
    if (asked.length > 0)
      events.push({
        type: 'notice',
        message: `Asked ${plural(asked.length, 'other host')}: ${asked.join(', ')}. --no-other-hosts, or settings.other_hosts: false, keeps a run to the sides' own hosts.`,
      });
    if (withheld.length > 0)
      events.push({
        type: 'warning',
        message: `Left out, as other_hosts is false: what is on ${listSome(withheld, MAX_LISTED)}.`,
      });
    if (this.withheldRedirects.size > 0) {
      const redirects = listSome([...new Set(Array.from(this.withheldRedirects, maskTokensInText))].sort(), MAX_LISTED);
      events.push({
        type: 'warning',
        message: `Not followed, as they may log out or change the site: the redirects from ${redirects}. A pattern in settings.include that spells one out lets it in.`,
      });
    }
    return events;
  }
}
