import type { Element } from 'domhandler';
import { SIDES } from '../../base/sides.js';
import type { IsStableAttribute } from '../../html/build-selector.js';
import type { PageVersion, PageVersions } from '../sampling/page-version-types.js';
import { findVariations, type Variation } from './find-html-variations.js';
import { findTextVariations } from './find-non-html-variations.js';
import { findAgesByWording } from './find-relative-times.js';
import { groupVariations, type VariationGroup, type VariationInstance } from './group-variations.js';
import { classifyFetched } from './varying-substrings.js';

/** A page that differs everywhere would otherwise get a rule for each of its words. */
const MAX_VARIATIONS_ON_A_PAGE = 300;

const isNotToken = (variation: Variation): boolean =>
  variation.kind !== 'value' || classifyFetched(variation.part.values).kind !== 'token';

/** Everything that varies between the fetches of the pages, and the ages that will, grouped by their likely source. */
export function collectVariations(pages: PageVersions[]): { groups: VariationGroup[]; isStable: IsStableAttribute } {
  const unstable = new Map<Element, Set<string>>();
  const instances = pages.flatMap((page) =>
    SIDES.flatMap((side) => {
      const [version] = page[side];
      const varying = findPageVariations(page[side], unstable);
      if (varying.filter(isNotToken).length > MAX_VARIATIONS_ON_A_PAGE) return [];
      const ages = version?.tree ? findAgesByWording(version.tree) : [];
      return [...varying, ...ages].map(
        (variation): VariationInstance => ({ path: page.path, side, version, variation }),
      );
    }),
  );
  const isStable: IsStableAttribute = (element, attribute) => !unstable.get(element)?.has(attribute);
  return { groups: groupVariations(instances, isStable), isStable };
}

function findPageVariations(versions: PageVersion[], unstable: Map<Element, Set<string>>): Variation[] {
  if (versions.every(({ form }) => form === versions[0].form)) return [];
  const trees = versions.flatMap(({ tree }) => tree ?? []);
  if (trees.length < versions.length) return findTextVariations(versions.map(({ form }) => form));
  const noise = findVariations(trees);
  for (const [element, attributes] of noise.unstable) unstable.set(element, attributes);
  return noise.variations;
}
