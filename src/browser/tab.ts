import { setTimeout as sleep } from 'node:timers/promises';
import type { CDPSession, Page } from 'playwright-core';
import { PageError, SiteDiffError } from '../base/errors.js';
import { TIMINGS } from '../base/timings.js';
import { type BrowserRefusal, FaultLog } from './collect-script-and-load-errors.js';
import type { Box } from './drawn-page-types.js';
import { type ClientRedirect, findClientRedirect } from './find-client-redirect.js';
import { emulateMedia } from './force-states.js';
import { readRedirectAttempts } from './in-page/read-redirect-attempts.js';
import { waitForLoad } from './in-page/wait-for-load.js';
import { RequestInterceptor } from './intercept-requests.js';
import type { Visit } from './page-load-types.js';
import type { ReusableWindow } from './reusable-window.js';
import { waitAfterInput, waitUntilSettled, wakeScripts } from './wait-until-settled.js';
import type { BlockedConnection } from './watch-socket-and-worker-connections.js';
import type { BrowserPool } from './window-pool.js';

/** One load of a page. All of its requests are answered by `visit.answer`. */
export class Tab {
  /** What scripts threw and the browser refused until the page had settled. */
  errors: string[] = [];
  refusals: BrowserRefusal[] = [];
  clientRedirect: ClientRedirect | undefined;
  /** The page changed or loaded something on its first input. */
  wasWoken = false;
  /** How many connections the page had opened before that input. */
  private earlyConnections = Infinity;
  private wasStateRead = false;
  private faults = new FaultLog();
  private interceptor: RequestInterceptor;

  private constructor(
    private readonly browser: BrowserPool,
    private readonly browserWindow: ReusableWindow,
    private visit: Visit,
  ) {
    this.interceptor = new RequestInterceptor(visit, browserWindow.requests, this.faults);
  }

  /** Loads the page, lets it settle, and does the work. A browser error fails only this page. */
  static async with<T>(browser: BrowserPool, visit: Visit, work: (tab: Tab) => Promise<T>): Promise<T> {
    const options = {
      viewport: visit.viewport,
      runsSlowTimers: visit.waitFor.length > 0,
      hasPhoneAgent: !!visit.hasPhoneAgent,
    };
    try {
      return await browser.withWindow(options, !visit.isStatic, async (browserWindow) => {
        const tab = new Tab(browser, browserWindow, visit);
        if (visit.isDark) await emulateMedia(tab, 'dark');
        await tab.load();
        const result = await work(tab);
        if (visit.isDark) await emulateMedia(tab);
        return result;
      });
    } catch (error) {
      if (error instanceof SiteDiffError) throw error;
      throw new PageError(
        `the browser failed on it: ${(error as Error).message.split('\n')[0].replace(/^[\w.]+: /, '')}`,
      );
    }
  }

  /**
   * Runs a function inside the page. Its input and result must be JSON. Playwright's `evaluate` is not used, as it
   * compiles a helper in each page and depends on the page's `eval`.
   */
  async run<Input, Output>(
    step: (input: Input) => Output | Promise<Output>,
    input?: Input,
    timeoutFactor = 1,
  ): Promise<Output> {
    const call = { expression: `(${step})(${JSON.stringify(input)})`, awaitPromise: true, returnByValue: true };
    const { result, exceptionDetails: thrown } = await this.withTimeout(
      this.browserWindow.session.send('Runtime.evaluate', call),
      timeoutFactor,
    );
    if (thrown) throw new Error(thrown.exception?.description ?? thrown.text);
    return result.value;
  }

  /** Sends a command of the DevTools protocol. */
  readonly send: CDPSession['send'] = (method, parameters) =>
    this.withTimeout(this.browserWindow.session.send(method, parameters));

  /** Works the mouse or the keyboard as a visitor does. */
  input(act: (devices: Pick<Page, 'keyboard' | 'mouse'>) => Promise<void>): Promise<void> {
    this.browserWindow.hasPointer = true;
    return this.withTimeout(act(this.browserWindow.page));
  }

  /** Waits for what an input has started. `wait_for` is not awaited again, as the input may have removed its element. */
  settle(): Promise<void> {
    return waitAfterInput(this, this.interceptor, { ...this.visit, waitFor: [] });
  }

  /** Loads another page in the same window, which keeps its cookies and `localStorage`. */
  async goTo(next: Pick<Visit, 'url' | 'page' | 'waitFor'>): Promise<void> {
    await this.hasReadVisitorState();
    // A URL that differs only after its `#` would not be loaded anew.
    await this.withTimeout(this.browserWindow.page.goto('about:blank', { timeout: 0 }));
    this.visit = { ...this.visit, ...next };
    this.faults = new FaultLog();
    this.interceptor = new RequestInterceptor(this.visit, this.browserWindow.requests, this.faults);
    await this.load();
  }

  /** Adds to `errors` and `refusals` what has gone wrong since the page settled. */
  async updateFaults(): Promise<void> {
    const quirksOrigin = await this.run(() => (document.compatMode === 'BackCompat' ? location.origin : undefined));
    this.errors = this.faults.listErrors();
    await this.fetchServiceWorkers();
    this.refusals = this.faults.listRefusals(quirksOrigin);
  }

  /** All that scripts have thrown so far, also since the page settled. */
  listErrors(): string[] {
    return this.faults.listErrors();
  }

  /** Whether a script has read the configured cookies or `localStorage`. */
  async hasReadVisitorState(): Promise<boolean> {
    this.wasStateRead ||= !!this.visit.visitor && (await this.run(() => !!window.__sitediff.hasReadVisitorState));
    return this.wasStateRead;
  }

  get blockedConnections(): BlockedConnection[] {
    return this.browserWindow.blockedConnections;
  }

  /** The size of the whole page, in CSS pixels. */
  async size(): Promise<[width: number, height: number]> {
    const { cssContentSize } = await this.withTimeout(this.browserWindow.session.send('Page.getLayoutMetrics'));
    return [Math.ceil(cssContentSize.width), Math.ceil(cssContentSize.height)];
  }

  /** A PNG of a part of the page. */
  takeScreenshot(box: Box): Promise<Buffer> {
    return this.withTimeout(this.browserWindow.takeScreenshot(this.browserWindow.session, box));
  }

  private async load(): Promise<void> {
    this.browserWindow.handlers = {
      answer: (route) => this.interceptor.answer(route),
      faults: this.faults,
    };
    this.browserWindow.requests.clear();
    const { visitor, url, isStatic, wakesScripts } = this.visit;
    if (visitor && !isStatic) await this.withTimeout(this.browserWindow.seed(url, visitor));
    await this.withTimeout(this.browserWindow.page.goto(url, { timeout: 0, waitUntil: 'commit' }));
    await this.run(waitForLoad);
    await waitUntilSettled(this, this.interceptor, this.visit);
    this.earlyConnections = this.blockedConnections.length;
    if (wakesScripts && !isStatic) this.wasWoken = await wakeScripts(this, this.interceptor, this.visit);
    const attempts = await this.run(readRedirectAttempts);
    await this.updateFaults();
    this.clientRedirect = findClientRedirect(attempts, this.visit.url);
    // These navigations were cancelled in the page. They are passed on only so that the run lists them as blocked.
    for (const { href, method } of attempts.navigations)
      await this.visit.answer({ url: new URL(href), kind: 'navigation', method });
  }

  /** No service worker runs, but a script that is lost or edited must count. */
  private async fetchServiceWorkers(): Promise<void> {
    for (const [index, { kind, url }] of this.blockedConnections.entries()) {
      if (kind !== 'service worker' || !url) continue;
      const response = await this.visit.answer({
        url: new URL(url),
        kind: 'serviceworker',
        method: 'GET',
        isWoken: index >= this.earlyConnections,
      });
      if (response) this.faults.noteServiceWorker(url, response);
    }
  }

  /** Fails if the browser stays silent while no request is open, as it does when a page's script never ends. */
  private async withTimeout<T>(work: Promise<T>, timeoutFactor = 1): Promise<T> {
    const { interceptor } = this;
    const limitMs = timeoutFactor * TIMINGS.browserMs;
    const stop = new AbortController();
    const watch = async (): Promise<never> => {
      for (const startedAt = performance.now(); ; await sleep(250, undefined, { signal: stop.signal })) {
        if (interceptor.failure) throw interceptor.failure;
        if (interceptor.inFlight === 0 && performance.now() - Math.max(startedAt, interceptor.answeredAt) > limitMs) {
          this.browser.crashesAndHangs++;
          throw new PageError(`the browser gave no answer for ${limitMs / 1000} s; a script may never end`);
        }
      }
    };
    const result = await Promise.race([work, watch()]).finally(() => stop.abort());
    if (interceptor.failure) throw interceptor.failure;
    return result;
  }
}
