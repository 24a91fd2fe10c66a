import { setTimeout as sleep } from 'node:timers/promises';
import { PageError } from '../base/errors.js';
import type { Listener } from '../base/events.js';
import { inLanes } from '../base/in-lanes.js';
import { bothSides, type Pair, SIDES, type SideName } from '../base/sides.js';
import type { Change } from '../compare/change.js';
import { type Comparison, comparePages } from '../compare/compare-pages.js';
import { formsOf } from '../compare/forms.js';
import { parse } from '../html/parse.js';
import { NO_RULES, type Rule, type Rules } from '../sanitize/rules.js';
import { rulesFor } from '../sanitize/scope.js';
import { kindOf } from '../site/decode.js';
import { type Content, isFailure } from '../site/page.js';
import type { Site } from '../site/site.js';
import type { PageVersions, Version } from './versions.js';

/** The rounds of one batch span more than a clock second, so that a time with seconds is seen to change. */
const SPAN_MS = 1100;

export interface Instability {
  path: string;
  side: SideName;
  /** Some of what differs between two fetches. */
  changes: Change[];
}

/** Several fetches of some pages from each side. They are held in memory and never stored. */
export class Samples {
  private readonly fetches = new Map<string, Pair<Content[]>>();
  readonly failures = new Map<string, string>();
  /** The versions under the rules that were last asked for, by side, path and hash. */
  private readonly made = { rules: '', versions: new Map<string, Version>() };

  constructor(
    private readonly sites: Pair<Site>,
    private readonly lanes: number,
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
      if (round > 0) await sleep(SPAN_MS / (count - 1));
      await inLanes([...this.fetches], this.lanes, async ([path, pages]) => {
        const read = async (side: SideName): Promise<void> => {
          const page = await this.sites[side].read(path);
          if (isFailure(page)) this.failures.set(path, page.failure);
          else pages[side].push(page);
        };
        await Promise.all(SIDES.map(read));
        this.emit({ type: 'progress', task, done: ++done, total });
      });
    }
  }

  /** Each fetch after the rules. */
  versions({ rules }: Comparison): PageVersions[] {
    const signature = JSON.stringify(rules);
    if (this.made.rules !== signature) this.made.versions.clear();
    this.made.rules = signature;
    return Array.from(this.fetches, ([path, pages]) => {
      const versionsOf = (side: SideName): Version[] =>
        pages[side].flatMap((page) => {
          const kind = kindOf(page);
          if (kind === 'binary' || pages[side].length < 2) return [];
          const key = `${side} ${path} ${page.hash}`;
          const version = this.made.versions.get(key) ?? toVersion(page, kind, rulesFor(rules[side], path));
          this.made.versions.set(key, version);
          return [{ ...version, redirect: page.redirect }];
        });
      return { path, ...bothSides((side) => orNothing(() => versionsOf(side))) };
    });
  }

  /** The pages whose fetches from one side still differ under the rules. */
  unstable(comparison: Comparison): Instability[] {
    const varies = (versions: Version[]): boolean => versions.some(({ form }) => form !== versions[0].form);
    return this.versions(comparison).flatMap((versions) => {
      const { path } = versions;
      for (const side of SIDES.filter((one) => varies(versions[one]))) {
        const [first, ...later] = this.fetches.get(path)?.[side] ?? [];
        const own = { ...comparison, rules: bothSides(() => comparison.rules[side]) };
        for (const page of later.reverse()) {
          const changes = orNothing(() => comparePages(path, { before: first, after: page }, own)?.changes ?? []);
          if (changes.length > 0) return [{ path, side, changes: changes.slice(0, 3) }];
        }
      }
      return [];
    });
  }
}

function toVersion(page: Content, kind: 'html' | 'text', rules: Rules): Version {
  const matched = new Set<string>();
  const observers = { before: {}, after: { matched: ({ place }: Rule) => void matched.add(place) } };
  const pages = { before: { type: page.type, body: new Uint8Array() }, after: page };
  const form = formsOf(pages, { before: NO_RULES, after: rules }, kind, { observers }).after;
  return { form, tree: kind === 'html' ? parse(form, 'xml') : undefined, matched };
}

/** A page that is past a limit teaches nothing; `diff` will report it. */
function orNothing<T>(work: () => T[]): T[] {
  try {
    return work();
  } catch (error) {
    if (error instanceof PageError) return [];
    throw error;
  }
}
