import type { Browser as Chromium } from 'playwright-core';
import { SiteDiffError } from '../base/errors.js';
import { findBrowser, INSTALL_HINT } from './find-installed-browser.js';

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
  // WebRTC needs no resolver for UDP. The headless shell reads the first of these flags, and the whole browser the second.
  '--force-webrtc-ip-handling-policy=disable_non_proxied_udp',
  '--webrtc-ip-handling-policy=disable_non_proxied_udp',
  '--no-proxy-server',
  // With the usual limit, a page with many large layers is drawn with holes. The memory is taken only as needed.
  '--force-gpu-mem-available-mb=2048',
  // With these, the same page always gives the same pixels.
  '--disable-partial-raster',
  '--disable-skia-runtime-opts',
  '--disable-checker-imaging',
  '--disable-lcd-text',
  '--disable-gpu-rasterization',
];

export async function launchChromium(): Promise<Chromium> {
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
      `${executablePath} did not start: ${(error as Error).message.split('\n')[0]}. ${INSTALL_HINT}`,
    );
  }
}
