import type { Listener } from '../base/events.js';
import type { Acceptance } from '../review/acceptance.js';
import type { PageOutcome } from '../review/run.js';
import { comparedEvent } from '../review/verdict.js';

/** Keeps the pages' results back while a later step may still change them, so that each is told once. */
export class HeldResults {
  private readonly unifiedDiffs = new Map<string, string | undefined>();

  constructor(
    private readonly emit: Listener,
    private readonly holds: boolean,
  ) {}

  readonly listen: Listener = (event) => {
    if (!this.holds || event.type !== 'compared') this.emit(event);
    else if (event.unifiedDiff) this.unifiedDiffs.set(event.path, event.unifiedDiff);
  };

  release(revised: Map<string, string | undefined>, pages: PageOutcome[], acceptance: Acceptance): void {
    for (const page of this.holds ? pages : [])
      this.emit(comparedEvent(page, acceptance, (revised.has(page.path) ? revised : this.unifiedDiffs).get(page.path)));
  }
}
