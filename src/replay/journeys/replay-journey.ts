// Gets to a step's page again from what was stored, so that it can be drawn. No request reaches the site.

import { PageError } from '../../base/errors.js';
import { forcePseudoClasses } from '../../browser/force-states.js';
import { ignoreMouse } from '../../browser/in-page/journeys/ignore-mouse.js';
import { maskShownValues } from '../../browser/in-page/journeys/mask-shown-values.js';
import type { Visit } from '../../browser/page-load-types.js';
import type { Tab } from '../../browser/tab.js';
import { replaceTokens, type TokenMasks } from '../../noise/find-and-mask-tokens-in-data.js';
import { isFailure } from '../../site/page-and-failure-types.js';
import { type ContentStore, loadContent } from '../../snapshot/save-and-load-aspect-records.js';
import { withoutOtherHosts } from '../apply-and-report-blocked-hosts.js';
import { getBrowserSettings } from '../browser-settings.js';
import { restoreFolderUrls } from '../https-for-folders-and-http-warning.js';
import type { PageOpening, ReplayListener } from '../open-page-to-record-or-replay.js';
import { type Recording, toBlockedName } from '../recording-format.js';
import { createReplayHandler } from '../replay-responses.js';
import { describeStep, type Route } from './journey-types.js';
import { EnvironmentMasker } from './mask-environment-values.js';
import { openJourneyTab } from './open-journey-pages.js';
import { followDepartures, performStep, type Stage } from './perform-step.js';

/** Drawing scrolls the page, which would take the mouse off its element and put it on another. */
async function holdHover(tab: Tab): Promise<void> {
  await tab.run(ignoreMouse);
  await forcePseudoClasses(tab, [{ names: ['hover'], selectors: [':hover'] }]);
  await tab.input(({ mouse }) => mouse.move(-1, -1));
}

export function replayJourney<T>(
  opening: PageOpening,
  recording: Recording,
  { store: masked, listener, bodyMasks }: { store: ContentStore; listener: ReplayListener; bodyMasks: TokenMasks },
  work: (tab: Tab) => Promise<T>,
): Promise<T> {
  const { steps, variables, legs } = recording.route as Route;
  const environment = new EnvironmentMasker(variables);
  const store: ContentStore = {
    put() {},
    load(record) {
      const page = masked.load(record);
      return isFailure(page) ? page : environment.unmaskContent(page);
    },
  };
  const noteUnknown = (name: string): unknown =>
    recording.blocked.includes(toBlockedName(name)) || listener.onUnrecorded(name);

  let position = -1;
  let current = recording;
  let replay: Visit['answer'] = async () => undefined;
  const startNextLeg = (): void => {
    const { url, page } = legs[++position];
    const files = Object.assign({}, ...legs.slice(0, position + 1).map((leg) => leg.files));
    current = withoutOtherHosts({ ...recording, url: environment.unmask(url), page, files }, opening.comparison.assets);
    replay = createReplayHandler(current, store, noteUnknown, (text) => replaceTokens(text, bodyMasks));
  };
  const answer: Visit['answer'] = (request) => {
    const asStored = environment.maskRequest(request);
    listener.onRequest(asStored);
    return replay(asStored);
  };

  startNextLeg();
  return openJourneyTab(opening, { start: current, steps, answer }, async (tab, enter) => {
    const follow = async (): Promise<boolean> => {
      if (!legs[position + 1]?.opensPage) return false;
      startNextLeg();
      await enter(current, loadContent(store, current.page));
      return true;
    };
    const stage: Stage = { tab, hide: getBrowserSettings(opening.comparison).hide, follow };
    await enter(current, loadContent(store, current.page));
    await followDepartures(stage);
    for (const [index, step] of steps.entries()) {
      try {
        startNextLeg();
        await performStep(stage, step);
        if (legs[position + 1]?.opensPage) throw new PageError('it no longer leads to the next page');
      } catch (error) {
        if (!(error instanceof PageError)) throw error;
        const cause = environment.mask(error.message);
        throw new PageError(`step ${index + 1} (${describeStep(step)}) cannot be repeated for drawing: ${cause}`);
      }
    }
    await tab.updateFaults();
    tab.errors = tab.errors.map((error) => environment.mask(restoreFolderUrls(error)));
    for (const refusal of tab.refusals) refusal.url &&= environment.mask(refusal.url);
    tab.clientRedirect = undefined;
    await holdHover(tab);
    if (variables.length > 0) await tab.run(maskShownValues, environment.patterns);
    return work(tab);
  });
}
