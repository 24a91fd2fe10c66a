import { withoutLastSlash } from '../base/paths.js';
import type { Pattern } from '../sanitize/rules.js';
import { matchesPath } from '../sanitize/scope.js';
import type { Address } from '../site/site.js';
import { type FollowQueries, withFollowedQuery, withoutSession } from './queries.js';
import { actionOf, withoutTokens } from './state-changing-links.js';

export interface LinkSettings {
  include: Pattern[];
  exclude: Pattern[];
  followQueries: FollowQueries;
  /** A side is logged in. */
  avoidsActions: boolean;
}

/** The links that a crawl did not take as they stand, by the reason. */
export class LeftOut {
  readonly acting = new Set<string>();
  readonly excluded = new Set<string>();
  /** They were followed, but with less of their query. */
  readonly queries = new Set<string>();
  /** Whole URLs, on the site's host. */
  readonly outsideBase = new Set<string>();
}

/** Decides which path a link stands for, if any, and notes what that leaves out. */
export class LinkFilter {
  private readonly folder: string;

  constructor(
    private readonly settings: LinkSettings,
    private readonly address: Address,
    private readonly leftOut = new LeftOut(),
  ) {
    this.folder = address.kind === 'url' ? withoutLastSlash(new URL(address.base).pathname) : '';
  }

  pathFor(written: string): string | undefined {
    const link = withoutSession(written, this.address.query);
    const path = withFollowedQuery(link, this.settings.followQueries);
    if (!this.isWanted(path) && path !== '/') {
      this.leftOut.excluded.add(withoutTokens(path));
    } else if (this.acts(link)) {
      this.leftOut.acting.add(withoutTokens(link));
    } else {
      if (path !== link && !link.endsWith('?')) this.leftOut.queries.add(withoutTokens(link));
      return path;
    }
    return undefined;
  }

  allows(path: string): boolean {
    return this.isWanted(path) && !this.acts(path);
  }

  /** `include` alone limits the crawl; beside `exclude` it overrides that. */
  private isWanted(path: string): boolean {
    const { include, exclude } = this.settings;
    if (exclude.length > 0) return !this.matches(exclude, path) || this.matches(include, path);
    return include.length === 0 || this.matches(include, path);
  }

  acts(link: string): boolean {
    const { avoidsActions, include, exclude } = this.settings;
    const action = avoidsActions ? actionOf(link) : undefined;
    if (!action) return false;
    // `include: ^/admin` is there to limit the crawl, and must not let in all that an administrator can do.
    const isOnlyLimit = (pattern: Pattern): boolean =>
      action.isCertain && exclude.length === 0 && this.matches([pattern], link.replaceAll(action.sign, '_'));
    return !include.some((pattern) => this.matches([pattern], link) && !isOnlyLimit(pattern));
  }

  /** Patterns may spell out the base path. */
  private matches(patterns: Pattern[], path: string): boolean {
    const { folder } = this;
    return patterns.some(
      (pattern) => matchesPath(pattern, path) || (folder !== '' && matchesPath(pattern, folder + path)),
    );
  }
}
