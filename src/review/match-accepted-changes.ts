import { groupBy } from '../base/group-by.js';
import { once } from '../base/lazy-load.js';
import { type ChangeLocation, WHOLE_PAGE } from '../compare/change.js';
import { digestsToAllowlist } from './accepted-group-line-format.js';
import type { PageOutcome } from './results-file.js';
import { type AcceptedScope, isAllowed, type PlaceAllowlist, scopeToAllowlist } from './where-accepted-changes-pass.js';

/**
 * An accepted change as `results.json` stores it. The scope is either spelled out or a string of digests; with digests,
 * the id of the entry in `accepted.yaml` comes last. A change with no scope passes everywhere.
 */
export type AcceptedChange = [id: string, reason: string, scope?: AcceptedScope | string | null, entry?: string];

/** Says which changes of a page are accepted there. */
export class Acceptance {
  private readonly byId: Map<string, { id: string; reason: string; allowlist?: () => PlaceAllowlist }[]>;

  constructor(entries: AcceptedChange[]) {
    const parsed = entries.map(([id, reason, scope]) => ({
      id,
      reason,
      allowlist: scope
        ? once(() => (typeof scope === 'string' ? digestsToAllowlist(scope) : scopeToAllowlist(scope)))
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
    const locations = locationsByChange?.[index].filter((location) => !this.wasAcceptedFormerly(path, location));
    return locations?.length === 0 || this.allows(changes[index], path, locations);
  }

  private allows(id: string, path: string, spots: ChangeLocation[] | undefined): boolean {
    return !!this.byId.get(id)?.some(({ allowlist }) => !allowlist || isAllowed(allowlist(), { path, spots }));
  }

  private wasAcceptedFormerly(path: string, { formerId, formerChanges, formerElement }: ChangeLocation): boolean {
    if (formerId && this.byId.has(formerId)) return true;
    if (!formerChanges?.length) return false;
    const wholePage = { ...WHOLE_PAGE, element: formerElement ?? WHOLE_PAGE.element };
    return formerChanges.every(([id, location = wholePage]) => this.allows(id, path, [location]));
  }
}
