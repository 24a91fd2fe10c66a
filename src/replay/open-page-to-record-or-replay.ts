// Opens a page in the browser, with its requests answered by a recorder or from a stored recording.

import { PageError } from '../base/errors.js';
import { SIDES } from '../base/sides.js';
import type { PageRequest, Visit } from '../browser/page-load-types.js';
import { Tab } from '../browser/tab.js';
import type { BrowserPool } from '../browser/window-pool.js';
import type { Comparison } from '../compare/compare-pages.js';
import { replaceTokens } from '../noise/find-and-mask-tokens-in-data.js';
import { selectRulesForPath } from '../sanitize/rules-for-path.js';
import type { Body } from '../site/decode-body.js';
import { FOLDER_URL } from '../site/url-path-mapping.js';
import type { ContentStore } from '../snapshot/save-and-load-aspect-records.js';
import { loadContent } from '../snapshot/save-and-load-aspect-records.js';
import { withoutOtherHosts } from './apply-and-report-blocked-hosts.js';
import { getBrowserSettings } from './browser-settings.js';
import { applyPolicy } from './content-security-policy.js';
import { failsCorsAfterRedirect, failsResourcePolicy } from './cors-and-nosniff.js';
import { findVisitorSecrets, maskVisitorStart, toMasks, withEncodings } from './find-visitor-secrets.js';
import { restoreFolderUrls, toBrowserUrl } from './https-for-folders-and-http-warning.js';
import { listIgnoredElements } from './list-elements-to-hide.js';
import type { Recorder } from './record-page-requests.js';
import { type Recording, selectForViewport, toBlockedName } from './recording-format.js';
import { createReplayHandler } from './replay-responses.js';
import { VISITOR } from './visitor-of-page.js';

export interface PageOpening {
  browser: BrowserPool;
  comparison: Comparison;
  viewport: string;
  /** Selects the rules that apply. */
  path: string;
  /** The page gets no first input. */
  leavesAsleep?: boolean;
  isDark?: Visit['isDark'];
}

type Work<T> = (tab: Tab) => Promise<T>;

export function openPage<T>(
  { browser, comparison, viewport, path, leavesAsleep, isDark }: PageOpening,
  recording: Recording,
  page: Body,
  traffic: Pick<Visit, 'answer' | 'isStatic'>,
  work: Work<T>,
): Promise<T> {
  const { waitFor, hide } = getBrowserSettings(comparison);
  const transforms = SIDES.flatMap((side) => selectRulesForPath(comparison.rules[side], path).transforms);
  const visit: Visit = {
    url: toBrowserUrl(recording.url),
    page: applyPolicy(recording, page),
    isFromFolder: recording.base === FOLDER_URL,
    viewport,
    isDark,
    waitFor,
    hide,
    ignored: listIgnoredElements(hide, transforms),
    isStatic: traffic.isStatic,
    wakesScripts: !!recording.waking && !leavesAsleep,
    hasPhoneAgent: recording.isForPhone,
    visitor: recording[VISITOR],
    async answer(request) {
      const response = await traffic.answer(request);
      if (response && failsResourcePolicy(request, response)) return { ...response, failsResourcePolicy: true };
      return response && failsCorsAfterRedirect(request, recording) ? { ...response, failsCors: true } : response;
    },
  };
  return Tab.with(browser, visit, (tab) => {
    const { errors, clientRedirect } = tab;
    errors.splice(0, errors.length, ...errors.map(restoreFolderUrls));
    if (clientRedirect) clientRedirect.url = new URL(restoreFolderUrls(clientRedirect.url.href));
    return work(tab);
  });
}

/** The recorder fetches what the page asks for, and adds it to its recording. */
export async function recordPage<T>(opening: PageOpening, recorder: Recorder, page: Body, work: Work<T>): Promise<T> {
  const { recording, contents, tokens, answer } = recorder;
  let hasReadState = true;
  try {
    return await openPage(opening, recording, page, { answer }, async (tab) => {
      const result = await work(tab);
      if (await tab.hasReadVisitorState()) recording.readsVisitorState = true;
      hasReadState = !!recording.readsVisitorState;
      return result;
    });
  } catch (error) {
    throw error instanceof PageError ? new PageError(tokens.maskText(error.message)) : error;
  } finally {
    tokens.maskRecording(recording, contents, hasReadState);
  }
}

export interface ReplayListener {
  onRequest(request: PageRequest): void;
  /** A request to the site that the page did not make when it was recorded. */
  onUnrecorded(name: string): void;
}

/**
 * A stored recording as one viewport replays it. Its scripts get the masks that its requests were stored with in place
 * of the visitor's secrets, so no screenshot shows one.
 */
export function prepareReplay(stored: Recording, { viewport, comparison }: PageOpening): Recording {
  const recording = withoutOtherHosts(selectForViewport(stored, viewport), comparison.assets);
  const { [VISITOR]: visitor, publicValues = [] } = recording;
  const secrets = findVisitorSecrets(visitor).filter(
    ({ mask, isCredential }) => isCredential || !publicValues.includes(mask),
  );
  return { ...recording, [VISITOR]: visitor && maskVisitorStart(visitor, toMasks(secrets)) };
}

/** No request reaches the site: every answer comes from the store. */
export function replayPage<T>(
  opening: PageOpening,
  stored: Recording,
  store: ContentStore,
  listener: ReplayListener,
  work: Work<T>,
): Promise<T> {
  const recording = prepareReplay(stored, opening);
  const bodyMasks = withEncodings(toMasks(findVisitorSecrets(selectForViewport(stored, opening.viewport)[VISITOR])));
  if (recording.route)
    return import('./journeys/replay-journey.js').then(({ replayJourney }) =>
      replayJourney(opening, recording, { store, listener, bodyMasks }, work),
    );
  const replay = createReplayHandler(
    recording,
    store,
    (name) => recording.blocked.includes(toBlockedName(name)) || listener.onUnrecorded(name),
    (text) => replaceTokens(text, bodyMasks),
  );
  const answer: Visit['answer'] = (request) => {
    listener.onRequest(request);
    return replay(request);
  };
  const isStatic = recording.viewports.length === 0;
  return openPage(opening, recording, loadContent(store, recording.page), { answer, isStatic }, work);
}
