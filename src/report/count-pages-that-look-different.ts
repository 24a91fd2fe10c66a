// The line that the reports open with if pages were drawn, such as "3 of 4 pages look different".

import { type ChangeKind, KINDS } from '../aspects/change-kinds.js';
import { activeAspects } from '../aspects/table.js';
import { formatCount, plural } from '../base/text-helpers.js';
import { LOAD_ERROR_KINDS } from '../replay/report-new-load-errors.js';
import { SCRIPT_ERROR_KINDS } from '../replay/report-new-script-errors.js';
import type { PageOutcome, Run } from '../review/results-file.js';
import type { Verdict } from '../review/verdict.js';
import { isFailure } from '../site/page-and-failure-types.js';

/** The browser also finds errors and dead controls, which a page can have while it looks as before. */
export function isVisualChange({ kind }: { kind: ChangeKind }): boolean {
  const { foundIn, needsInput } = KINDS[kind];
  return foundIn === 'browser' && !needsInput && !(kind in SCRIPT_ERROR_KINDS || kind in LOAD_ERROR_KINDS);
}

/** The positions of the pages that look different, whether or not that is accepted. */
export function findPagesThatLookDifferent({ pages, changes }: Run): number[] {
  const visualIds = new Set(changes.filter(isVisualChange).map(({ id }) => id));
  return pages.flatMap((page, position) =>
    (page.pictures && page.outcome !== 'error') || page.changes.some((id) => visualIds.has(id)) ? [position] : [],
  );
}

/** An unchanged page needs no drawing to be known to look the same. A changed image or PDF is never drawn. */
function isLookUnknown({ outcome, isHtml, movedFrom, before, after }: PageOutcome): boolean {
  // A page that moved is drawn only under its old path.
  if (movedFrom) return true;
  if (outcome === 'unchanged') return false;
  // A page that changed only in how it is served lacks `isHtml`.
  const hasHtmlTypes = [before, after].every((record) => !isFailure(record) && /html/i.test(record.type));
  return outcome !== 'changed' || !(isHtml || hasHtmlTypes);
}

/** Undefined if the run drew no page. */
export function describeLook({ run, results }: Verdict): string | undefined {
  if (!activeAspects(run.comparison).some(({ observer, needsInput }) => observer && !needsInput)) return undefined;
  const undrawn = run.pages.filter(isLookUnknown).length;
  const drawn = run.pages.length - undrawn;
  if (drawn === 0) return undefined;

  const different = findPagesThatLookDifferent(run);
  const accepted = different.filter((position) => results[position] === 'accepted').length;
  const total = `${plural(drawn, 'page')}${run.shard ? ` in shard ${run.shard.index}/${run.shard.count}` : ''}`;
  const count = different.length > 0 ? formatCount(different.length) : drawn > 1 ? 'None' : '0';
  const notes = [
    accepted > 0 && `${formatCount(accepted)} accepted`,
    undrawn > 0 && `${formatCount(undrawn)} more ${undrawn > 1 ? 'were' : 'was'} not drawn`,
  ].filter(Boolean);
  const line = `${count} of ${total} ${different.length > 1 ? 'look' : 'looks'} different`;
  return notes.length > 0 ? `${line} (${notes.join('; ')})` : line;
}
