// The `controls` aspect: presses what a visitor can operate on both versions of a page, and compares the effects.
import { describeBlockedRequests } from '../../replay/apply-and-report-blocked-hosts.js';
import { readBrowserSettings } from '../../replay/browser-settings.js';
import type { Aspect } from '../aspect.js';
import { ControlsGatherer } from './gatherer.js';
import { controlGroups } from './groups.js';
import { ControlsObserver } from './observer.js';

export const controls: Aspect = {
  covers: 'what buttons and menus do',
  settings: readBrowserSettings,
  gatherer: (gathering) => new ControlsGatherer(gathering),
  observer: (observing) => new ControlsObserver(observing),
  needsInput: true,
  groupers: [controlGroups],
  // With `look` on, that aspect names the same requests.
  leftOut: (gathered, { also }, store) => (also?.includes('look') ? [] : describeBlockedRequests(gathered, store)),
};
