import { withoutTrailingSlash } from '../base/url-paths.js';
import type { Pattern } from '../sanitize/rule-types.js';
import { matchesPath } from '../sanitize/rules-for-path.js';
import type { SiteAddress } from '../site/site-interface.js';
import { detectStateChange, type StateChange, withoutTokens } from './detect-state-changing-links.js';
import { type FollowQueries, withFollowedQuery, withoutSession } from './filter-query-parameters.js';

export interface LinkSettings {
  include: Pattern[];
  exclude: Pattern[];
  followQueries: FollowQueries;
  /** Skip state-changing links. Set when a side is logged in. */
  skipsStateChanges: boolean;
}

/** The links that a crawl skipped or shortened, by reason. */
export class LeftOutLinks {
  readonly stateChanging = new Set<string>();
  readonly excluded = new Set<string>();
  /** Links that were followed without some or all of their query. */
  readonly queries = new Set<string>();
  /** Full URLs on the site's host but outside its base path. */
  readonly outsideBase = new Set<string>();
}

/** Decides which path a link stands for, if any, and notes what that leaves out. */
export class LinkFilter {
  private readonly basePath: string;

  constructor(
    private readonly settings: LinkSettings,
    private readonly address: SiteAddress,
    private readonly leftOut = new LeftOutLinks(),
  ) {
    this.basePath = address.kind === 'url' ? withoutTrailingSlash(new URL(address.base).pathname) : '';
  }

  toCrawlPath(rawLink: string): string | undefined {
    const link = withoutSession(rawLink, this.address.query);
    const path = withFollowedQuery(link, this.settings.followQueries);
    if (!this.isWanted(path) && path !== '/') {
      this.leftOut.excluded.add(withoutTokens(path));
    } else if (this.isStateChanging(link)) {
      this.leftOut.stateChanging.add(withoutTokens(link));
    } else {
      if (path !== link && !link.endsWith('?')) this.leftOut.queries.add(withoutTokens(link));
      return path;
    }
    return undefined;
  }

  allows(path: string): boolean {
    return this.isWanted(path) && !this.isStateChanging(path);
  }

  /** `include` alone limits the crawl. Together with `exclude`, it makes exceptions to `exclude`. */
  private isWanted(path: string): boolean {
    const { include, exclude } = this.settings;
    if (exclude.length > 0) return !this.matches(exclude, path) || this.matches(include, path);
    return include.length === 0 || this.matches(include, path);
  }

  isStateChanging(link: string): boolean {
    const stateChange = this.settings.skipsStateChanges ? detectStateChange(link) : undefined;
    return !!stateChange && !this.isSpelledOut(link, stateChange);
  }

  /** Whether a pattern in `include` lets a state-changing link in. */
  isSpelledOut(link: string, stateChange: StateChange): boolean {
    const { include, exclude } = this.settings;
    // `include: ^/admin` is there to limit the crawl, and must not let in all that an administrator can do.
    const isOnlyLimit = (pattern: Pattern): boolean =>
      stateChange.isCertain &&
      exclude.length === 0 &&
      this.matches([pattern], link.replaceAll(stateChange.trigger, '_'));
    return include.some((pattern) => this.matches([pattern], link) && !isOnlyLimit(pattern));
  }

  /** A pattern may be written with or without the base path. */
  private matches(patterns: Pattern[], path: string): boolean {
    const { basePath } = this;
    return patterns.some(
      (pattern) => matchesPath(pattern, path) || (basePath !== '' && matchesPath(pattern, basePath + path)),
    );
  }
}
