// All that can count. The run, the snapshot, shards, accepting and the reports know changes, and none of these.

import { bothSides, type Pair } from '../base/sides.js';
import type { Edit } from '../compare/change.js';
import { type Comparison, comparePages } from '../compare/compare-pages.js';
import { destinationOf, hasMoves } from '../compare/path-map.js';
import { withEdits } from '../compare/with-edits.js';
import { render } from '../replay/render-source.js';
import { type ContentRecord, gatheredOf, type PageRecord } from '../site/page.js';
import type { Store } from '../snapshot/stored-records.js';
import type { Aspect, ComparePage } from './aspect.js';
import { assets } from './assets/aspect.js';
import { look } from './look/aspect.js';
import { responses } from './responses/aspect.js';
import { strandedLinkEdits } from './responses/moves/broken-relative-links.js';
import { lessMoves } from './responses/moves/updated-links.js';

/** The ways to read the HTML. One always applies: the first that a list names, or else the first of all. */
export const READINGS = ['markup', 'text', 'look'] as const;

export const ASPECTS = { render, assets, responses, look } satisfies Record<string, Aspect>;

export type AspectName = keyof typeof ASPECTS;

export const ASPECT_NAMES = Object.keys(ASPECTS) as AspectName[];

/** Those that `compare` can name. */
export const LISTED_ASPECTS = ASPECT_NAMES.filter((name) => ASPECTS[name].covers);

export type CompareName = (typeof READINGS)[number] | Exclude<AspectName, 'render'> | 'all';

/** The options that ask for these. */
export function flagsFor(names: string[] = []): string {
  const listed = names.filter((name) => name !== 'render');
  return [listed.length > 0 && `--compare ${listed.join(',')}`, listed.length < names.length && '--render']
    .filter(Boolean)
    .join(' ');
}

export function aspectsOf({ also = [] }: Comparison): [AspectName, Aspect][] {
  return ASPECT_NAMES.filter((name) => also.includes(name)).map((name) => [name, ASPECTS[name]]);
}

export function comparerOf(comparison: Comparison, store: Store): ComparePage {
  const { bases = { before: undefined, after: undefined } } = comparison;
  const destination = destinationOf(comparison);
  const ofHtml: ComparePage = (path, pages, options) => {
    const refine = (edit: Edit): Edit[] => {
      const left = lessMoves(edit, path, bases, destination);
      return left ? (options.refine?.(left) ?? [left]) : [];
    };
    if (!hasMoves(comparison)) return comparePages(path, pages, comparison, options);
    const stranded = strandedLinkEdits(path, pages, comparison, destination, options);
    return withEdits(comparePages(path, pages, comparison, { ...options, refine }), stranded);
  };
  return aspectsOf(comparison).reduce(
    (inner, [, aspect]) => aspect.comparer?.(inner, comparison, store) ?? inner,
    ofHtml,
  );
}

export function haveSameAspects({ before, after }: Pair<ContentRecord>, comparison: Comparison): boolean {
  return aspectsOf(comparison).every(([name]) => before.gathered?.[name] === after.gathered?.[name]);
}

export function refusalEditsOf(pages: Pair<PageRecord>, comparison: Comparison): Edit[] {
  return aspectsOf(comparison).flatMap(([, aspect]) => aspect.refusalEdits?.(pages) ?? []);
}

export function leftOutOf(pages: Pair<PageRecord>[], comparison: Comparison, store: Store): string[] {
  return aspectsOf(comparison).flatMap(([name, aspect]) => {
    const distinct = new Map<string, Pair<string>>();
    for (const page of pages) {
      const hashes = bothSides((side) => gatheredOf(page[side])[name] ?? '');
      if (hashes.before && hashes.after) distinct.set(hashes.before + hashes.after, hashes);
    }
    return aspect.leftOut([...distinct.values()], comparison, store);
  });
}
