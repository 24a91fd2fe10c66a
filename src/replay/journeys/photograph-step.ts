import { contentHash } from '../../base/hash.js';
import type { Box } from '../../browser/drawn-page-types.js';
import { maskShownValues } from '../../browser/in-page/journeys/mask-shown-values.js';
import type { Tab } from '../../browser/tab.js';
import type { Content } from '../../site/page-and-failure-types.js';
import type { EnvironmentMasker } from './mask-environment-values.js';

/** A PNG of what is in the window. The page cannot be used afterwards. */
export async function photographWindow(tab: Tab, environment: EnvironmentMasker): Promise<Content> {
  await tab.run(maskShownValues, environment.patterns);
  const body = await tab.takeScreenshot(await tab.run((): Box => [0, scrollY, innerWidth, innerHeight]));
  return { body, type: 'image/png', hash: contentHash(body) };
}
