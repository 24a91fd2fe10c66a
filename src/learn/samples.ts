import { setTimeout as sleep } from 'node:timers/promises';
import { PageError } from '../base/errors.js';
import type { Listener } from '../base/events.js';
import { inLanes } from '../base/in-lanes.js';
import { bothSides, type Pair, SIDES, type SideName } from '../base/sides.js';
import type { Change } from '../compare/change.js';
import { type Comparison, comparePages } from '../compare/compare-pages.js';
import { formsOf } from '../compare/forms.js';
import { parse } from '../html/parse.js';
import { NO_RULES, type Rule, type RuleObserver } from '../sanitize/rules.js';
import { rulesFor } from '../sanitize/scope.js';
import { kindOf } from '../site/decode.js';
import { type Content, isFailure } from '../site/page.js';
import type { Site } from '../site/site.js';
import type { PageVersions, Version } from './honesty.js';

/** Four rounds then span more than a clock second, so that a time with seconds is seen to change. */
const ROUND_GAP_MS = 400;

export interface Instability {
  path: string;
  side: SideName;
  /** Some of what differs between two fetches. */
  changes: Change[];
}

/** Several fetches of some pages from each side. They are held in memory and never stored. */
export class Samples {
  private readonly fetches: Map<string, Pair<Content[]>>;
  readonly failures = new Map<string, string>();
  private rounds = 0;

  constructor(
    paths: string[],
    private readonly sites: Pair<Site>,
    private readonly lanes: number,
    private readonly emit: Listener,
  ) {
    this.fetches = new Map(paths.map((path) => [path, bothSides((): Content[] => [])]));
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
      if (this.rounds++ > 0) await sleep(ROUND_GAP_MS);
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

  versions({ rules }: Comparison, onMatch?: (rule: Rule) => void): PageVersions[] {
    const observer: RuleObserver = { matched: onMatch };
    return Array.from(this.fetches, ([path, pages]) => {
      const versionsOf = (side: SideName): Version[] => {
        const own = { before: NO_RULES, after: rulesFor(rules[side], path) };
        const made = new Map<string, Version>();
        return pages[side].flatMap((page) => {
          const kind = kindOf(page);
          if (kind === 'binary' || pages[side].length < 2) return [];
          let version = made.get(page.hash);
          if (!version) {
            const nothing = { type: page.type, body: new Uint8Array() };
            const form = formsOf({ before: nothing, after: page }, own, kind, {
              observers: { before: {}, after: observer },
            }).after;
            version = { form, tree: kind === 'html' ? parse(form, 'xml') : undefined };
            made.set(page.hash, version);
          }
          return [version];
        });
      };
      return { path, ...bothSides((side) => orNothing(() => versionsOf(side))) };
    });
  }

  /** The pages whose fetches from one side still differ under the rules. */
  unstable(comparison: Comparison): Instability[] {
    return [...this.fetches].flatMap(([path, pages]) => {
      for (const side of SIDES) {
        const [first, ...later] = pages[side];
        const own = { ...comparison, rules: bothSides(() => comparison.rules[side]) };
        for (const page of later.filter(({ hash }) => hash !== first.hash).reverse()) {
          const changes = orNothing(() => comparePages(path, { before: first, after: page }, own)?.changes ?? []);
          if (changes.length > 0) return [{ path, side, changes: changes.slice(0, 3) }];
        }
      }
      return [];
    });
  }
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
