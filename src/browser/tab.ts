import { setTimeout as sleep } from 'node:timers/promises';
import { PageError, SiteDiffError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { type Destination, destinationOf } from './destination.js';
import type { Browser } from './launch.js';
import type { Box } from './page-capture.js';
import type { Pane } from './pane.js';
import { settle } from './settle.js';
import { endOfLoading } from './steps/end-of-loading.js';
import { readDepartures } from './steps/stay-on-page.js';
import { Traffic } from './traffic.js';
import type { Visit } from './visit.js';

/** One load of a page, in a browser that reaches nothing by itself. */
export class Tab {
  readonly errors: string[] = [];
  destination: Destination | undefined;
  private readonly traffic: Traffic;

  private constructor(
    private readonly browser: Browser,
    private readonly pane: Pane,
    private readonly visit: Visit,
  ) {
    this.traffic = new Traffic(visit, pane.requests);
  }

  /** Loads the page, lets it settle, and does the work. Whatever goes wrong costs only this page. */
  static async with<T>(browser: Browser, visit: Visit, work: (tab: Tab) => Promise<T>): Promise<T> {
    const kind = { viewport: visit.viewport, runsSlowTimers: visit.waitFor.length > 0 };
    try {
      return await browser.withPane(kind, !visit.isStatic, async (pane) => {
        const tab = new Tab(browser, pane, visit);
        await tab.load();
        return work(tab);
      });
    } catch (error) {
      if (error instanceof SiteDiffError) throw error;
      throw new PageError(
        `the browser failed on it: ${(error as Error).message.split('\n')[0].replace(/^[\w.]+: /, '')}`,
      );
    }
  }

  /** What goes in and comes out is JSON. Playwright's own way compiles a helper in each page, and needs its `eval`. */
  async run<Input, Output>(
    step: (input: Input) => Output | Promise<Output>,
    input?: Input,
    patience = 1,
  ): Promise<Output> {
    const call = { expression: `(${step})(${JSON.stringify(input)})`, awaitPromise: true, returnByValue: true };
    const { result, exceptionDetails: thrown } = await this.inTime(
      this.pane.session.send('Runtime.evaluate', call),
      patience,
    );
    if (thrown) throw new Error(thrown.exception?.description ?? thrown.text);
    return result.value;
  }

  /** In CSS pixels. */
  async size(): Promise<[width: number, height: number]> {
    const { cssContentSize } = await this.inTime(this.pane.session.send('Page.getLayoutMetrics'));
    return [Math.ceil(cssContentSize.width), Math.ceil(cssContentSize.height)];
  }

  /** A PNG of a part of the page. */
  picture(box: Box): Promise<Buffer> {
    return this.inTime(this.pane.camera(this.pane.session, box));
  }

  private async load(): Promise<void> {
    this.pane.user = {
      answer: (route) => this.traffic.answer(route),
      noteError: ({ name, message }) => this.errors.push(`${name ? `${name}: ` : ''}${message}`),
    };
    this.pane.requests.forget();
    await this.inTime(this.pane.page.goto(this.visit.url, { timeout: 0, waitUntil: 'commit' }));
    await this.run(endOfLoading);
    await settle(this, this.traffic, this.visit);
    const departures = await this.run(readDepartures);
    this.destination = destinationOf(departures, this.visit.url);
    // No answer can come, but the run names what a page asked for in vain.
    for (const { href, method } of departures.tried)
      await this.visit.answer({ url: new URL(href), kind: 'navigation', method });
  }

  /** A script that never ends would hold up the run. */
  private async inTime<T>(work: Promise<T>, patience = 1): Promise<T> {
    const { traffic } = this;
    const limitMs = patience * LIMITS.browserMs;
    const stop = new AbortController();
    const watch = async (): Promise<never> => {
      for (const startedAt = performance.now(); ; await sleep(250, undefined, { signal: stop.signal })) {
        if (traffic.failure) throw traffic.failure;
        if (traffic.inFlight === 0 && performance.now() - Math.max(startedAt, traffic.answeredAt) > limitMs) {
          this.browser.mishaps++;
          throw new PageError(`the browser gave no answer for ${limitMs / 1000} s; a script may never end`);
        }
      }
    };
    const result = await Promise.race([work, watch()]).finally(() => stop.abort());
    if (traffic.failure) throw traffic.failure;
    return result;
  }
}
