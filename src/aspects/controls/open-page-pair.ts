import { PageError } from '../../base/errors.js';
import type { Pair, SideName } from '../../base/sides.js';
import { type ElementFilter, hideIgnoredElements } from '../../browser/in-page/hide-ignored-elements.js';
import type { PageRequest } from '../../browser/page-load-types.js';
import type { Tab } from '../../browser/tab.js';
import { getBrowserSettings } from '../../replay/browser-settings.js';
import { replayPage } from '../../replay/open-page-to-record-or-replay.js';
import type { Recording } from '../../replay/recording-format.js';
import { loadContent } from '../../snapshot/save-and-load-aspect-records.js';
import type { ObserveContext } from '../aspect.js';
import { selectVisibleParts } from '../look/choose-elements-to-screenshot.js';
import { installControlTools } from './install-control-tools.js';
import { mayRunScripts } from './read-page-code.js';

/** One side's page, freshly loaded from what is stored. None of its requests reaches the site. */
export interface OpenPage {
  tab: Tab;
  recording: Recording;
  /** All that the page has asked for so far. */
  requests: PageRequest[];
  /** What `browser.hide` and the rules leave of the page. */
  filter: ElementFilter;
}

export type OpenPagePair = <T>(work: (pages: Pair<OpenPage>) => Promise<T>) => Promise<T>;

export function createPairOpener(
  { store, browser, comparison }: ObserveContext,
  path: string,
  recordings: Pair<Recording>,
  viewport: string,
): OpenPagePair {
  const open = <T>(side: SideName, work: (page: OpenPage) => Promise<T>): Promise<T> => {
    const stored = recordings[side];
    // With a viewport listed, the page's timers are waited for, and its window is cleaned afterwards.
    const isScripted = stored.viewports.length === 0 && mayRunScripts(stored, loadContent(store, stored.page));
    const recording = isScripted ? { ...stored, viewports: [viewport] } : stored;
    const filter = selectVisibleParts(comparison.rules[side], path, getBrowserSettings(comparison).hide);
    const requests: PageRequest[] = [];
    const listener = { onRequest: (request: PageRequest) => void requests.push(request), onUnrecorded() {} };
    let isOpen = false;
    return replayPage({ browser, comparison, viewport, path }, recording, store, listener, async (tab) => {
      await hideIgnored({ tab, filter });
      await installControlTools(tab);
      isOpen = true;
      return work({ tab, recording, requests, filter });
    }).catch((error) => {
      throw error instanceof PageError && !isOpen ? new PageError(`${side}, at ${viewport}: ${error.message}`) : error;
    });
  };
  return (work) => open('before', (before) => open('after', (after) => work({ before, after })));
}

export async function hideIgnored({ tab, filter }: Pick<OpenPage, 'tab' | 'filter'>): Promise<void> {
  if (filter.hide.length + filter.only.length > 0) await tab.run(hideIgnoredElements, filter);
}
