import { FAULT_REPORT_PREFIX } from '../collect-script-and-load-errors.js';
import { CONNECTION_MARKER } from '../watch-socket-and-worker-connections.js';
import { installClockControls } from './advance-clock.js';
import { blockNavigation } from './block-navigation.js';
import { clearSessionState } from './clear-session-state.js';
import { installInvisibilityCheck } from './detect-invisible-elements.js';
import { disableSmoothScrolling } from './disable-smooth-scrolling.js';
import { installViewportOnlyHelper } from './expose-parallax-and-iframes.js';
import { fakeServiceWorkers } from './fake-service-workers.js';
import { installCarouselFinder } from './find-carousel-slides.js';
import { freezeDate } from './freeze-date.js';
import { openShadowRoots } from './open-shadow-roots.js';
import { installStyleOverrides } from './override-styles.js';
import { preserveWebglCanvases } from './preserve-webgl-canvases.js';
import { installDomQueries } from './query-shadow-roots-and-iframes.js';
import { registerIframes } from './register-iframes.js';
import { reportFaults } from './report-errors-and-csp-violations.js';
import { reportConnections } from './report-worker-and-webrtc-connections.js';
import { seedRandomness } from './seed-randomness.js';
import { installFirstInput } from './send-first-input.js';
import { watchRemovedScripts } from './watch-removed-scripts.js';
import { watchRequests } from './watch-requests.js';
import { watchScrollListeners } from './watch-scroll-listeners.js';
import { watchTimers } from './watch-timers.js';

/** The same in every run, so that a stored page makes the requests that were stored with it. */
const FROZEN_TIME = Date.UTC(2025, 5, 16, 12);

/**
 * The script that runs in each document before the page's own. Its functions are sent as text, so they can import
 * only types. Their order matters: `watchTimers` creates `window.__sitediff`, to which the later ones add.
 */
export function buildInitScript(runsSlowTimers: boolean): string {
  return [
    `(${clearSessionState})()`,
    `(${watchTimers})(${runsSlowTimers})`,
    `(${watchRequests})()`,
    `(${reportFaults})('${FAULT_REPORT_PREFIX}')`,
    `(${freezeDate})(${FROZEN_TIME})`,
    `(${seedRandomness})()`,
    `(${openShadowRoots})()`,
    `(${preserveWebglCanvases})()`,
    `(${watchScrollListeners})()`,
    `(${installFirstInput})()`,
    `(${installDomQueries})()`,
    `(${registerIframes})()`,
    `(${installClockControls})()`,
    `(${installInvisibilityCheck})()`,
    `(${installStyleOverrides})()`,
    `(${installCarouselFinder})()`,
    `(${installViewportOnlyHelper})()`,
    `(${disableSmoothScrolling})()`,
    `(${watchRemovedScripts})()`,
    `(${reportConnections})(${JSON.stringify(CONNECTION_MARKER)})`,
    `(${fakeServiceWorkers})()`,
    `(${blockNavigation})()`,
  ].join(';');
}
