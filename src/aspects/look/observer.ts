import { PageError } from '../../base/errors.js';
import { bothSides, type Pair, SIDES, type SideName } from '../../base/sides.js';
import { endAnimations } from '../../browser/steps/end-animations.js';
import { limitView } from '../../browser/steps/limit-view.js';
import type { Tab } from '../../browser/tab.js';
import { type Edit, toChange } from '../../compare/change.js';
import { settingsOf } from '../../replay/browser-settings.js';
import type { ReplayListener } from '../../replay/open-page.js';
import { replayPage } from '../../replay/open-page.js';
import { drawAlike, RECORDING, type Recording } from '../../replay/recording.js';
import type { Tally } from '../../review/tally.js';
import { kindOf } from '../../site/decode.js';
import type { Content } from '../../site/page.js';
import { loadRecord } from '../../snapshot/stored-records.js';
import { roleByExtension } from '../../subresources/reference.js';
import type { Observation, Observer, Observing } from '../aspect.js';
import type { Cause } from './aligned-pages.js';
import { destinationEdits, fontCauses, LOOK_SPOT } from './causes/fonts-and-redirects.js';
import { pdfEdits } from './embedded-pdfs.js';
import { lookupIn } from './file-lookup.js';
import { acrossWidths } from './merge-viewports.js';
import { differOnlyInSheets, UnusedRules } from './unused-css-rules.js';
import { viewOf } from './visible-parts.js';
import { Sighting } from './visual-comparison.js';

/** A redesign has more causes than anyone looks at, and each crop takes its time. */
const MOST_CROPS_A_PAGE = 25;

/** Draws both versions of each page from what is stored, and says what differs. */
export class LookObserver implements Observer {
  private readonly crops = new Map<string, Promise<Edit['pictures']>>();
  private readonly unknown = { requests: new Set<string>(), selectors: new Set<string>(), pages: new Set<string>() };
  private readonly unusedRules: UnusedRules;

  constructor(private readonly observing: Observing) {
    this.unusedRules = new UnusedRules(observing.store);
  }

  async observe(path: string, pages: Pair<Content>): Promise<Observation> {
    const { store, browser, comparison } = this.observing;
    const { viewports, hide } = settingsOf(comparison);
    if (SIDES.some((side) => kindOf(pages[side]) !== 'html')) return { edits: [] };
    const recordings = bothSides((side) => loadRecord(store, RECORDING, pages[side].gathered?.look));
    const views = bothSides((side) => JSON.stringify(viewOf(comparison.rules[side], path, hide)));
    const areAlike = drawAlike(recordings.before, recordings.after) || this.unusedRules.areAllThatDiffers(recordings);
    if (areAlike && views.before === views.after) return { edits: [] };

    const pdfs = pdfEdits(recordings);
    const seen: Required<Observation>[] = [];
    for (const viewport of viewports)
      seen.push(await browser.inTurn(() => this.draw(path, recordings, viewport, pdfs)));
    const shots = seen.flatMap((one) => one.shots);
    return { edits: acrossWidths(seen.map(({ edits }) => edits)), ...(shots.length > 0 && { shots }) };
  }

  tallies(): Tally[] {
    const list = (subject: string, items: Set<string>): Tally => ({ kind: 'list', subject, paths: [...items] });
    const { requests, selectors, pages } = this.unknown;
    return [
      list('Not drawn, as the pages did not ask for it when they were stored', requests),
      list('These selectors do not limit what is looked at, as a browser does not know them', selectors),
      list('A difference that only pixels show would go unseen where a font or the whole body has changed', pages),
    ];
  }

  private draw(
    path: string,
    recordings: Pair<Recording>,
    viewport: string,
    pdfs: Edit[],
  ): Promise<Required<Observation>> {
    const { store, browser, comparison, keepPicture } = this.observing;
    const { hide } = settingsOf(comparison);
    const fonts = bothSides(() => new Set<string>());
    const open = <T>(side: SideName, work: (tab: Tab) => Promise<T>): Promise<T> => {
      const listener: ReplayListener = {
        onRequest({ kind, url }) {
          if (kind === 'font' || roleByExtension(url.pathname) === 'font') fonts[side].add(url.href);
        },
        onUnrecorded: (name) => this.unknown.requests.add(name),
      };
      let isOpen = false;
      return replayPage({ browser, comparison, viewport }, recordings[side], store, listener, async (tab) => {
        for (const selector of await tab.run(limitView, viewOf(comparison.rules[side], path, hide)))
          this.unknown.selectors.add(selector);
        await tab.run(endAnimations);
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
        const sighting = new Sighting(
          { before, after },
          bothSides((side) => lookupIn(recordings[side])),
          keepPicture ?? (() => ''),
        );
        const undrawn = [...destinationEdits({ before, after }, recordings), ...pdfs];
        const causes = await sighting.causes(fontCauses(recordings, fonts), differOnlyInSheets(recordings));
        if (sighting.mayHideMore) this.unknown.pages.add(path);
        return {
          edits: [...undrawn, ...(await this.withPictures(causes, sighting))],
          shots: keepPicture && causes.length > 0 ? await sighting.shots(viewport, causes) : [],
        };
      }),
    );
  }

  /** A rule is one edit wherever it applies. Any other cause counts as often as it occurs. */
  private async withPictures(causes: Cause[], sighting: Sighting): Promise<Edit[]> {
    const edits: Edit[] = [];
    const ids = new Set<string>();
    let crops = 0;
    const isVisible = ({ before, after }: Cause): number =>
      Number([...before, ...after].some(([, , width, height]) => width * height > 0));
    for (const cause of causes.toSorted((a, b) => isVisible(b) - isVisible(a))) {
      const { id } = toChange(cause.edit);
      if (cause.edit.identity && ids.has(id)) continue;
      ids.add(id);
      if (this.observing.keepPicture && !this.crops.has(id) && crops++ < MOST_CROPS_A_PAGE)
        this.crops.set(
          id,
          sighting.crop(cause).catch(() => undefined),
        );
      edits.push({ ...cause.edit, spot: LOOK_SPOT, pictures: await this.crops.get(id) });
    }
    return edits;
  }
}
