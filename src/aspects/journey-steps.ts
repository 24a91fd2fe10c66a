// Which aspects count on the pages that a journey's steps reach.

import type { Comparison } from '../compare/compare-pages.js';
import { getGatheredHashes, type PageRecord } from '../site/page-and-failure-types.js';

/** The aspects that fetch what they need from a step's HTML. A step has no response, and is itself a control's press. */
const FETCHING = ['assets'];

export const isJourneyStep = (page: PageRecord): boolean => !!getGatheredHashes(page).journey;

/** A step's records. Its one recording serves the comparison of errors and the drawing. */
export const nameStepRecords = (step: string, recording: string): Record<string, string> => ({
  journey: step,
  render: recording,
  look: recording,
});

export const getStepRecordingHash = (page: PageRecord): string => getGatheredHashes(page).render;

/** A step's page is compared like a rendered one. */
export function toStepComparison(comparison: Comparison): Comparison {
  const aspects = comparison.also?.filter((name) => FETCHING.includes(name) || name === 'look') ?? [];
  return { ...comparison, also: ['render', ...aspects], isRendered: true };
}

/** The comparison whose gatherers are to run on a step's page. */
export function toStepGathering(comparison: Comparison): Comparison {
  return { ...comparison, also: comparison.also?.filter((name) => FETCHING.includes(name)) };
}
