import { groupBy } from '../base/group-by.js';
import { once } from '../base/on-demand.js';
import { digestsToAllowlist } from './members.js';
import type { PageOutcome } from './run.js';
import { isWithin, type PlaceAllowlist, reachOf, type Scope } from './scope.js';

/**
 * An accepted change as `results.json` stores it. The scope is either spelled out or a string of digests; with digests,
 * the id of the entry in `accepted.yaml` comes last. A change with no scope passes everywhere.
 */
export type Accepted = [id: string, reason: string, scope?: Scope | string | null, entry?: string];

/** Says which changes of a page are accepted there. */
export class Acceptance {
  private readonly byId: Map<string, { id: string; reason: string; allowlist?: () => PlaceAllowlist }[]>;

  constructor(entries: Accepted[]) {
    const parsed = entries.map(([id, reason, scope]) => ({
      id,
      reason,
      allowlist: scope
        ? once(() => (typeof scope === 'string' ? digestsToAllowlist(scope) : reachOf(scope)))
        : undefined,
    }));
    this.byId = groupBy(parsed, ({ id }) => id);
  }

  /** Undefined if the change is accepted nowhere. */
  findReason(id: string): string | undefined {
    return this.byId.get(id)?.at(-1)?.reason;
  }

  /** `index` is the change's position in the page's `changes`. */
  passes({ path, changes, spots: locationsByChange }: PageOutcome, index: number): boolean {
    const locations = locationsByChange?.[index].filter(({ formerId }) => !formerId || !this.byId.has(formerId));
    const entries = this.byId.get(changes[index]) ?? [];
    return (
      locations?.length === 0 ||
      entries.some(({ allowlist }) => !allowlist || isWithin(allowlist(), { path, spots: locations }))
    );
  }
}
