// All that can count. The run, the snapshot, shards, accepting and the reports know changes, and none of these.

import { bothSides, type Pair } from '../base/sides.js';
import { type Comparison, comparePages } from '../compare/compare-pages.js';
import { type ContentRecord, gatheredOf, type PageRecord } from '../site/page.js';
import type { Aspect, ComparePage, Store } from './aspect.js';
import { assets } from './assets/aspect.js';

/** The ways to read the HTML. One always applies: the first that a list names, or else the first of all. */
export const READINGS = ['markup', 'text'] as const;

export const ASPECTS = { assets } satisfies Record<string, Aspect>;

export type AspectName = keyof typeof ASPECTS;

export const ASPECT_NAMES = Object.keys(ASPECTS) as AspectName[];

export type CompareName = (typeof READINGS)[number] | AspectName;

export function aspectsOf({ also = [] }: Comparison): [AspectName, Aspect][] {
  return ASPECT_NAMES.filter((name) => also.includes(name)).map((name) => [name, ASPECTS[name]]);
}

export function comparerOf(comparison: Comparison, store: Store): ComparePage {
  const ofHtml: ComparePage = (path, pages, options) => comparePages(path, pages, comparison, options);
  return aspectsOf(comparison).reduce((inner, [, aspect]) => aspect.comparer(inner, comparison, store), ofHtml);
}

export function haveSameAspects({ before, after }: Pair<ContentRecord>, comparison: Comparison): boolean {
  return aspectsOf(comparison).every(([name]) => before.gathered?.[name] === after.gathered?.[name]);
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
