import { groupBy } from '../base/group-by.js';
import { once } from '../base/on-demand.js';
import { reachOfDigests } from './members.js';
import type { PageOutcome } from './run.js';
import { isWithin, type Reach, reachOf, type Scope } from './scope.js';

/**
 * An accepted change as a run keeps it. Its scope is spelled out, or is the digests of a group's entry, whose id comes
 * last. One with no scope passes everywhere.
 */
export type Accepted = [id: string, reason: string, scope?: Scope | string | null, entry?: string];

/** Says which changes of a page are accepted there. */
export class Acceptance {
  private readonly byId: Map<string, { id: string; reason: string; reach?: () => Reach }[]>;

  constructor(entries: Accepted[]) {
    const read = entries.map(([id, reason, scope]) => ({
      id,
      reason,
      reach: scope ? once(() => (typeof scope === 'string' ? reachOfDigests(scope) : reachOf(scope))) : undefined,
    }));
    this.byId = groupBy(read, ({ id }) => id);
  }

  /** Undefined if the change is accepted nowhere. */
  reasonFor(id: string): string | undefined {
    return this.byId.get(id)?.at(-1)?.reason;
  }

  /** `index` is the change's position among the page's. */
  passes({ path, changes, spots: all }: PageOutcome, index: number): boolean {
    const spots = all?.[index].filter(({ formerId }) => !formerId || !this.byId.has(formerId));
    const entries = this.byId.get(changes[index]) ?? [];
    return spots?.length === 0 || entries.some(({ reach }) => !reach || isWithin(reach(), { path, spots }));
  }
}
