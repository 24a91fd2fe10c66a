import { blockedIn } from '../../replay/blocked-requests.js';
import type { Aspect } from '../aspect.js';
import { LookGatherer } from './gatherer.js';
import { LookObserver } from './observer.js';

export const look: Aspect = {
  covers: 'how pages are drawn',
  gatherer: (gathering) => new LookGatherer(gathering),
  observer: (observing) => new LookObserver(observing),
  leftOut: (gathered, _, store) => blockedIn(gathered, store),
};
