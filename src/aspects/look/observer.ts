import { PageError } from '../../base/errors.js';
import { bothSides, type Pair, SIDES, type SideName } from '../../base/sides.js';
import { freezeAnimations } from '../../browser/in-page/freeze-animations.js';
import { hideIgnoredElements } from '../../browser/in-page/hide-ignored-elements.js';
import type { Tab } from '../../browser/tab.js';
import { type Edit, toChange } from '../../compare/change.js';
import { getBrowserSettings } from '../../replay/browser-settings.js';
import { FaultComparer } from '../../replay/compare-script-and-load-errors.js';
import type { ReplayListener } from '../../replay/open-page-to-record-or-replay.js';
import { replayPage } from '../../replay/open-page-to-record-or-replay.js';
import { readFaults } from '../../replay/read-script-and-load-errors.js';
import { differOnlyInSheets, haveSameInputs, type Recording } from '../../replay/recording-format.js';
import type { CountedWarning } from '../../review/warnings-with-page-counts.js';
import { detectContentKind } from '../../site/decode-body.js';
import type { Content } from '../../site/page-and-failure-types.js';
import { roleByExtension } from '../../subresources/asset-reference-types.js';
import type { Observation, ObserveContext, Observer } from '../aspect.js';
import type { VisualCause } from './aligned-pages.js';
import { diffClientRedirects, findFontCauses, LOOK_LOCATION } from './causes/changed-fonts-and-client-redirects.js';
import { diffScrollLocks } from './causes/diff-scroll-locks.js';
import { selectVisibleParts } from './choose-elements-to-screenshot.js';
import { VisualComparison } from './compare-at-one-viewport.js';
import { describeDamage } from './damage/describe-damage.js';
import { findDamage } from './damage/find-new-damage.js';
import { diffEmbeddedPdfs } from './diff-embedded-pdfs.js';
import { createFileLookup } from './look-up-file-hash-by-url.js';
import { mergeViewportEdits } from './merge-edits-across-viewports.js';
import { UnusedRules } from './skip-drawing-for-unused-css.js';
import { type PagePictures, ReportScreenshots } from './take-report-screenshots.js';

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
    for (const viewport of viewports)
      observations.push(await browser.runQueued(() => this.draw(path, recordings, viewport, pdfs)));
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
  ): Promise<Required<Observation>> {
    const { store, browser, comparison } = this.context;
    const { hide } = getBrowserSettings(comparison);
    const fonts = bothSides(() => new Set<string>());
    const open = <T>(side: SideName, work: (tab: Tab) => Promise<T>): Promise<T> => {
      const listener: ReplayListener = {
        onRequest({ kind, url }) {
          if (kind === 'font' || roleByExtension(url.pathname) === 'font') fonts[side].add(url.href);
        },
        onUnrecorded: (name) => this.unknown.requests.add(name),
      };
      let isOpen = false;
      return replayPage({ browser, comparison, viewport, path }, recordings[side], store, listener, async (tab) => {
        for (const selector of await tab.run(
          hideIgnoredElements,
          selectVisibleParts(comparison.rules[side], path, hide),
        ))
          this.unknown.selectors.add(selector);
        await tab.run(freezeAnimations);
        isOpen = true;
        return work(tab);
      }).catch((error) => {
        throw error instanceof PageError && !isOpen
          ? new PageError(`${side}, at ${viewport}: ${error.message}`)
          : error;
      });
    };
    return open('before', (before) =>
      open('after', async (after) => {
        const visualComparison = new VisualComparison(
          { before, after },
          bothSides((side) => createFileLookup(recordings[side])),
        );
        const faults = { before: readFaults(before, recordings.before), after: readFaults(after, recordings.after) };
        const undrawn = [
          ...this.faults.compare(path, recordings, faults),
          ...diffClientRedirects({ before, after }, recordings),
          ...(await diffScrollLocks({ before, after })),
          ...pdfs,
        ];
        // The scan comes first, as comparing pixels leaves scroll containers expanded.
        const damage = await findDamage({ before, after });
        const found = await visualComparison.findCauses(
          findFontCauses(recordings, fonts),
          differOnlyInSheets(recordings),
        );
        const causes = [
          ...(await describeDamage({ before, after }, damage, found, visualComparison.drawn)),
          ...putVisibleFirst(found),
        ];
        if (visualComparison.mayHideMore) this.unknown.pages.add(path);
        const pictures = await this.screenshots?.take({ before, after }, viewport, causes);
        return { edits: [...undrawn, ...toEdits(causes, pictures?.crops)], shots: pictures?.shots ?? [] };
      }),
    );
  }
}

/** A rule is one edit wherever it applies. Any other cause counts as often as it occurs. */
function toEdits(causes: VisualCause[], crops: PagePictures['crops'] | undefined): Edit[] {
  const ids = new Set<string>();
  return causes.flatMap(({ edit }) => {
    const { id } = toChange(edit);
    if (edit.identity && ids.has(id)) return [];
    ids.add(id);
    return [{ spot: LOOK_LOCATION, ...edit, pictures: crops?.get(id) }];
  });
}

/** A change is photographed at its first cause, which must take up some room. */
function putVisibleFirst(causes: VisualCause[]): VisualCause[] {
  const isVisible = ({ before, after }: VisualCause): number =>
    Number([...before, ...after].some(([, , width, height]) => width * height > 0));
  return causes.toSorted((a, b) => isVisible(b) - isVisible(a));
}
