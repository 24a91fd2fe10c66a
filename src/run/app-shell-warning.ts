import { activeSource } from '../aspects/table.js';
import type { Comparison } from '../compare/compare-pages.js';
import { isAppShell } from '../crawl/detect-app-shell.js';
import { isFailure, type PageRecord } from '../site/page-and-failure-types.js';
import type { BodyStore } from '../snapshot/body-store.js';
import { sampleEvenly } from '../snapshot/detect-block-page.js';

const SAMPLE_SIZE = 7;

/** Warns if most pages are empty until scripts fill them. Such app shells compare equal whatever their content is. */
export function findAppShellWarnings(pages: PageRecord[], comparison: Comparison, bodies: BodyStore): string[] {
  const sample = activeSource(comparison)
    ? []
    : sampleEvenly(
        pages.filter((page) => !isFailure(page)),
        SAMPLE_SIZE,
      );
  const shells = sample.map((record) => bodies.load(record)).filter((page) => !isFailure(page) && isAppShell(page));
  return 2 * shells.length > sample.length
    ? [
        'The pages are empty until their scripts have run, so their content and their links are not seen. "--render" runs the scripts first.',
      ]
    : [];
}
