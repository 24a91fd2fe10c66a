// The `look` aspect: draws both versions of a page in a browser and compares the screenshots.
import { describeBlockedRequests } from '../../replay/apply-and-report-blocked-hosts.js';
import { readBrowserSettings } from '../../replay/browser-settings.js';
import { findLoadErrorCauses } from '../../replay/report-new-load-errors.js';
import type { Aspect } from '../aspect.js';
import { createFileDigester } from '../assets/digest-files-of-new-page.js';
import { LookGatherer } from './gatherer.js';
import { lookGroups } from './groups/group-visual-changes.js';
import { matchStylesheetEdits } from './groups/match-stylesheet-edits-to-effects.js';
import { findRefusedFiles, findSourceEdits, findSwappedImages } from './groups/match-visual-changes-to-sources.js';
import { rerankGroups } from './groups/rerank-groups.js';
import { createDesignTest } from './groups/tell-design-from-content.js';
import { withExpectedSources } from './name-expected-sources.js';
import { LookObserver } from './observer.js';

export const look: Aspect = {
  covers: 'how pages are drawn',
  settings: readBrowserSettings,
  gatherer: (gathering) => new LookGatherer(gathering),
  observer: (observing) => withExpectedSources(new LookObserver(observing)),
  // With `assets` on, that aspect digests the same files.
  digester: (comparison, store) =>
    comparison.also?.includes('assets') ? () => '' : createFileDigester(comparison, store),
  groupers: [lookGroups],
  findCauses: (members) =>
    new Map([
      ...findRefusedFiles(members),
      ...matchStylesheetEdits(members),
      ...findSourceEdits(members),
      ...findSwappedImages(members),
      ...findLoadErrorCauses(members),
    ]),
  rerank: rerankGroups,
  createDesignTest,
  leftOut: (gathered, _, store) => describeBlockedRequests(gathered, store),
};
