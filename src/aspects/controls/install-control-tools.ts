import { installElementHelpers } from '../../browser/in-page/controls/install-element-helpers.js';
import { installHoverFinder } from '../../browser/in-page/controls/install-hover-finder.js';
import { installPartReader } from '../../browser/in-page/controls/install-part-reader.js';
import { installStyleReader } from '../../browser/in-page/controls/install-style-reader.js';
import type { Tab } from '../../browser/tab.js';

/** Prepares a loaded page for the functions in `browser/in-page/controls`. */
export async function installControlTools(tab: Tab): Promise<void> {
  const others = [installPartReader, installStyleReader, installHoverFinder].map((install) => `(${install})()`);
  // Only the DevTools console's own `getEventListeners` tells which elements a script listens to.
  const { exceptionDetails: thrown } = await tab.send('Runtime.evaluate', {
    expression: [`(${installElementHelpers})(getEventListeners)`, ...others].join(';'),
    includeCommandLineAPI: true,
  });
  if (thrown) throw new Error(thrown.exception?.description ?? thrown.text);
}
