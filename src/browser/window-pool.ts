import os from 'node:os';
import pLimit from 'p-limit';
import type { Browser as Chromium } from 'playwright-core';
import { SiteDiffError } from '../base/errors.js';
import { launchChromium } from './launch-chromium.js';
import { ReusableWindow, type WindowOptions } from './reusable-window.js';

/** A run's pool of browser windows. Chromium starts when it is first needed, and again after a crash. */
export class BrowserPool {
  crashesAndHangs = 0;
  private running: Promise<Chromium> | undefined;
  private isClosed = false;
  private readonly oneByOne = pLimit(1);
  private readonly idle = new Map<string, ReusableWindow[]>();
  private readonly limit = pLimit(Math.min(4, os.availableParallelism()));

  /** Limits how many pages are open at a time. After a crash or a hang, which need not be its fault, a page is retried. */
  runQueued<T>(work: () => Promise<T>): Promise<T> {
    return this.limit(async () => {
      const { crashesAndHangs } = this;
      try {
        return await work();
      } catch (error) {
        if (this.crashesAndHangs === crashesAndHangs || this.isClosed) throw error;
        return this.oneByOne(work);
      }
    });
  }

  /** Lends a window for some work. A window in which something went wrong is closed, and not reused. */
  async withWindow<T>(
    options: WindowOptions,
    ranScripts: boolean,
    work: (lent: ReusableWindow) => Promise<T>,
  ): Promise<T> {
    const key = `${options.viewport} ${options.runsSlowTimers} ${!!options.hasPhoneAgent}`;
    const idle = this.idle.get(key) ?? [];
    this.idle.set(key, idle);
    const used = idle.pop();
    const lent = used?.isOpen ? used : await this.openWindow(options);
    let isKept = false;
    try {
      const result = await work(lent);
      isKept = await lent.clean(ranScripts);
      return result;
    } finally {
      if (isKept) idle.push(lent);
      else await lent.close();
    }
  }

  private async openWindow(options: WindowOptions): Promise<ReusableWindow> {
    return ReusableWindow.open(await this.chromium(), options).catch((error) => {
      // No page is loaded yet, so the browser is at fault, as when its test screenshot hangs.
      this.crashesAndHangs++;
      throw error;
    });
  }

  private async chromium(): Promise<Chromium> {
    if (this.isClosed) throw new SiteDiffError('The run has ended.');
    this.running ??= launchChromium().then((browser) => browser.on('disconnected', () => this.crashesAndHangs++));
    const { running } = this;
    const browser = await running;
    if (browser.isConnected()) return browser;
    if (this.running === running) this.running = undefined;
    return this.chromium();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.running?.then((browser) => browser.close()).catch(() => {});
  }
}
