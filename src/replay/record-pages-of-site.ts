// Records all that is needed to open one side's pages again. It starts a browser only for a page that has scripts.

import { LruCache } from '../base/lru-cache.js';
import { isPhoneViewport } from '../browser/phone-viewports.js';
import type { BrowserPool } from '../browser/window-pool.js';
import type { Comparison } from '../compare/compare-pages.js';
import { TOKEN_MASK } from '../noise/find-and-mask-tokens-in-data.js';
import { decodePage, detectContentKind } from '../site/decode-body.js';
import { type Content, isFailure } from '../site/page-and-failure-types.js';
import type { AssetReference } from '../subresources/asset-reference-types.js';
import { decodeFile } from '../subresources/decode-file-to-text.js';
import { findEmbeddedPdfs } from '../subresources/find-embedded-pdfs.js';
import { findCssReferences } from '../subresources/find-urls-in-css.js';
import { findHtmlReferences } from '../subresources/find-urls-in-html.js';
import { toResourceName } from '../subresources/resolve-and-fetch-asset-urls.js';
import { isPostName } from './allowed-posts.js';
import { getBrowserSettings } from './browser-settings.js';
import { findCorsRequests, repeatRequestHeaders } from './cors-and-nosniff.js';
import { createFailurePage, fetchPhonePage } from './fetch-phone-page.js';
import { recordPage } from './open-page-to-record-or-replay.js';
import type { RecordingSource } from './record-page-requests.js';
import { Recorder } from './record-page-requests.js';
import type { Recording } from './recording-format.js';
import { haveSameInputs } from './recording-format.js';
import { VISITOR } from './visitor-of-page.js';

/** Markup with which only a browser can tell what the page loads. */
const NEEDS_BROWSER = new RegExp(
  [
    /<script(?![^>]*\stype=["']?application\/(?:ld\+)?json)/,
    /<(?:i?frame|object|embed|image)\b/,
    // Any handler but those that wait for a visitor.
    /[\s"'/]on(?!(?:dbl)?click|mouse|key|touch|change|submit|input)[a-z]{4,}\s*=/,
    /\sbackground\s*=/,
    // A sprite, a filter or a mask in another file may load more.
    /<use\s[^>]*href=["']?[^#"']|=["']?url\(["']?[^#"']/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'i',
);

const MAX_CACHED_PAGES = 200;

/** For both sides of a run: the first recording of each page with scripts. */
const firstRecordings = new WeakMap<BrowserPool, LruCache<Promise<Recording | undefined>>>();

export class SiteRecorder {
  private readonly references = new LruCache<AssetReference[]>(MAX_CACHED_PAGES);

  constructor(
    private readonly source: RecordingSource,
    private readonly browser: BrowserPool,
    private readonly comparison: Comparison,
  ) {}

  async record(path: string, page: Content): Promise<Recorder> {
    const recorder = await this.recordVersion(path, page, false);
    if (page.variesByUserAgent && detectContentKind(page) === 'html') await this.addPhoneVersion(recorder, path, page);
    return recorder;
  }

  private async addPhoneVersion({ recording, contents }: Recorder, path: string, page: Content): Promise<void> {
    recording.phoneCheck = 'skipped';
    if (!getBrowserSettings(this.comparison).viewports.some(isPhoneViewport)) return;
    const answer = await fetchPhonePage(this.source.site, path, page);
    recording.phoneCheck = answer && isFailure(answer) ? 'failed' : 'asked';
    if (!answer) return;
    const phone = await this.recordVersion(path, isFailure(answer) ? createFailurePage(answer) : answer, true);
    recording.phone = phone.recording;
    for (const [hash, content] of phone.contents) contents.set(hash, content);
  }

  private async recordVersion(path: string, page: Content, isForPhone: boolean): Promise<Recorder> {
    const recorder = new Recorder(this.source, path, page, isForPhone);
    if (detectContentKind(page) !== 'html') return recorder;
    const html = decodePage(page);
    const { base, references } = findHtmlReferences(html);
    const { url } = recorder.recording;
    const from = base && URL.canParse(base, url) ? new URL(base, url) : new URL(url);
    await Promise.all(findCorsRequests(html, from, recorder.recording).map((request) => recorder.load(request)));
    await this.recordReferences(recorder, references, from, new Set());
    if (!NEEDS_BROWSER.test(html)) return recorder;
    await Promise.all(
      findEmbeddedPdfs(html, from).map((pdf) => recorder.load({ url: pdf, kind: 'document', method: 'GET' })),
    );

    const { browser } = this;
    const known = firstRecordings.get(browser) ?? new LruCache(MAX_CACHED_PAGES);
    firstRecordings.set(browser, known);
    let ownRecording: Promise<void> | undefined;
    const first = await known.get(`${path} ${page.hash} ${isForPhone}`, () => {
      ownRecording = this.recordInBrowser(recorder, path, page);
      return ownRecording.then(
        // A copy, as the phone's version is added later.
        () => ({ ...recorder.recording }),
        () => undefined,
      );
    });
    await ownRecording;
    if (ownRecording || (first && (await this.reuseRecording(first, recorder, path, page)))) return recorder;
    await this.recordInBrowser(recorder, path, page);
    return recorder;
  }

  /** Copies the other side's recording if its requests get the same responses here, which saves opening the page. */
  private async reuseRecording(other: Recording, recorder: Recorder, path: string, page: Content): Promise<boolean> {
    const trial = new Recorder(this.source, path, page, other.isForPhone);
    // Scripts that see cookies or `localStorage` may ask for something else.
    if (other.readsVisitorState || (trial.recording[VISITOR] && !other[VISITOR])) return false;
    const namesOtherSide = other.base !== trial.recording.base && decodePage(page).includes(new URL(other.base).host);
    // Only running the page gives this side's real token for a URL in which it is masked, or a POST's body.
    if (namesOtherSide || Object.keys(other.files).some((name) => name.includes(TOKEN_MASK) || isPostName(name)))
      return false;
    await Promise.allSettled(
      Object.entries(other.files).map(([name, file]) =>
        trial.loadNamed(name, false, repeatRequestHeaders(file, trial.recording)),
      ),
    );
    if (!haveSameInputs(other, trial.recording)) return false;
    // This finds the public values, which a script may read once a control is pressed.
    trial.tokens.maskRecording(trial.recording, trial.contents, false);
    Object.assign(recorder.recording, {
      publicValues: trial.recording.publicValues,
      files: trial.recording.files,
      blocked: other.blocked,
      viewports: other.viewports,
      hasSlowTimers: other.hasSlowTimers,
      hashRoutes: other.hashRoutes,
      serviceWorkers: other.serviceWorkers,
      errors: other.errors,
      refusals: other.refusals,
      waking: other.waking,
    });
    for (const [hash, content] of trial.contents) recorder.contents.set(hash, content);
    return true;
  }

  private async recordInBrowser(recorder: Recorder, path: string, page: Content): Promise<void> {
    const { browser, comparison } = this;
    const viewports = getBrowserSettings(comparison).viewports.filter(
      (viewport) => !recorder.recording.isForPhone || isPhoneViewport(viewport),
    );
    for (const viewport of viewports)
      await browser.runQueued(() =>
        recordPage({ browser, comparison, viewport, path }, recorder, page, (tab) => recorder.noteGaps(tab)),
      );
    recorder.recording.viewports = viewports;
  }

  private async recordReferences(
    recorder: Recorder,
    references: AssetReference[],
    from: URL,
    seen: Set<string>,
  ): Promise<void> {
    const drawn = references.filter(
      ({ role, url, isGuess }) =>
        !isGuess &&
        /^(?:stylesheet|image|font)$/.test(role) &&
        !/^\s*(?:#|$)/.test(url) &&
        URL.canParse(url, from.href),
    );
    const loads = drawn.map(async ({ role, url: written }) => {
      const url = new URL(written, from);
      const name = toResourceName(url, new URL(recorder.recording.base));
      if (seen.has(name)) return;
      seen.add(name);
      const file = await recorder.load({ url, kind: role, method: 'GET' });
      if (role !== 'stylesheet' || typeof file !== 'object') return;
      const isMoved = file.redirect && new URL(file.redirect).pathname !== url.pathname;
      const inner = isMoved
        ? [{ role, url: file.redirect as string }]
        : this.references.get(file.hash, () => findCssReferences(decodeFile(file)));
      await this.recordReferences(recorder, inner, url, seen);
    });
    await Promise.all(loads);
  }
}
