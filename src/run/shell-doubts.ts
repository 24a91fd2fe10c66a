import { activeSource } from '../aspects/table.js';
import type { Comparison } from '../compare/compare-pages.js';
import { isShell } from '../crawl/shells.js';
import { isFailure, type PageRecord } from '../site/page.js';
import type { Bodies } from '../snapshot/bodies.js';
import { sampleOf } from '../snapshot/wall.js';

const PAGES_JUDGED = 7;

/** Empty shells are equal whatever their scripts make of them. */
export function shellDoubts(pages: PageRecord[], comparison: Comparison, bodies: Bodies): string[] {
  const judged = activeSource(comparison)
    ? []
    : sampleOf(
        pages.filter((page) => !isFailure(page)),
        PAGES_JUDGED,
      );
  const shells = judged.map((record) => bodies.load(record)).filter((page) => !isFailure(page) && isShell(page));
  return 2 * shells.length > judged.length
    ? [
        'The pages are empty until their scripts have run, so their content and their links are not seen. "--render" runs the scripts first.',
      ]
    : [];
}
