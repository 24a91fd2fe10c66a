import { setTimeout as sleep } from 'node:timers/promises';
import type { Page, Request, Route } from 'playwright-core';
import { PageError, SiteDiffError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import type { Box } from '../look/capture.js';
import { asBuffer, type Body, decodePage, kindOf, mimeOf } from '../site/decode.js';
import type { ScriptHeaders } from '../site/site.js';
import { type Destination, destinationOf } from './destination.js';
import type { Browser } from './launch.js';
import type { Pane } from './pane.js';
import { scriptHeadersOf } from './script-headers.js';
import { endOfLoading } from './steps/end-of-loading.js';
import { finishAnimations } from './steps/finish-animations.js';
import { loadLazy } from './steps/load-lazy.js';
import { passTime } from './steps/pass-time.js';
import { quietState } from './steps/quiet-state.js';
import { readDepartures } from './steps/stay-on-page.js';

const MOST_REQUESTS = 5000;
/** The end of one animation may start the next. */
const LONGEST_ANIMATION_CHAIN = 5;
/** Not each tick of an interval changes the page. */
const QUIET_TICKS = 4;
/** Scrolling through a long page may take so many times as long as another step. */
const SCROLLING_PATIENCE = 5;

export interface PageRequest {
  url: URL;
  /** The browser's word for it, such as `image` or `xhr`. */
  kind: string;
  method: string;
  headers?: ScriptHeaders;
}

export interface Reply extends Body {
  status?: number;
  /** A document's content security policy. */
  policy?: string;
}

export interface Visit {
  url: string;
  page: Reply;
  /** `WIDTHxHEIGHT` */
  viewport: string;
  /** It is known to run no script. */
  isStatic?: boolean;
  waitFor: string[];
  hide: string[];
  /** Undefined blocks the request. */
  answer(request: PageRequest): Promise<Reply | undefined>;
}

/** One load of a page, in a browser that reaches nothing by itself. */
export class Tab {
  readonly errors: string[] = [];
  destination: Destination | undefined;
  private requests = 0;
  private inFlight = 0;
  /** When the last answer was given. The time that a server takes is not held against a page. */
  private answeredAt = performance.now();
  private failure: unknown;
  private hasBegun = false;
  private readonly page: Page;

  private constructor(
    private readonly browser: Browser,
    private readonly pane: Pane,
    private readonly visit: Visit,
  ) {
    this.page = pane.page;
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
      answer: (route) => this.answer(route),
      noteError: ({ name, message }) => this.errors.push(`${name ? `${name}: ` : ''}${message}`),
    };
    this.pane.requests.forget();
    await this.inTime(this.page.goto(this.visit.url, { timeout: 0, waitUntil: 'commit' }));
    await this.run(endOfLoading);
    await this.settle();
    if (!this.visit.isStatic) {
      await this.runOut();
      if (await this.settleAfter(loadLazy, SCROLLING_PATIENCE)) await this.runOut();
    }
    const departures = await this.run(readDepartures);
    this.destination = destinationOf(departures, this.visit.url);
    // No answer can come, but the run names what a page asked for in vain.
    for (const { href, method } of departures.tried)
      await this.visit.answer({ url: new URL(href), kind: 'navigation', method });
  }

  private async answer(route: Route): Promise<void> {
    const request = route.request();
    const isPage = !this.hasBegun;
    // The page that the pane showed last may still ask for its icon.
    if (isPage && !request.isNavigationRequest()) return route.abort().catch(() => {});
    this.hasBegun = true;
    this.requests++;
    this.inFlight++;
    try {
      if (this.requests > MOST_REQUESTS)
        throw new PageError(`it never settles: it sent over ${MOST_REQUESTS} requests`);
      const isLeaving = !isPage && request.isNavigationRequest() && !this.isForFrame(request);
      const kind = isLeaving ? 'navigation' : request.resourceType();
      const reply = isPage
        ? asUtf8(this.visit.page)
        : await this.visit.answer({
            url: new URL(request.url()),
            kind,
            method: request.method(),
            headers: scriptHeadersOf(kind, request.headers()),
          });
      const headers = {
        'content-type': reply?.type ?? '',
        'access-control-allow-origin': new URL(this.visit.url).origin,
        'access-control-allow-credentials': 'true',
        ...(reply?.policy && { 'content-security-policy': reply.policy }),
      };
      // With 204 the browser stays where it is, and shows no error page.
      const given = reply ?? (request.isNavigationRequest() ? { status: 204, body: Buffer.alloc(0) } : undefined);
      await (given
        ? route.fulfill({ status: 200, ...given, headers, body: asBuffer(given.body) })
        : route.abort()
      ).catch(() => {});
    } catch (error) {
      this.failure ??= error;
      await route.abort().catch(() => {});
    } finally {
      this.inFlight--;
      this.answeredAt = performance.now();
    }
  }

  private isForFrame(request: Request): boolean {
    try {
      return request.frame().parentFrame() !== null;
    } catch {
      // A new window asks for its page before it has a frame.
      return false;
    }
  }

  private get isIdle(): boolean {
    return this.inFlight === 0 && this.pane.requests.areDone;
  }

  private async settle(): Promise<void> {
    const { waitFor, hide } = this.visit;
    let [last, awaited, idleMs, repeats, isMoving] = ['', '', 0, 0, false];
    while (idleMs < LIMITS.settleMs) {
      const [requests, startedAt, wasIdle] = [this.requests, performance.now(), this.isIdle];
      const state = await this.run(quietState, { waitFor, hide, isIdle: wasIdle, isMoving });
      const isIdle = wasIdle && this.isIdle && this.requests === requests;
      const print = isIdle && 'print' in state ? state.print : '';
      isMoving = !!print && !!last && print !== last;
      repeats = print === last ? repeats + 1 : 0;
      const needed = this.visit.isStatic ? 0 : 'print' in state && state.hasIntervals ? QUIET_TICKS : 1;
      if (print && repeats >= needed) return;
      last = print;
      awaited = 'awaited' in state ? state.awaited : isIdle ? 'it keeps changing' : 'it keeps sending requests';
      // One slow answer is the server's affair. New requests without end are the page's.
      if (this.inFlight === 0 || this.requests !== requests) idleMs += performance.now() - startedAt;
    }
    throw new PageError(`it did not settle in ${LIMITS.settleMs / 1000} s: ${awaited}`);
  }

  /** Brings what moves to its end. */
  private async runOut(): Promise<void> {
    await this.settleAfter(passTime);
    for (let link = 0; link < LONGEST_ANIMATION_CHAIN; link++) if (!(await this.settleAfter(finishAnimations))) return;
  }

  /** For a step that tells whether it has done anything. */
  private async settleAfter(step: () => boolean | Promise<boolean>, patience = 1): Promise<boolean> {
    const hasActed = await this.run(step, undefined, patience);
    if (hasActed) await this.settle();
    return hasActed;
  }

  /** A script that never ends would hold up the run. */
  private async inTime<T>(work: Promise<T>, patience = 1): Promise<T> {
    const limitMs = patience * LIMITS.browserMs;
    const stop = new AbortController();
    const watch = async (): Promise<never> => {
      for (const startedAt = performance.now(); ; await sleep(250, undefined, { signal: stop.signal })) {
        if (this.failure) throw this.failure;
        if (this.inFlight === 0 && performance.now() - Math.max(startedAt, this.answeredAt) > limitMs) {
          this.browser.mishaps++;
          throw new PageError(`the browser gave no answer for ${limitMs / 1000} s; a script may never end`);
        }
      }
    };
    const result = await Promise.race([work, watch()]).finally(() => stop.abort());
    if (this.failure) throw this.failure;
    return result;
  }
}

/** A browser would guess otherwise than we do at a page that declares no encoding. */
function asUtf8(page: Reply): Reply {
  const type =
    kindOf(page) === 'html' && mimeOf(page.type) === 'application/xhtml+xml' ? 'application/xhtml+xml' : 'text/html';
  // No step could see into a closed root.
  const html = decodePage(page).replace(/(<template\s[^>]*shadowrootmode=["']?)closed/gi, '$1open');
  return { body: Buffer.from(html), type: `${type}; charset=utf-8`, policy: page.policy };
}
