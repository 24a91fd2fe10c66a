import { PageError } from '../../base/errors.js';
import { bothSides, type Pair, SIDES, type SideName } from '../../base/sides.js';
import { freezeAnimations } from '../../browser/in-page/freeze-animations.js';
import { hideIgnoredElements } from '../../browser/in-page/hide-ignored-elements.js';
import type { Tab } from '../../browser/tab.js';
import type { Edit } from '../../compare/change.js';
import { getBrowserSettings } from '../../replay/browser-settings.js';
import { FaultComparer } from '../../replay/compare-script-and-load-errors.js';
import type { ReplayListener } from '../../replay/open-page-to-record-or-replay.js';
import { replayPage } from '../../replay/open-page-to-record-or-replay.js';
import { readFaults } from '../../replay/read-script-and-load-errors.js';
import {
  differOnlyInSheets,
  haveSameInputs,
  type Recording,
  selectForViewport,
} from '../../replay/recording-format.js';
import type { CountedWarning } from '../../review/warnings-with-page-counts.js';
import { detectContentKind } from '../../site/decode-body.js';
import type { Content } from '../../site/page-and-failure-types.js';
import { roleByExtension } from '../../subresources/asset-reference-types.js';
import type { Observation, ObserveContext, Observer } from '../aspect.js';
import { diffClientRedirects, findFontCauses } from './causes/changed-fonts-and-client-redirects.js';
import { diffScrollLocks } from './causes/diff-scroll-locks.js';
import { selectVisibleParts } from './choose-elements-to-screenshot.js';
import { diffEmbeddedPdfs } from './diff-embedded-pdfs.js';
import { PageDrawing } from './draw-page-at-viewport.js';
import { createFileLookup } from './look-up-file-hash-by-url.js';
import { mergeViewportEdits } from './merge-edits-across-viewports.js';
import { UnusedRules } from './skip-drawing-for-unused-css.js';
import { comparePageInputs } from './states/compare-page-inputs.js';
import { type Reopening, StateComparer } from './states/compare-states.js';
import { ReportScreenshots } from './take-report-screenshots.js';

interface PairOpening {
  path: string;
  recordings: Pair<Recording>;
  viewport: string;
  /** Collects the URLs of the fonts that each side loads. */
  fonts: Pair<Set<string>>;
}

/** Draws both versions of each page from what is stored, and says what differs. */
export class LookObserver implements Observer {
  private readonly screenshots?: ReportScreenshots;
  private readonly unknown = { requests: new Set<string>(), selectors: new Set<string>(), pages: new Set<string>() };
  private readonly unusedRules: UnusedRules;
  private readonly faults: FaultComparer;

  constructor(private readonly context: ObserveContext) {
    this.unusedRules = new UnusedRules(context.store);
    this.faults = new FaultComparer(context);
    this.screenshots = context.keepPicture && new ReportScreenshots(context.keepPicture);
  }

  async observe(path: string, pages: Pair<Content>): Promise<Observation> {
    const { browser, comparison } = this.context;
    const { viewports, hide } = getBrowserSettings(comparison);
    if (SIDES.some((side) => detectContentKind(pages[side]) !== 'html')) return { edits: [] };
    const recordings = this.faults.loadRecordings(
      path,
      bothSides((side) => pages[side].gathered?.look),
    );
    const views = bothSides((side) => JSON.stringify(selectVisibleParts(comparison.rules[side], path, hide)));
    const areAlike =
      haveSameInputs(recordings.before, recordings.after) || this.unusedRules.areAllThatDiffers(recordings);
    if (areAlike && views.before === views.after) {
      await this.faults.noteEqualPage(path, recordings.after);
      return { edits: [] };
    }

    const pdfs = diffEmbeddedPdfs(recordings);
    const observations: Required<Observation>[] = [];
    const states = new StateComparer();
    for (const viewport of viewports)
      observations.push(await browser.runQueued(() => this.draw(path, recordings, viewport, pdfs, states)));
    const shots = observations.flatMap((observation) => observation.shots);
    return { edits: mergeViewportEdits(observations.map(({ edits }) => edits)), ...(shots.length > 0 && { shots }) };
  }

  tallies(): CountedWarning[] {
    const list = (subject: string, items: Set<string>): CountedWarning => ({
      kind: 'list',
      subject,
      paths: [...items],
    });
    const { requests, selectors, pages } = this.unknown;
    return [
      list('Not drawn, as the pages did not ask for it when they were stored', requests),
      list('These selectors do not limit what is looked at, as a browser does not know them', selectors),
      list('A difference that only pixels show would go unseen where a font or the whole body has changed', pages),
      ...this.faults.tallies(),
    ];
  }

  private draw(
    path: string,
    recordings: Pair<Recording>,
    viewport: string,
    pdfs: Edit[],
    states: StateComparer,
  ): Promise<Required<Observation>> {
    const fonts = bothSides(() => new Set<string>());
    const inputs = comparePageInputs(
      bothSides((side) => selectForViewport(recordings[side], viewport)),
      this.context.store,
    );
    const opening = { path, recordings, viewport, fonts };
    return this.openPair(opening, {}, async (tabs) => {
      const drawing = new PageDrawing(
        viewport,
        bothSides((side) => createFileLookup(recordings[side])),
        inputs,
        this.screenshots,
      );
      const faults = bothSides((side) => readFaults(tabs[side], recordings[side]));
      const undrawn = [
        ...this.faults.compare(path, recordings, faults),
        ...diffClientRedirects(tabs, recordings),
        ...(await diffScrollLocks(tabs)),
        ...pdfs,
      ];
      await drawing.compareAtRest(tabs, findFontCauses(recordings, fonts), differOnlyInSheets(recordings));
      if (drawing.mayHideMore) this.unknown.pages.add(path);
      await states.compareAll({
        tabs,
        viewport,
        inputs,
        position: getBrowserSettings(this.context.comparison).viewports.indexOf(viewport),
        compare: (state, inState) => drawing.compareInState(state, inState),
        reopen: (reopening, work) => this.openPair(opening, reopening, work),
      });
      return { edits: [...undrawn, ...drawing.edits], shots: drawing.shots };
    });
  }

  /** Opens both sides with their ignored parts hidden, and stills them once `prepare` has run. */
  private openPair<T>(
    { path, recordings, viewport, fonts }: PairOpening,
    { prepare, isDark }: Reopening,
    work: (tabs: Pair<Tab>) => Promise<T>,
  ): Promise<T> {
    const { store, browser, comparison } = this.context;
    const { hide } = getBrowserSettings(comparison);
    const open = (side: SideName, use: (tab: Tab) => Promise<T>): Promise<T> => {
      const listener: ReplayListener = {
        onRequest({ kind, url }) {
          if (kind === 'font' || roleByExtension(url.pathname) === 'font') fonts[side].add(url.href);
        },
        onUnrecorded: (name) => this.unknown.requests.add(name),
      };
      let isOpen = false;
      return replayPage(
        { browser, comparison, viewport, path, isDark },
        recordings[side],
        store,
        listener,
        async (tab) => {
          const unknownSelectors = await tab.run(
            hideIgnoredElements,
            selectVisibleParts(comparison.rules[side], path, hide),
          );
          for (const selector of unknownSelectors) this.unknown.selectors.add(selector);
          await prepare?.(tab);
          await tab.run(freezeAnimations, !!prepare);
          isOpen = true;
          return use(tab);
        },
      ).catch((error) => {
        throw error instanceof PageError && !isOpen
          ? new PageError(`${side}, at ${viewport}: ${error.message}`)
          : error;
      });
    };
    return open('before', (before) => open('after', (after) => work({ before, after })));
  }
}
