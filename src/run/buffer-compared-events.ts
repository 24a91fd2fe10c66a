import type { Listener } from '../base/events.js';
import type { Acceptance } from '../review/match-accepted-changes.js';
import type { PageOutcome } from '../review/results-file.js';
import { createComparedEvent } from '../review/verdict.js';

/** Holds back `compared` events while a later step may still change the results, so that each page is reported once. */
export class PageResultBuffer {
  private readonly unifiedDiffs = new Map<string, string | undefined>();

  constructor(
    private readonly emit: Listener,
    private readonly isBuffering: boolean,
  ) {}

  readonly listen: Listener = (event) => {
    if (!this.isBuffering || event.type !== 'compared') this.emit(event);
    else if (event.unifiedDiff) this.unifiedDiffs.set(event.path, event.unifiedDiff);
  };

  release(revisedDiffs: Map<string, string | undefined>, pages: PageOutcome[], acceptance: Acceptance): void {
    for (const page of this.isBuffering ? pages : [])
      this.emit(
        createComparedEvent(
          page,
          acceptance,
          (revisedDiffs.has(page.path) ? revisedDiffs : this.unifiedDiffs).get(page.path),
        ),
      );
  }
}
