// Records all that is needed to open one side's pages again. It starts a browser only for a page that has scripts.

import { Recent } from '../base/recent.js';
import type { Browser } from '../browser/launch.js';
import type { Comparison } from '../compare/compare-pages.js';
import { decodePage, kindOf } from '../site/decode.js';
import type { Content } from '../site/page.js';
import { textOfFile } from '../subresources/decode-file.js';
import { referencesInStyle } from '../subresources/find-in-css.js';
import { referencesInPage } from '../subresources/find-in-html.js';
import { embeddedPdfs } from '../subresources/find-pdfs.js';
import type { Reference } from '../subresources/reference.js';
import { nameOf } from '../subresources/url-resolver.js';
import { settingsOf } from './browser-settings.js';
import { recordPage } from './open-page.js';
import type { Source } from './recorder.js';
import { Recorder } from './recorder.js';
import type { Recording } from './recording.js';
import { drawAlike } from './recording.js';

/** With one of these, only a browser can tell what the page loads. */
const ACTS = new RegExp(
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

const PAGES_REMEMBERED = 200;

/** For both sides of a run: the first recording of each page with scripts. */
const firsts = new WeakMap<Browser, Recent<Promise<Recording | undefined>>>();

export class SiteRecorder {
  private readonly references = new Recent<Reference[]>(PAGES_REMEMBERED);

  constructor(
    private readonly source: Source,
    private readonly browser: Browser,
    private readonly comparison: Comparison,
  ) {}

  async record(path: string, page: Content): Promise<Recorder> {
    const recorder = new Recorder(this.source, path, page);
    if (kindOf(page) !== 'html') return recorder;
    const html = decodePage(page);
    const { base, references } = referencesInPage(html);
    const { url } = recorder.recording;
    const from = base && URL.canParse(base, url) ? new URL(base, url) : new URL(url);
    await this.follow(recorder, references, from, new Set());
    if (!ACTS.test(html)) return recorder;
    await Promise.all(
      embeddedPdfs(html, from).map((pdf) => recorder.load({ url: pdf, kind: 'document', method: 'GET' })),
    );

    const { browser } = this;
    const known = firsts.get(browser) ?? new Recent(PAGES_REMEMBERED);
    firsts.set(browser, known);
    let own: Promise<void> | undefined;
    const first = await known.get(`${path} ${page.hash}`, () => {
      own = this.watch(recorder, page);
      return own.then(
        () => recorder.recording,
        () => undefined,
      );
    });
    await own;
    if (own || (first && (await this.isLike(first, recorder, path, page)))) return recorder;
    await this.watch(recorder, page);
    return recorder;
  }

  /** If the other side's requests get the same answers here, the page would only make them again. */
  private async isLike(other: Recording, recorder: Recorder, path: string, page: Content): Promise<boolean> {
    const trial = new Recorder(this.source, path, page);
    const namesOtherSide = other.base !== trial.recording.base && decodePage(page).includes(new URL(other.base).host);
    if (namesOtherSide) return false;
    await Promise.allSettled(Object.keys(other.files).map((name) => trial.loadNamed(name, false)));
    if (!drawAlike(other, trial.recording)) return false;
    Object.assign(recorder.recording, {
      files: trial.recording.files,
      blocked: other.blocked,
      viewports: other.viewports,
      hasSlowTimers: other.hasSlowTimers,
      hashRoutes: other.hashRoutes,
    });
    for (const [hash, content] of trial.contents) recorder.contents.set(hash, content);
    return true;
  }

  private async watch(recorder: Recorder, page: Content): Promise<void> {
    const { browser, comparison } = this;
    const { viewports } = settingsOf(comparison);
    for (const viewport of viewports)
      await browser.inTurn(() =>
        recordPage({ browser, comparison, viewport }, recorder, page, (tab) => recorder.noteGaps(tab)),
      );
    recorder.recording.viewports = viewports;
  }

  private async follow(recorder: Recorder, references: Reference[], from: URL, seen: Set<string>): Promise<void> {
    const drawn = references.filter(
      ({ role, url, isGuess }) =>
        !isGuess &&
        /^(?:stylesheet|image|font)$/.test(role) &&
        !/^\s*(?:#|$)/.test(url) &&
        URL.canParse(url, from.href),
    );
    const loads = drawn.map(async ({ role, url: written }) => {
      const url = new URL(written, from);
      const name = nameOf(url, new URL(recorder.recording.base));
      if (seen.has(name)) return;
      seen.add(name);
      const file = await recorder.load({ url, kind: role, method: 'GET' });
      if (role !== 'stylesheet' || typeof file !== 'object') return;
      const isMoved = file.redirect && new URL(file.redirect).pathname !== url.pathname;
      const inner = isMoved
        ? [{ role, url: file.redirect as string }]
        : this.references.get(file.hash, () => referencesInStyle(textOfFile(file)));
      await this.follow(recorder, inner, url, seen);
    });
    await Promise.all(loads);
  }
}
