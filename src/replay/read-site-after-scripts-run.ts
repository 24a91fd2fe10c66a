import { PageError } from '../base/errors.js';
import { contentHash } from '../base/hash.js';
import { serializeDom } from '../browser/in-page/serialize-dom.js';
import { markFieldStates } from '../browser/in-page/write-field-values-to-attributes.js';
import type { Tab } from '../browser/tab.js';
import type { BrowserPool } from '../browser/window-pool.js';
import type { Comparison } from '../compare/compare-pages.js';
import { isAppShell } from '../crawl/detect-app-shell.js';
import { scanTags } from '../html/parse.js';
import { decodePage, detectContentKind } from '../site/decode-body.js';
import { withoutOwnHost } from '../site/normalize-own-urls.js';
import { type Content, isFailure, isMissing, type Page } from '../site/page-and-failure-types.js';
import { replaceReaders, type Site } from '../site/site-interface.js';
import { getBrowserSettings } from './browser-settings.js';
import { restoreFolderUrls } from './https-for-folders-and-http-warning.js';
import { recordPage } from './open-page-to-record-or-replay.js';
import { readFaults } from './read-script-and-load-errors.js';
import { countFieldStates } from './reconcile-old-rendered-pages.js';
import { Recorder, type RecordingSource } from './record-page-requests.js';
import type { Waking } from './recording-format.js';

/** Maps a rendered page's body to the recorder that holds its requests. */
export const renderings = new WeakMap<Uint8Array, Recorder>();

/** Drops the page's own origin from a URL, so that it is the same on both sides. */
const toPortableLink = (url: URL, page: URL): string =>
  (url.origin === page.origin ? '' : url.origin) + url.pathname + withoutOwnHost(url.search, page) + url.hash;

/** Gives each page's HTML as its scripts leave it. */
export function createRenderedSite(
  site: Site,
  source: RecordingSource,
  browser: BrowserPool,
  comparison: Comparison,
): Site {
  const { viewports, hide } = getBrowserSettings(comparison);

  /** In a folder, a missing route gets the app shell, as the host of a single-page app would serve it. */
  const readServedPage = async (path: string): Promise<Page> => {
    const page = await site.read(path);
    const index = site.fileAt && isMissing(page) && !/\.\w+(?:\?|$)/.test(path) ? await site.read('/') : undefined;
    return index && !isFailure(index) && isAppShell(index) ? index : page;
  };

  const render = async (path: string, page: Content): Promise<Content> => {
    const recorder = new Recorder(source, path, page);
    const { recording } = recorder;
    const servedScripts: string[] = [];
    const servedValues: string[] = [];
    scanTags(decodePage(page), ['script', 'input'], (name, { src, value }) => {
      if (name === 'script' && src) servedScripts.push(src);
      if (name === 'input' && value) servedValues.push(value);
    });
    const serialize = async (leavesAsleep: boolean, note: (tab: Tab) => unknown): Promise<Content> => {
      const opening = { browser, comparison, viewport: viewports[0], path, leavesAsleep };
      const html = await recordPage(opening, recorder, page, async (tab) => {
        const { clientRedirect: destination } = tab;
        const leavesFor = destination?.isByScript ? toPortableLink(destination.url, new URL(recording.url)) : undefined;
        await tab.run(markFieldStates, servedValues);
        const serialized = await tab.run(serializeDom, { hide, servedScripts, leavesFor });
        await note(tab);
        return serialized;
      });
      recording.fieldStates ??= countFieldStates(html);
      const body = Buffer.from(restoreFolderUrls(recorder.tokens.maskText(html, !!recording.readsVisitorState)));
      return { body, hash: contentHash(body), type: 'text/html; charset=utf-8' };
    };
    const rendered = await serialize(false, (tab) => recorder.noteGaps(tab));
    if (recording.waking?.hasEffect) {
      const without: Waking['without'] = { page: { hash: '', type: rendered.type }, faults: {} };
      recording.waking.without = without;
      // The faults go into the recording at once, so that they are masked with it.
      const asleep = await serialize(true, (tab) => Object.assign(without.faults, readFaults(tab, recording)));
      recorder.contents.set(asleep.hash, asleep);
      if (recording.waking.without) recording.waking.without.page.hash = asleep.hash;
    }
    renderings.set(rendered.body, recorder);
    return { ...page, ...rendered, policy: recording.page.policy };
  };

  const read = async (path: string): Promise<Page> => {
    const page = await readServedPage(path);
    if (isFailure(page) || detectContentKind(page) !== 'html') return page;
    return browser
      .runQueued(() => render(path, page))
      .catch((error) => {
        if (error instanceof PageError) return { failure: error.message };
        throw error;
      });
  };
  return { ...replaceReaders(site, read, site.readUrl?.bind(site)), files: source.site, isRendered: true };
}
