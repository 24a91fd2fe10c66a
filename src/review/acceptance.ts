import { groupBy } from '../base/group-by.js';
import type { PageOutcome } from './run.js';
import { isWithin, type Scope } from './scope.js';

/** An entry of `accepted.yaml` as a run keeps it. One with no scope passes everywhere. */
export type Accepted = [id: string, reason: string, scope?: Scope];

/** Says which changes of a page are accepted there. */
export class Acceptance {
  private readonly byId: Map<string, Accepted[]>;

  constructor(entries: Accepted[]) {
    this.byId = groupBy(entries, ([id]) => id);
  }

  /** Undefined if the change is accepted nowhere. */
  reasonFor(id: string): string | undefined {
    return this.byId.get(id)?.at(-1)?.[1];
  }

  /** `index` is the change's position among the page's. */
  passes({ path, changes, spots }: PageOutcome, index: number): boolean {
    const entries = this.byId.get(changes[index]) ?? [];
    return entries.some(([, , scope]) => !scope || isWithin(scope, { path, spots: spots?.[index] }));
  }
}
