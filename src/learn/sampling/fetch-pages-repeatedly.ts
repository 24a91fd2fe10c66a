import { setTimeout as sleep } from 'node:timers/promises';
import { PageError } from '../../base/errors.js';
import type { Listener } from '../../base/events.js';
import { forEachConcurrently } from '../../base/for-each-concurrently.js';
import { contentHash } from '../../base/hash.js';
import { bothSides, type Pair, SIDES, type SideName } from '../../base/sides.js';
import { TIMINGS } from '../../base/timings.js';
import type { DescribedChange } from '../../compare/change.js';
import { withWhere } from '../../compare/change.js';
import { type Comparison, comparePages } from '../../compare/compare-pages.js';
import { buildNormalForms } from '../../compare/sanitize-page-pair.js';
import { parse } from '../../html/parse.js';
import { NO_RULES, type Rule, type Rules } from '../../sanitize/rule-types.js';
import { selectRulesForPath } from '../../sanitize/rules-for-path.js';
import { type Body, detectContentKind } from '../../site/decode-body.js';
import { type Content, isFailure, type Page } from '../../site/page-and-failure-types.js';
import type { Site } from '../../site/site-interface.js';
import type { PageVersion, PageVersions } from './page-version-types.js';

export interface Instability {
  path: string;
  side: SideName;
  /** Some of what differs between two fetches. */
  changes: DescribedChange[];
  /** `path` is a file that pages load. */
  isFile?: true;
}

export type PageReaders = Pair<(path: string) => Promise<Page>>;

/** The sites that have refused another login, and are not asked again. */
const refusedNewLogin = new WeakSet<Site>();

/** Several fetches of some pages from each side. They are held in memory and never stored. */
export class Samples {
  protected readonly fetches = new Map<string, Pair<Content[]>>();
  readonly failures = new Map<string, string>();
  /** The normalized fetches under the most recent rules, by side, path and hash. */
  private readonly cache = { rules: '', versions: new Map<string, PageVersion>() };

  protected roundsFetched = 0;

  constructor(
    private readonly sites: Pair<Site>,
    private readonly concurrency: number,
    private readonly emit: Listener,
  ) {}

  add(paths: string[]): void {
    for (const path of paths) this.fetches.set(path, { before: [], after: [] });
  }

  drop(paths: string[]): void {
    for (const path of paths) this.fetches.delete(path);
  }

  /** The paths that were read at least twice from a side. */
  get paths(): string[] {
    return [...this.fetches].filter(([, pages]) => SIDES.some((side) => pages[side].length > 1)).map(([path]) => path);
  }

  get firstPages(): Content[] {
    return [...this.fetches.values()].flatMap(({ after }) => after.slice(0, 1));
  }

  async fetchRounds(count: number, task: string): Promise<void> {
    const total = count * this.fetches.size;
    let done = 0;
    for (let round = 0; round < count; round++) {
      if (round > 0) await sleep(TIMINGS.samplingMs / (count - 1));
      if (this.roundsFetched++ > 0) await this.renewSessions();
      const readers = this.startRound();
      await forEachConcurrently(this.orderPaths(), this.concurrency, async ([path, pages]) => {
        const read = async (side: SideName): Promise<void> => {
          const page = await readers[side](path);
          if (isFailure(page)) this.failures.set(path, page.failure);
          else pages[side].push(page);
        };
        await Promise.all(SIDES.map(read));
        this.emit({ type: 'progress', task, done: ++done, total });
      });
    }
  }

  protected startRound(): PageReaders {
    return bothSides((side) => (path: string) => this.sites[side].read(path));
  }

  /** A token that lasts for a session differs in the next run, so it must differ in the next round. */
  private async renewSessions(): Promise<void> {
    for (const site of new Set(SIDES.map((side) => this.sites[side]))) {
      const refusal = refusedNewLogin.has(site) ? undefined : await site.renewSession?.();
      if (!refusal) continue;
      refusedNewLogin.add(site);
      const message = `Going on in one session, so its tokens may not be learned. ${refusal}`;
      this.emit({ type: 'warning', message });
    }
  }

  /**
   * Shuffles the paths of an authenticated site. In a fixed order, a list of recently visited pages would look stable.
   */
  private orderPaths(): [string, Pair<Content[]>][] {
    const all = [...this.fetches];
    if (!SIDES.some((side) => this.sites[side].renewSession)) return all;
    const ranks = new Map(all.map(([path]) => [path, contentHash(Buffer.from(`${this.roundsFetched} ${path}`))]));
    return all.sort(([a], [b]) => (ranks.get(a) ?? '').localeCompare(ranks.get(b) ?? ''));
  }

  /** Each fetch, normalized with the rules. */
  versions({ rules }: Comparison): PageVersions[] {
    const signature = JSON.stringify(rules);
    if (this.cache.rules !== signature) this.cache.versions.clear();
    this.cache.rules = signature;
    return Array.from(this.fetches, ([path, pages]) => {
      const normalizeSide = (side: SideName): PageVersion[] => {
        const versions: PageVersion[] = [];
        for (const page of pages[side]) {
          const kind = detectContentKind(page);
          if (kind === 'binary' || pages[side].length < 2) continue;
          const key = `${side} ${path} ${page.hash}`;
          const version =
            this.cache.versions.get(key) ?? normalizeFetch(page, kind, selectRulesForPath(rules[side], path), versions);
          this.cache.versions.set(key, version);
          versions.push({ ...version, redirect: page.redirect });
        }
        return versions;
      };
      return { path, ...bothSides((side) => skipOnPageError(() => normalizeSide(side))) };
    });
  }

  /** The pages whose fetches from one side still differ under the rules. */
  unstable(comparison: Comparison): Instability[] {
    const varies = (versions: PageVersion[]): boolean => versions.some(({ form }) => form !== versions[0].form);
    return this.versions(comparison).flatMap((versions) => {
      const { path } = versions;
      for (const side of SIDES.filter((one) => varies(versions[one]))) {
        const [first, ...later] = this.fetches.get(path)?.[side] ?? [];
        const own = { ...comparison, rules: bothSides(() => comparison.rules[side]) };
        for (const page of later.reverse()) {
          const changes = skipOnPageError(() => comparePages(path, { before: first, after: page }, own)?.changes ?? []);
          if (changes.length > 0) return [{ path, side, changes: changes.slice(0, 3).map(withWhere) }];
        }
      }
      return [];
    });
  }
}

/** Fetches with the same normal form share one tree. */
export function normalizeFetch(page: Body, kind: 'html' | 'text', rules: Rules, earlier: PageVersion[]): PageVersion {
  const matched = new Set<string>();
  const observers = { before: {}, after: { matched: ({ place }: Rule) => void matched.add(place) } };
  const pages = { before: { type: page.type, body: new Uint8Array() }, after: page };
  const form = buildNormalForms(pages, { before: NO_RULES, after: rules }, kind, { observers }).after;
  if (kind === 'text') return { form, matched };
  return { form, tree: earlier.find((one) => one.form === form)?.tree ?? parse(form, 'xml'), matched };
}

/** A page that exceeds a limit is skipped here; `diff` will report it. */
export function skipOnPageError<T>(work: () => T[]): T[] {
  try {
    return work();
  } catch (error) {
    if (error instanceof PageError) return [];
    throw error;
  }
}
