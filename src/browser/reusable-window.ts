import type { BrowserContext, CDPSession, Browser as Chromium, Page, Route } from 'playwright-core';
import { PHONE_USER_AGENT } from '../site/http/phone-user-agent.js';
import { chooseScreenshotMethod, type ScreenshotMethod } from './choose-screenshot-method.js';
import type { FaultLog } from './collect-script-and-load-errors.js';
import { buildInitScript } from './init-scripts/build-init-script.js';
import { seedVisitorState } from './init-scripts/seed-visitor-state.js';
import type { VisitorStart } from './page-load-types.js';
import { isPhoneViewport } from './phone-viewports.js';
import { OpenRequests } from './track-open-requests.js';
import { type BlockedConnection, watchConnections } from './watch-socket-and-worker-connections.js';

/** A window is closed after this many pages, or the browser's memory would keep growing. */
const MAX_USES = 16;
const CLEANING_TIMEOUT_MS = 3000;

const screenshotMethods = new WeakMap<Chromium, ScreenshotMethod>();

export interface WindowOptions {
  /** `WIDTHxHEIGHT` */
  viewport: string;
  runsSlowTimers: boolean;
  hasPhoneAgent?: boolean;
}

/** Set by the tab that is using the window. */
export interface WindowHandlers {
  answer(route: Route): void;
  faults: FaultLog;
}

/** A window that shows one page after another, as opening one takes longer than drawing most pages. */
export class ReusableWindow {
  handlers: WindowHandlers | undefined;
  readonly requests = new OpenRequests();
  /** Those of the page that is being shown. */
  blockedConnections: BlockedConnection[] = [];
  /** The mouse may be over the page, where it would hover the next one. */
  hasPointer = false;
  private uses = 0;
  private seeded: { origin: string; identifier: string } | undefined;

  private constructor(
    private readonly context: BrowserContext,
    readonly page: Page,
    readonly session: CDPSession,
    readonly takeScreenshot: ScreenshotMethod,
    private readonly isPhone: boolean,
  ) {}

  static async open(
    chromium: Chromium,
    { viewport, runsSlowTimers, hasPhoneAgent }: WindowOptions,
  ): Promise<ReusableWindow> {
    const [width, height] = viewport.split('x').map(Number);
    const context = await chromium.newContext({
      viewport: null,
      locale: 'en-US',
      timezoneId: 'UTC',
      serviceWorkers: 'block',
      acceptDownloads: false,
    });
    const page = await context.newPage();
    const session = await context.newCDPSession(page);
    // A screenshot restores the device metrics of the session that takes it, which would undo Playwright's `viewport`.
    await session.send('Emulation.setDeviceMetricsOverride', {
      width,
      height,
      screenWidth: width,
      screenHeight: height,
      deviceScaleFactor: 1,
      mobile: isPhoneViewport(viewport),
    });
    if (isPhoneViewport(viewport)) await session.send('Emulation.setTouchEmulationEnabled', { enabled: true });
    if (hasPhoneAgent)
      await session.send('Emulation.setUserAgentOverride', {
        userAgent: PHONE_USER_AGENT,
        acceptLanguage: 'en-US',
        userAgentMetadata: { mobile: true, platform: 'Android', platformVersion: '10', architecture: '', model: '' },
      });
    const takeScreenshot =
      screenshotMethods.get(chromium) ??
      (await chooseScreenshotMethod(session).catch((error) => {
        // Not awaited, as a browser that hangs may not answer this either.
        context.close().catch(() => {});
        throw error;
      }));
    screenshotMethods.set(chromium, takeScreenshot);
    const opened = new ReusableWindow(context, page, session, takeScreenshot, isPhoneViewport(viewport));
    await opened.requests.watch(session);
    await context.addInitScript(buildInitScript(runsSlowTimers));
    await context.route('**', (route) =>
      opened.handlers ? opened.handlers.answer(route) : route.abort().catch(() => {}),
    );
    context.on('weberror', (thrown) => thrown.page() === page && opened.handlers?.faults.noteError(thrown));
    page.on('requestfailed', (request) => opened.handlers?.faults.noteFailure(request));
    page.on('console', (message) => opened.handlers?.faults.noteConsoleMessage(message));
    watchConnections(page, (connection) => opened.handlers && opened.blockedConnections.push(connection));
    page.on('popup', (popup) => popup.close().catch(() => {}));
    return opened;
  }

  /** Gives the next page its cookies and `localStorage`. `clean` takes them away. */
  async seed(url: string, visitor: VisitorStart): Promise<void> {
    // A tab that goes on to another page keeps what its scripts have written.
    if (this.seeded)
      await this.session.send('Page.removeScriptToEvaluateOnNewDocument', { identifier: this.seeded.identifier });
    const { cookies, storage } = this.seeded ? { cookies: [], storage: [] } : visitor;
    const origin = this.seeded?.origin ?? new URL(url).origin;
    const source = `(${seedVisitorState})(${JSON.stringify({ origin, storage })})`;
    await this.session.send('Page.enable');
    const { identifier } = await this.session.send('Page.addScriptToEvaluateOnNewDocument', { source });
    this.seeded = { origin, identifier };
    for (const cookie of cookies) {
      const secure = /^__(?:secure|host)-/i.test(cookie.name);
      // A visitor's browser would refuse the same cookie.
      await this.session.send('Network.setCookie', { ...cookie, url: origin, secure }).catch(() => {});
    }
  }

  /** Clears the storage, cookies and history that a page's scripts may have left. False if the window is used up. */
  async clean(ranScripts: boolean): Promise<boolean> {
    this.handlers = undefined;
    this.blockedConnections = [];
    // A phone's window keeps the pointer at its top left corner, where it would hover every later page.
    if (++this.uses >= MAX_USES || (this.hasPointer && this.isPhone)) return false;
    const { seeded, hasPointer } = this;
    [this.seeded, this.hasPointer] = [undefined, false];
    if (!ranScripts && !hasPointer) return true;
    const origins = new Set(
      this.page.frames().flatMap((frame) => (/^https?:/.test(frame.url()) ? [new URL(frame.url()).origin] : [])),
    );
    try {
      await this.page.goto('about:blank', { timeout: CLEANING_TIMEOUT_MS });
      if (hasPointer) await this.page.mouse.move(-1, -1);
      if (seeded) {
        origins.add(seeded.origin);
        await this.session.send('Page.removeScriptToEvaluateOnNewDocument', { identifier: seeded.identifier });
      }
      for (const origin of origins)
        await this.session.send('Storage.clearDataForOrigin', { origin, storageTypes: 'all' });
      await Promise.all([this.context.clearCookies(), this.session.send('Page.resetNavigationHistory')]);
      return true;
    } catch {
      return false;
    }
  }

  get isOpen(): boolean {
    return !this.page.isClosed() && !!this.context.browser()?.isConnected();
  }

  async close(): Promise<void> {
    await this.context.close().catch(() => {});
  }
}
