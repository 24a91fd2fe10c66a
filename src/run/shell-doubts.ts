import { activeSource } from '../aspects/table.js';
import type { Comparison } from '../compare/compare-pages.js';
import { isShell } from '../crawl/shells.js';
import { isFailure, type PageRecord } from '../site/page.js';
import type { Bodies } from '../snapshot/bodies.js';
import { sampleOf } from '../snapshot/wall.js';

const SAMPLE_SIZE = 7;

/** Warns if most pages are empty until scripts fill them. Such app shells compare equal whatever their content is. */
export function shellDoubts(pages: PageRecord[], comparison: Comparison, bodies: Bodies): string[] {
  const sample = activeSource(comparison)
    ? []
    : sampleOf(
        pages.filter((page) => !isFailure(page)),
        SAMPLE_SIZE,
      );
  const shells = sample.map((record) => bodies.load(record)).filter((page) => !isFailure(page) && isShell(page));
  return 2 * shells.length > sample.length
    ? [
        'The pages are empty until their scripts have run, so their content and their links are not seen. "--render" runs the scripts first.',
      ]
    : [];
}
