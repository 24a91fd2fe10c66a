// Turns the faults of two page loads into changes, and lists those that both sides have.

import type { ObserveContext } from '../aspects/aspect.js';
import { SiteDiffError } from '../base/errors.js';
import { ExampleList } from '../base/example-list.js';
import { LruCache } from '../base/lru-cache.js';
import { bothSides, type Pair } from '../base/sides.js';
import { clip, oneLine } from '../base/text-helpers.js';
import type { Edit } from '../compare/change.js';
import { withoutTokens } from '../crawl/detect-state-changing-links.js';
import type { CountedWarning } from '../review/warnings-with-page-counts.js';
import { decodePage } from '../site/decode-body.js';
import { loadContent, loadRecord } from '../snapshot/save-and-load-aspect-records.js';
import { EMPTY_ALLOWLIST, findExclusionReason } from '../subresources/host-allowlist-and-excludes.js';
import { getBrowserSettings } from './browser-settings.js';
import { withComparableHeaders } from './cors-and-nosniff.js';
import { fingerprintRefusalRisks } from './detect-pages-at-risk-of-blocked-css.js';
import { replayPage } from './open-page-to-record-or-replay.js';
import { getStoredFaults, type PageFaults, type Refusal, readFaults } from './read-script-and-load-errors.js';
import { reconcileRecordings } from './reconcile-old-recordings.js';
import { RECORDING, type Recording } from './recording-format.js';
import { createLoadErrorEdit, describeRefusal, wasRefused } from './report-new-load-errors.js';
import { createScriptErrorEdit, findNewErrors, isExplainedBy, listLostData } from './report-new-script-errors.js';
import { withVisitor } from './visitor-of-page.js';

const MAX_CACHED_RISKS = 1000;

export class FaultComparer {
  private readonly errors = new ExampleList(
    'Scripts throw on both sides, so what they would go on to do is not compared',
  );
  private readonly refusals = new ExampleList('Missing or refused in the browser on both sides');
  private readonly unjudged = new ExampleList(
    'Refused in the browser, but no change, as the before side has no headers to compare with',
  );
  private readonly unopened = new Set<string>();
  private readonly firstWithRisks = new LruCache<string>(MAX_CACHED_RISKS);

  constructor(private readonly context: ObserveContext) {}

  /** Two stored recordings, with their sides' cookies, and with only what both releases stored. */
  loadRecordings(path: string, hashes: Pair<string | undefined>): Pair<Recording> {
    const { store, browser } = this.context;
    const stored = reconcileRecordings(
      bothSides((side) => withVisitor(loadRecord(store, RECORDING, hashes[side]), browser, side)),
    );
    const recordings = withComparableHeaders(stored);
    for (const refusal of this.selectCompared(stored.after.refusals ?? []))
      if (!recordings.after.refusals?.includes(refusal)) this.unjudged.add(describeRefusal(refusal), path);
    return recordings;
  }

  compare(path: string, recordings: Pair<Recording>, { before, after }: Pair<PageFaults>): Edit[] {
    const refused = this.selectCompared(after.refusals);
    const lost = refused.filter((refusal) => !wasRefused(refusal, before.refusals, recordings.before));
    const thrown = findNewErrors({ before: before.errors, after: after.errors }, recordings);
    this.noteShared(path, {
      errors: after.errors.filter((message) => !thrown.includes(message)),
      refusals: refused.filter((refusal) => !lost.includes(refusal)),
    });
    const readScript = (name: string): string => {
      const file = recordings.before.files[name];
      return file && 'hash' in file ? decodePage(loadContent(this.context.store, file)) : '';
    };
    const suspects = [
      ...lost,
      ...listLostData(recordings).filter(({ name }) => !lost.some((one) => one.name === name)),
    ];
    return [
      ...lost.map((refusal) => createLoadErrorEdit(refusal, recordings)),
      ...thrown.map((message) => {
        const cause = suspects.find((refusal) => isExplainedBy(message, refusal, readScript));
        return createScriptErrorEdit(message, recordings.after, cause?.name);
      }),
    ];
  }

  /**
   * Collects the errors of an unchanged page, to warn that both sides have them. To save time, script-free pages with
   * the same styles and CSP are opened only once.
   */
  async noteEqualPage(path: string, recording: Recording): Promise<void> {
    const stored = getStoredFaults(recording);
    if (stored) return this.noteShared(path, stored);
    try {
      if (recording.viewports.length === 0) {
        const risks = fingerprintRefusalRisks(recording, this.context.store);
        if (!risks || this.firstWithRisks.get(risks, () => path) !== path) return;
      }
      this.noteShared(path, await this.replay(path, recording));
    } catch (error) {
      // The page is equal in any case, so a browser that is missing or fails is only a warning.
      if (!(error instanceof SiteDiffError)) throw error;
      this.unopened.add(path);
    }
  }

  /** Opens a page at the first viewport, only to see what goes wrong. */
  replay(path: string, recording: Recording): Promise<PageFaults> {
    const { browser, comparison, store } = this.context;
    const [viewport] = getBrowserSettings(comparison).viewports;
    const listener = { onRequest() {}, onUnrecorded() {} };
    return browser.runQueued(() =>
      replayPage({ browser, comparison, viewport, path }, recording, store, listener, async (tab) =>
        readFaults(tab, recording),
      ),
    );
  }

  tallies(): CountedWarning[] {
    const subject = 'These equal pages could not be opened, so it is not known what fails on both sides';
    return [
      ...[this.errors, this.refusals, this.unjudged].map((list) => list.toWarning()),
      { kind: 'list', subject, paths: [...this.unopened] },
    ];
  }

  private selectCompared(refusals: Refusal[]): Refusal[] {
    const allowlist = this.context.comparison.assets ?? EMPTY_ALLOWLIST;
    return refusals.filter(({ name }) => !name || findExclusionReason(name, allowlist) !== 'excluded');
  }

  private noteShared(path: string, { errors, refusals }: PageFaults): void {
    for (const message of errors)
      this.errors.add(`"${clip(oneLine(message).replace(/\S+/g, withoutTokens), 120)}"`, path);
    for (const refusal of this.selectCompared(refusals)) this.refusals.add(describeRefusal(refusal), path);
  }
}
