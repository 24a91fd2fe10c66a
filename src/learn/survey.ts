import type { Element } from 'domhandler';
import { SIDES } from '../base/sides.js';
import type { Steadiness } from '../html/selector-for.js';
import { type Group, groupSightings, type Sighting } from './groups.js';
import { findNoise, type Variation } from './variations.js';
import { classifyFetched, varyingParts } from './varying-parts.js';
import type { PageVersions, Version } from './versions.js';
import { wordedAges } from './worded-ages.js';

/** A page that differs everywhere would otherwise get a rule for each of its words. */
const MOST_VARIATIONS_ON_A_PAGE = 300;

const isNoToken = (variation: Variation): boolean =>
  variation.kind !== 'value' || classifyFetched(variation.part.values).kind !== 'token';

/** Everything that varies between the fetches of the pages, and the ages that will, grouped by their likely source. */
export function survey(pages: PageVersions[]): { groups: Group[]; isSteady: Steadiness } {
  const unsteady = new Map<Element, Set<string>>();
  const sightings = pages.flatMap((page) =>
    SIDES.flatMap((side) => {
      const [version] = page[side];
      const varying = variationsIn(page[side], unsteady);
      if (varying.filter(isNoToken).length > MOST_VARIATIONS_ON_A_PAGE) return [];
      const ages = version?.tree ? wordedAges(version.tree) : [];
      return [...varying, ...ages].map((variation): Sighting => ({ path: page.path, side, version, variation }));
    }),
  );
  const isSteady: Steadiness = (element, attribute) => !unsteady.get(element)?.has(attribute);
  return { groups: groupSightings(sightings, isSteady), isSteady };
}

function variationsIn(versions: Version[], unsteady: Map<Element, Set<string>>): Variation[] {
  if (versions.every(({ form }) => form === versions[0].form)) return [];
  const trees = versions.flatMap(({ tree }) => tree ?? []);
  if (trees.length < versions.length) {
    return varyingParts(versions.map(({ form }) => form)).map((part) => ({ kind: 'value', place: 'file', part }));
  }
  const noise = findNoise(trees);
  for (const [element, attributes] of noise.unsteady) unsteady.set(element, attributes);
  return noise.variations;
}
