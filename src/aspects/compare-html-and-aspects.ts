// Compares pages by their HTML and by all the aspects that are on.

import { once } from '../base/lazy-load.js';
import type { Pair } from '../base/sides.js';
import { bothSides } from '../base/sides.js';
import type { Edit } from '../compare/change.js';
import type { Comparison } from '../compare/compare-pages.js';
import { comparePages, readComparedText } from '../compare/compare-pages.js';
import { fingerprint } from '../compare/locate-change.js';
import { createPathMapper, hasMoves } from '../compare/map-old-paths-to-new.js';
import { prependEdits } from '../compare/prepend-edits-to-page-diff.js';
import type { PageOutcome } from '../review/results-file.js';
import type { Body } from '../site/decode-body.js';
import type { ContentRecord, PageRecord } from '../site/page-and-failure-types.js';
import { getGatheredHashes } from '../site/page-and-failure-types.js';
import type { ContentStore } from '../snapshot/save-and-load-aspect-records.js';
import type { ComparePage, DigestPage, PairFiles } from './aspect.js';
import { isJourneyStep, toStepComparison } from './journey-steps.js';
import { findBrokenRelativeLinks } from './responses/moves/broken-relative-links.js';
import { discountMove } from './responses/moves/ignore-links-that-follow-moves.js';
import { ALL_ASPECTS, activeAspects, activeExtensions, activeSource } from './table.js';

export function createComparer(comparison: Comparison, store: ContentStore): ComparePage {
  const ofPages = stackComparers(comparison, store);
  const ofSteps = once(() => stackComparers(toStepComparison(comparison), store));
  return (path, pages, options) => (isJourneyStep(pages.after) ? ofSteps() : ofPages)(path, pages, options);
}

function stackComparers(comparison: Comparison, store: ContentStore): ComparePage {
  const { bases = { before: undefined, after: undefined } } = comparison;
  const destination = createPathMapper(comparison);
  const compareHtml: ComparePage = (path, pages, options) => {
    const refine = (edit: Edit): Edit[] => {
      const remainder = discountMove(edit, path, bases, destination);
      return remainder ? (options.refine?.(remainder) ?? [remainder]) : [];
    };
    if (!hasMoves(comparison)) return comparePages(path, pages, comparison, options);
    const brokenLinks = findBrokenRelativeLinks(path, pages, comparison, destination, options);
    return prependEdits(comparePages(path, pages, comparison, { ...options, refine }), brokenLinks);
  };
  return activeExtensions(comparison).reduce(
    (inner, [, aspect]) => aspect.comparer?.(inner, comparison, store) ?? inner,
    compareHtml,
  );
}

/** The digest of all that counts in a page that has no before version. */
export function createDigester(comparison: Comparison, store: ContentStore): DigestPage {
  const digesters = activeExtensions(comparison).flatMap(
    ([, extension]) => extension.digester?.(comparison, store) ?? [],
  );
  return (path, page, options) =>
    fingerprint(
      readComparedText(path, page, comparison, options),
      ...digesters.map((digest) => digest(path, page, options)),
    );
}

/** Undefined if no aspect that is on compares files. */
export function createFilePairer(comparison: Comparison, store: ContentStore): PairFiles | undefined {
  const pairers = activeAspects(comparison).flatMap((aspect) => aspect.filePairer?.(comparison, store) ?? []);
  return pairers.length > 0 ? (path, pages) => pairers.flatMap((pairFiles) => pairFiles(path, pages)) : undefined;
}

export function haveSameAspects({ before, after }: Pair<ContentRecord>, comparison: Comparison): boolean {
  return activeExtensions(comparison).every(([name]) => before.gathered?.[name] === after.gathered?.[name]);
}

export function collectRefusalEdits(pages: Pair<PageRecord>, comparison: Comparison): Edit[] {
  return activeAspects(comparison).flatMap((aspect) => aspect.refusalEdits?.(pages) ?? []);
}

export function describeLeftOut(pages: Pair<PageRecord>[], comparison: Comparison, store: ContentStore): string[] {
  const isDrawn = activeAspects(comparison).some(({ observer }) => observer);
  const source = activeSource(comparison);
  return activeExtensions(comparison).flatMap(([name, extension]) => {
    const distinct = new Map<string, Pair<string>>();
    for (const page of pages) {
      const hashes = bothSides((side) => getGatheredHashes(page[side])[name] ?? '');
      if (hashes.before && hashes.after) distinct.set(hashes.before + hashes.after, hashes);
    }
    const gathered = [...distinct.values()];
    const blocked = extension === source && !isDrawn ? source.describeBlocked(gathered, store) : [];
    return [...blocked, ...extension.leftOut(gathered, comparison, store, pages)];
  });
}

/** The after page as its HTML was compared, such as with the before page's generated names. */
export function asCompared<T extends Body>(after: T, outcome: Pick<PageOutcome, 'renames'>): T {
  return ALL_ASPECTS.reduce((page, aspect) => aspect.asCompared?.(page, outcome) ?? page, after);
}
