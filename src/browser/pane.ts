import type { BrowserContext, CDPSession, Browser as Chromium, Page, Route } from 'playwright-core';
import { type Camera, chooseCamera } from './camera.js';
import { OwnRequests } from './own-requests.js';
import { addHelpers } from './steps/add-helpers.js';
import { findSlides } from './steps/find-slides.js';
import { findWindowBound } from './steps/find-window-bound.js';
import { fixDate } from './steps/fix-date.js';
import { forgetVisit } from './steps/forget-visit.js';
import { keepScripts } from './steps/keep-scripts.js';
import { openUp } from './steps/open-up.js';
import { scrollAtOnce } from './steps/scroll-at-once.js';
import { seedChance } from './steps/seed-chance.js';
import { stayOnPage } from './steps/stay-on-page.js';
import { watchRequests } from './steps/watch-requests.js';
import { watchTimers } from './steps/watch-timers.js';

/** The same in every run, so that a stored page asks for what was stored with it. */
const FIXED_TIME = Date.UTC(2025, 5, 16, 12);
const WIDEST_PHONE = 600;
/** After this many pages it is closed, which keeps the browser's memory level. */
const MOST_USES = 16;
const CLEANING_MS = 3000;

const cameras = new WeakMap<Chromium, Camera>();

export interface PaneKind {
  /** `WIDTHxHEIGHT` */
  viewport: string;
  runsSlowTimers: boolean;
}

export interface PaneUser {
  answer(route: Route): void;
  noteError(error: Error): void;
}

/** A window that shows one page after another, as opening one takes longer than drawing most pages. */
export class Pane {
  user: PaneUser | undefined;
  readonly requests = new OwnRequests();
  private uses = 0;

  private constructor(
    private readonly context: BrowserContext,
    readonly page: Page,
    readonly session: CDPSession,
    readonly camera: Camera,
  ) {}

  static async open(chromium: Chromium, { viewport, runsSlowTimers }: PaneKind): Promise<Pane> {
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
    // A picture restores the metrics of the session that takes it, so Playwright's would be lost with the first.
    await session.send('Emulation.setDeviceMetricsOverride', {
      width,
      height,
      screenWidth: width,
      screenHeight: height,
      deviceScaleFactor: 1,
      mobile: width <= WIDEST_PHONE,
    });
    if (width <= WIDEST_PHONE) await session.send('Emulation.setTouchEmulationEnabled', { enabled: true });
    const camera = cameras.get(chromium) ?? (await chooseCamera(session));
    cameras.set(chromium, camera);
    const pane = new Pane(context, page, session, camera);
    await pane.requests.watch(session);
    const steps = [
      `(${forgetVisit})()`,
      `(${watchTimers})(${runsSlowTimers})`,
      `(${watchRequests})()`,
      `(${fixDate})(${FIXED_TIME})`,
      `(${seedChance})()`,
      `(${openUp})()`,
      `(${addHelpers})()`,
      `(${findSlides})()`,
      `(${findWindowBound})()`,
      `(${scrollAtOnce})()`,
      `(${keepScripts})()`,
      `(${stayOnPage})()`,
    ];
    await context.addInitScript(steps.join(';'));
    await context.route('**', (route) => (pane.user ? pane.user.answer(route) : route.abort().catch(() => {})));
    page.on('pageerror', (error) => pane.user?.noteError(error));
    page.on('popup', (popup) => popup.close().catch(() => {}));
    return pane;
  }

  /** Takes away what a page's scripts may have left. False if the pane cannot be used again. */
  async clean(ranScripts: boolean): Promise<boolean> {
    this.user = undefined;
    if (++this.uses >= MOST_USES) return false;
    if (!ranScripts) return true;
    const origins = new Set(
      this.page.frames().flatMap((frame) => (/^https?:/.test(frame.url()) ? [new URL(frame.url()).origin] : [])),
    );
    try {
      await this.page.goto('about:blank', { timeout: CLEANING_MS });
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
