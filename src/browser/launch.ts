import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import pLimit from 'p-limit';
import type { Browser as Chromium } from 'playwright-core';
import { SiteDiffError } from '../base/errors.js';
import { ReusableWindow, type WindowOptions } from './reusable-window.js';

/** The headless shell is Chromium without a user interface. It draws the same pixels with less work. */
const SHELLS = ['chromium-headless-shell', 'chrome-headless-shell'];
const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
const ON_MAC = ['Google Chrome', 'Chromium', 'Microsoft Edge'].map(
  (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
);
const ON_WINDOWS = ['Google\\Chrome\\Application\\chrome.exe', 'Microsoft\\Edge\\Application\\msedge.exe'];

const HOW_TO_GET_ONE =
  'Install Chrome, Chromium or Edge (on Debian: apt-get install chromium), or set CHROME_PATH to the program of one.';

/** Replaces Playwright's own `--disable-features`, as Chromium reads only the last one. */
const DISABLED_FEATURES = [
  // Without these, each page starts a process and each window its own toolbar pages, which takes half as long again.
  'SpareRendererForSitePerProcess RenderDocument PreloadTopChromeWebUI InitialWebUI WebUIReloadButton',
  'WebUIOmniboxPopup WebUIOmniboxAimPopup WebUIOmniboxFullPopup LensOverlay MediaRouter',
  // A page is loaded at its own URL, and drawn at once.
  'HttpsUpgrades HttpsFirstBalancedModeAutoEnable PaintHolding ThirdPartyStoragePartitioning IsolateSandboxedIframes',
  'AvoidUnnecessaryBeforeUnloadCheckSync AvoidCorsURLLoaderRestartOnRedirect DestroyProfileOnBrowserClose',
  // The browser sends no requests to Google or Microsoft.
  'OptimizationHints NetworkTimeServiceQuerying AimEnabled PreconnectToSearch',
  'msForceBrowserSignIn msEdgeUpdateLaunchServicesPreferredVersion',
].flatMap((line) => line.split(' '));

/** Replaces Playwright's own `--blink-settings`. */
const BLINK_SETTINGS = [
  // Animated images stand still, and the page is also drawn outside the viewport.
  'imageAnimationPolicy=2,mainFrameClipsContent=false',
  // Media queries find a mouse: `(hover: hover)` and `(pointer: fine)` match.
  'primaryHoverType=2,availableHoverTypes=2,primaryPointerType=4,availablePointerTypes=4',
];

const FLAGS = [
  `--blink-settings=${BLINK_SETTINGS}`,
  `--disable-features=${DISABLED_FEATURES}`,
  // Every request is intercepted. Whatever gets past that, such as a preconnect, can resolve no host.
  '--host-resolver-rules=MAP * ~NOTFOUND',
  '--force-webrtc-ip-handling-policy=disable_non_proxied_udp',
  '--no-proxy-server',
  // With these, the same page always gives the same pixels.
  '--disable-partial-raster',
  '--disable-skia-runtime-opts',
  '--disable-checker-imaging',
  '--disable-lcd-text',
  '--disable-gpu-rasterization',
];

export function findBrowser(): string {
  const { CHROME_PATH, PATH = '', PROGRAMFILES, LOCALAPPDATA, 'PROGRAMFILES(X86)': programFiles32 } = process.env;
  if (CHROME_PATH) {
    if (fs.statSync(CHROME_PATH, { throwIfNoEntry: false })?.isFile()) return CHROME_PATH;
    throw new SiteDiffError(`CHROME_PATH names ${CHROME_PATH}, which is no file. ${HOW_TO_GET_ONE}`);
  }
  const found = [
    ...PATH.split(path.delimiter).flatMap((folder) =>
      [...SHELLS, ...COMMANDS].map((name) => path.resolve(folder || '/', name)),
    ),
    ...ON_MAC,
    ...ON_WINDOWS.flatMap((name) =>
      [PROGRAMFILES, programFiles32, LOCALAPPDATA].flatMap((folder) => (folder ? [path.join(folder, name)] : [])),
    ),
  ].find((file) => fs.existsSync(file));
  if (!found) throw new SiteDiffError(`Pages must be drawn, but no browser was found. ${HOW_TO_GET_ONE}`);
  return found;
}

async function launch(): Promise<Chromium> {
  const executablePath = findBrowser();
  const { chromium } = await import('playwright-core');
  const start = (chromiumSandbox: boolean): Promise<Chromium> =>
    chromium.launch({
      executablePath,
      args: FLAGS,
      chromiumSandbox,
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
    });
  try {
    // Chromium's sandbox works neither as root nor in many containers.
    return await start(process.getuid?.() !== 0).catch(() => start(false));
  } catch (error) {
    throw new SiteDiffError(
      `${executablePath} did not start: ${(error as Error).message.split('\n')[0]}. ${HOW_TO_GET_ONE}`,
    );
  }
}

/** Starts when it is first needed, and again after a crash. */
export class Browser {
  crashesAndHangs = 0;
  private running: Promise<Chromium> | undefined;
  private isClosed = false;
  private readonly oneByOne = pLimit(1);
  private readonly idle = new Map<string, ReusableWindow[]>();
  private readonly limit = pLimit(Math.min(4, os.availableParallelism()));

  /** Only so many pages are worked on at a time. A crash or a hang need not be a page's fault, so it gets a second try. */
  inTurn<T>(work: () => Promise<T>): Promise<T> {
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
    const key = `${options.viewport} ${options.runsSlowTimers}`;
    const idle = this.idle.get(key) ?? [];
    this.idle.set(key, idle);
    const used = idle.pop();
    const lent = used?.isOpen ? used : await ReusableWindow.open(await this.chromium(), options);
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

  private async chromium(): Promise<Chromium> {
    if (this.isClosed) throw new SiteDiffError('The run has ended.');
    this.running ??= launch().then((browser) => browser.on('disconnected', () => this.crashesAndHangs++));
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
