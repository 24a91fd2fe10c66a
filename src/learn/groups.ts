// Groups the variations of all sampled pages by their likely source, so that one rule can cover each group.

import { type Element, isTag } from 'domhandler';
import { groupBy } from '../base/group-by.js';
import type { SideName } from '../base/sides.js';
import { type Steadiness, stepFor } from '../html/selector-for.js';
import type { Classification } from '../noise/classify-values.js';
import { isHex } from '../noise/random-tokens.js';
import { isPast } from '../noise/relative-times.js';
import type { Seen } from './evidence.js';
import { type Beside, firstWords, hasWord, lastWords, sharedWords } from './surroundings.js';
import type { ValueEvidence } from './value-candidates.js';
import { type BlockVariation, isShown, type ValueVariation, type Variation } from './variations.js';
import { classifyFetched } from './varying-parts.js';
import type { Version } from './versions.js';
import { isMarkedAsAge } from './worded-ages.js';

export interface Sighting<T extends Variation = Variation> {
  path: string;
  side: SideName;
  /** The first fetch, to which the variation's elements belong. */
  version: Version;
  variation: T;
}

/** One source of noise, as seen on all the pages that have it. */
export type Group =
  | { kind: BlockVariation['kind']; sightings: Sighting<BlockVariation>[] }
  | { kind: 'value'; sightings: Sighting<ValueVariation>[]; evidence: ValueEvidence };

type ValueSightings = Sighting<ValueVariation>[];

/** With more different words than this beside the values of one place, the words are row data and not labels. */
const MOST_LABELS = 8;

const groupsOf = <T>(items: T[], keyOf: (item: T) => string): T[][] => [...groupBy(items, keyOf).values()];

/** The values that the fetches had, each with its side and path. */
export function seenIn<V extends Variation, T>(sightings: Sighting<V>[], valuesOf: (variation: V) => T[]): Seen<T>[] {
  return sightings.flatMap(({ path, side, variation }) => valuesOf(variation).map((value) => ({ value, side, path })));
}

/** Blocks come first, as they may contain the values. Within each kind, the most frequent group comes first. */
export function groupSightings(sightings: Sighting[], isSteady: Steadiness): Group[] {
  const placeOf = (element?: Element): string => {
    const { parent } = element ?? {};
    return element ? `${parent && isTag(parent) ? stepFor(parent, isSteady) : ''} ${stepFor(element, isSteady)}` : '';
  };
  const widestFirst = (a: Group, b: Group): number => b.sightings.length - a.sightings.length;
  const blocks = groupsOf(
    sightings.filter((one): one is Sighting<BlockVariation> => one.variation.kind !== 'value'),
    ({ variation }) => `${variation.kind} ${placeOf(variation.element)}`,
  ).map((group): Group => ({ kind: group[0].variation.kind, sightings: group }));

  const values = groupsOf(
    sightings.filter((one): one is Sighting<ValueVariation> => one.variation.kind === 'value'),
    ({ variation }) => `${variation.place} ${variation.attribute} ${placeOf(variation.element)} ${familyOf(variation)}`,
  )
    .flatMap(byNearestWords)
    .map((group): Group => ({ kind: 'value', sightings: group, evidence: evidenceOf(group) }));
  return [...blocks.sort(widestFirst), ...values.sort(widestFirst)];
}

const ownShape = ({ isWordedAge, part }: ValueVariation): string =>
  isWordedAge ? 'age' : classifyFetched(part.values).kind;

/**
 * `time`, `age` or nothing. A few values are enough to recognise those, but not to tell a token from a number or a
 * word.
 */
const familyOf = (variation: ValueVariation): string => /time|age/.exec(ownShape(variation))?.[0] ?? '';

const comesBack = (values: string[]): boolean =>
  values.some((value, index) => value !== values[index - 1] && values.indexOf(value) < index);

function evidenceOf(group: ValueSightings): ValueEvidence {
  const variations = group.map(({ variation }) => variation);
  const seen = seenIn(group, ({ part }) => part.values);
  const inside = sharedWords(variations.map(wordsInside));
  const shape = {
    ...sharedShape(variations, inside),
    takesTurns: variations.some(({ part }) => comesBack(part.values)),
  };
  return { seen, shape, inside, outside: sharedWords(variations.map(wordsAround)) };
}

function sharedShape(variations: ValueVariation[], { left }: Beside): Classification {
  if (familyOf(variations[0]) === 'age') {
    const ages = variations.flatMap(
      ({ isWordedAge, part }) => (isWordedAge ? part : classifyFetched(part.values)).values,
    );
    return { kind: 'age', values: ages };
  }
  const values = variations.flatMap(({ part }) => part.values);
  // A few hex digits could be a colour or a number, but not as the value of a parameter.
  const isShortHash =
    left.endsWith('=') &&
    values.every(({ length }) => length >= 6 && length === values[0].length) &&
    isHex(values.join('')) &&
    hasWord(values.join(''));
  return isShortHash ? { kind: 'token', values } : classifyFetched(values);
}

function wordsInside(variation: ValueVariation): Beside {
  const { left, right } = variation.part;
  const isCounter = isShown(variation) && ownShape(variation) === 'number';
  return { left: lastWords(left), right: firstWords(right, isCounter ? 3 : 1) };
}

/** The words outside a value's text node, on each side where the node has no words of its own. */
function wordsAround(variation: ValueVariation): Beside {
  const { part, outside, element } = variation;
  const none = { left: '', right: '' };
  if (!outside || (element && isMarkedAsAge(element) && part.values.every(isPast))) return none;
  const [hasLeft, hasRight] = [!part.isFirst || hasWord(part.left), !part.isLast || hasWord(part.right)];
  const isNumber = ownShape(variation) === 'number';
  // A unit says less than a label does: "12 EUR" may be a bid or a price.
  if (outside.isLabel && isNumber && !hasLeft && /^\P{L}*\p{L}{1,3}\P{L}*$/u.test(part.right)) return outside;
  if ((outside.isLabel || !isNumber) && hasWord(part.left + part.right)) return none;
  return { left: hasLeft ? '' : outside.left, right: hasRight ? '' : outside.right };
}

/**
 * Splits the values of one place by the words beside them. Words that only one page or row has are no labels, so
 * such values are joined again: by the word before, else by the word after, else by their kind.
 */
function byNearestWords(sightings: ValueSightings): ValueSightings[] {
  const words = new Map(
    sightings.map(({ variation }) => {
      const [inside, around] = [wordsInside(variation), wordsAround(variation)];
      const left = /\p{L}+(?=\P{L}*$)/u.exec(`${around.left} ${inside.left}`)?.[0] ?? '';
      const right = /\p{L}+/u.exec(`${inside.right} ${around.right}`)?.[0] ?? '';
      const isCounter = isShown(variation) && ownShape(variation) === 'number';
      return [variation, [`${left} ${isCounter || !left ? right : ''}`, left, right, ownShape(variation)]];
    }),
  );
  const keyOf = ({ variation }: Sighting<ValueVariation>, step: number): string => words.get(variation)?.[step] ?? '';
  const pagesOf = (group: ValueSightings): number => new Set(group.map(({ path }) => path)).size;
  // "ago" identifies an age well enough, so a few different words beside it, such as authors' names, are ignored.
  const mostLabels = sightings.every(({ variation }) => variation.part.values.every(isPast)) ? 2 : MOST_LABELS;

  let groups = groupsOf(sightings, (one) => keyOf(one, 0));
  for (const step of [1, 2, 3]) {
    groups = groupsOf(groups, (group) => keyOf(group[0], step)).flatMap((alike) => {
      if (!keyOf(alike[0][0], step)) return alike;
      if (alike.length > mostLabels && isShown(alike[0][0].variation)) return [alike.flat()];
      const own = alike.filter((group) => pagesOf(group) === 1);
      return pagesOf(own.flat()) < 3 ? alike : [...alike.filter((group) => !own.includes(group)), own.flat()];
    });
  }
  return groups;
}
