import { blockedIn } from '../../replay/blocked-requests.js';
import { readBrowserSettings } from '../../replay/browser-settings.js';
import type { Aspect } from '../aspect.js';
import { LookGatherer } from './gatherer.js';
import { lookGroups, rankByLooks, sourcesOfLooks } from './groups.js';
import { LookObserver } from './observer.js';

export const look: Aspect = {
  covers: 'how pages are drawn',
  settings: readBrowserSettings,
  gatherer: (gathering) => new LookGatherer(gathering),
  observer: (observing) => new LookObserver(observing),
  groupers: [lookGroups],
  findCauses: sourcesOfLooks,
  rerank: rankByLooks,
  leftOut: (gathered, _, store) => blockedIn(gathered, store),
};
