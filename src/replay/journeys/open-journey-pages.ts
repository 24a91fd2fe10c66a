// A journey has one tab for all its pages, so that each page finds the cookies and the storage that the last one left.

import { prepareJourneyPage, readSessionStorage } from '../../browser/in-page/journeys/watch-navigations.js';
import type { Visit } from '../../browser/page-load-types.js';
import type { Tab } from '../../browser/tab.js';
import type { Body } from '../../site/decode-body.js';
import { getBrowserSettings } from '../browser-settings.js';
import { applyPolicy } from '../content-security-policy.js';
import { toBrowserUrl } from '../https-for-folders-and-http-warning.js';
import { openPage, type PageOpening } from '../open-page-to-record-or-replay.js';
import type { Recording } from '../recording-format.js';
import type { Step } from './journey-types.js';

const EMPTY_PAGE: Body = { type: 'text/html', body: Buffer.from('<!doctype html>') };

export type EnterPage = (recording: Recording, page: Body) => Promise<void>;

/** Opens an empty page at `start`'s address. The work enters the journey's pages from there, the first one too. */
export function openJourneyTab<T>(
  opening: PageOpening,
  { start, steps, answer }: { start: Recording; steps: Step[]; answer: Visit['answer'] },
  work: (tab: Tab, enter: EnterPage) => Promise<T>,
): Promise<T> {
  const settings = getBrowserSettings(opening.comparison);
  // Slow timers run only in a tab that waits for something.
  const waits = settings.waitFor.length > 0 || steps.some(({ wait_for }) => wait_for);
  const comparison = { ...opening.comparison, browser: { ...settings, waitFor: waits ? ['html'] : [] } };
  const current = { ...start };
  return openPage({ ...opening, comparison }, current, EMPTY_PAGE, { answer }, (tab) =>
    work(tab, async (recording, page) => {
      Object.assign(current, recording);
      const source = `(${prepareJourneyPage})(${JSON.stringify(await tab.run(readSessionStorage))})`;
      await tab.send('Page.enable');
      const { identifier } = await tab.send('Page.addScriptToEvaluateOnNewDocument', { source });
      // The window is lent to other pages later. One in which a page failed is closed.
      await tab.goTo({
        url: toBrowserUrl(recording.url),
        page: applyPolicy(recording, page),
        waitFor: settings.waitFor,
      });
      await tab.send('Page.removeScriptToEvaluateOnNewDocument', { identifier });
    }),
  );
}
