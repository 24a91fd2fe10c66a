// Groups the variations of all sampled pages by their likely source, so that one rule can cover each group.

import { type Element, isTag } from 'domhandler';
import { groupBy } from '../../base/group-by.js';
import type { SideName } from '../../base/sides.js';
import { buildStep, type IsStableAttribute } from '../../html/build-selector.js';
import type { Classification } from '../../noise/classify-values.js';
import { isHex } from '../../noise/detect-random-tokens.js';
import { isPast } from '../../noise/detect-relative-times.js';
import type { ValueEvidence } from '../proposals/draft-value-rules.js';
import type { PageVersion } from '../sampling/page-version-types.js';
import type { Sampled } from '../sampling/sampled-value-types-and-helpers.js';
import { type BlockVariation, isVisibleText, type ValueVariation, type Variation } from './find-html-variations.js';
import { isMarkedAsAge } from './find-relative-times.js';
import { classifyFetched } from './varying-substrings.js';
import { type AdjacentText, findSharedWords, hasWord, takeFirstWords, takeLastWords } from './words-beside-value.js';

export interface VariationInstance<T extends Variation = Variation> {
  path: string;
  side: SideName;
  /** The first fetch, to which the variation's elements belong. */
  version: PageVersion;
  variation: T;
}

/** One source of noise, as seen on all the pages that have it. */
export type VariationGroup =
  | { kind: BlockVariation['kind']; instances: VariationInstance<BlockVariation>[] }
  | { kind: 'value'; instances: VariationInstance<ValueVariation>[]; evidence: ValueEvidence };

type ValueInstances = VariationInstance<ValueVariation>[];

/** With more different words than this beside the values of one place, the words are row data and not labels. */
const MAX_LABELS = 8;

const partition = <T>(items: T[], toKey: (item: T) => string): T[][] => [...groupBy(items, toKey).values()];

/** The values that the fetches had, each with its side and path. */
export function listSampledValues<V extends Variation, T>(
  instances: VariationInstance<V>[],
  pickValues: (variation: V) => T[],
): Sampled<T>[] {
  return instances.flatMap(({ path, side, variation }) =>
    pickValues(variation).map((value) => ({ value, side, path })),
  );
}

/** Blocks come first, as they may contain the values. Within each kind, the most frequent group comes first. */
export function groupVariations(instances: VariationInstance[], isStable: IsStableAttribute): VariationGroup[] {
  const toLocationKey = (element?: Element): string => {
    const { parent } = element ?? {};
    return element
      ? `${parent && isTag(parent) ? buildStep(parent, isStable) : ''} ${buildStep(element, isStable)}`
      : '';
  };
  const largestFirst = (a: VariationGroup, b: VariationGroup): number => b.instances.length - a.instances.length;
  const blocks = partition(
    instances.filter((one): one is VariationInstance<BlockVariation> => one.variation.kind !== 'value'),
    ({ variation }) => `${variation.kind} ${toLocationKey(variation.element)}`,
  ).map((group): VariationGroup => ({ kind: group[0].variation.kind, instances: group }));

  const values = partition(
    instances.filter((one): one is VariationInstance<ValueVariation> => one.variation.kind === 'value'),
    ({ variation }) =>
      `${variation.place} ${variation.attribute} ${toLocationKey(variation.element)} ${classifyTimeOrAge(variation)}`,
  )
    .flatMap(splitByNearestWords)
    .map((group): VariationGroup => ({ kind: 'value', instances: group, evidence: gatherEvidence(group) }));
  return [...blocks.sort(largestFirst), ...values.sort(largestFirst)];
}

const classifyVariation = ({ isWordedAge, part }: ValueVariation): string =>
  isWordedAge ? 'age' : classifyFetched(part.values).kind;

/**
 * `time`, `age` or nothing. A few values are enough to recognise those, but not to tell a token from a number or a
 * word.
 */
const classifyTimeOrAge = (variation: ValueVariation): string =>
  /time|age/.exec(classifyVariation(variation))?.[0] ?? '';

const hasRecurringValue = (values: string[]): boolean =>
  values.some((value, index) => value !== values[index - 1] && values.indexOf(value) < index);

function gatherEvidence(group: ValueInstances): ValueEvidence {
  const variations = group.map(({ variation }) => variation);
  const seen = listSampledValues(group, ({ part }) => part.values);
  const inside = findSharedWords(variations.map(takeWordsInside));
  const shape = {
    ...classifyGroup(variations, inside),
    alternates: variations.some(({ part }) => hasRecurringValue(part.values)),
  };
  const starts = variations.flatMap(({ part }) => (part.isFirst ? [part.left] : []));
  return { seen, shape, starts, inside, outside: findSharedWords(variations.map(takeWordsAround)) };
}

function classifyGroup(variations: ValueVariation[], { left }: AdjacentText): Classification {
  if (classifyTimeOrAge(variations[0]) === 'age') {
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

function takeWordsInside(variation: ValueVariation): AdjacentText {
  const { left, right } = variation.part;
  const isCounter = isVisibleText(variation) && classifyVariation(variation) === 'number';
  return { left: takeLastWords(left), right: takeFirstWords(right, isCounter ? 3 : 1) };
}

/** The words outside a value's text node, on each side where the node has no words of its own. */
function takeWordsAround(variation: ValueVariation): AdjacentText {
  const { part, outside, element } = variation;
  const none = { left: '', right: '' };
  if (!outside || (element && isMarkedAsAge(element) && part.values.every(isPast))) return none;
  const [hasLeft, hasRight] = [!part.isFirst || hasWord(part.left), !part.isLast || hasWord(part.right)];
  const isNumber = classifyVariation(variation) === 'number';
  // A number followed only by a unit is identified by its label, because "12 EUR" alone may be a bid or a price.
  if (outside.isLabel && isNumber && !hasLeft && /^\P{L}*\p{L}{1,3}\P{L}*$/u.test(part.right)) return outside;
  if ((outside.isLabel || !isNumber) && hasWord(part.left + part.right)) return none;
  return { left: hasLeft ? '' : outside.left, right: hasRight ? '' : outside.right };
}

/**
 * Splits the values of one place by the words beside them. Words that only one page or row has are no labels, so
 * such values are joined again: by the word before, else by the word after, else by their kind.
 */
function splitByNearestWords(instances: ValueInstances): ValueInstances[] {
  const words = new Map(
    instances.map(({ variation }) => {
      const [inside, around] = [takeWordsInside(variation), takeWordsAround(variation)];
      const left = /\p{L}+(?=\P{L}*$)/u.exec(`${around.left} ${inside.left}`)?.[0] ?? '';
      const right = /\p{L}+/u.exec(`${inside.right} ${around.right}`)?.[0] ?? '';
      const isCounter = isVisibleText(variation) && classifyVariation(variation) === 'number';
      return [variation, [`${left} ${isCounter || !left ? right : ''}`, left, right, classifyVariation(variation)]];
    }),
  );
  const toKey = ({ variation }: VariationInstance<ValueVariation>, step: number): string =>
    words.get(variation)?.[step] ?? '';
  const countPages = (group: ValueInstances): number => new Set(group.map(({ path }) => path)).size;
  // "ago" identifies an age well enough, so a few different words beside it, such as authors' names, are ignored.
  const maxLabels = instances.every(({ variation }) => variation.part.values.every(isPast)) ? 2 : MAX_LABELS;

  let groups = partition(instances, (one) => toKey(one, 0));
  for (const step of [1, 2, 3]) {
    groups = partition(groups, (group) => toKey(group[0], step)).flatMap((alike) => {
      if (!toKey(alike[0][0], step)) return alike;
      if (alike.length > maxLabels && isVisibleText(alike[0][0].variation)) return [alike.flat()];
      const own = alike.filter((group) => countPages(group) === 1);
      return countPages(own.flat()) < 3 ? alike : [...alike.filter((group) => !own.includes(group)), own.flat()];
    });
  }
  return groups;
}
