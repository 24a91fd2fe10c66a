// Reports the variations that got no rule because they may be faults.

import { type ChildNode, isText } from 'domhandler';
import type { SideName } from '../base/sides.js';
import type { IsStableAttribute } from '../html/build-selector.js';
import { outerHtml } from '../html/serialize.js';
import { visibleLines } from '../html/visible-text.js';
import { isMask } from '../noise/classify-values.js';
import { hasErrorWord, looksLikeError } from './detect-error-messages.js';
import { pickExamples } from './learned-rule-types-and-helpers.js';
import { describeElement } from './proposals/candidate-selectors.js';
import { couldBeFault } from './proposals/draft-value-rules.js';
import { containerVaries, isInside, selectContainers } from './proposals/find-ever-changing-elements.js';
import type { PageVersions } from './sampling/page-version-types.js';
import { listValues, type SideRelation } from './sampling/sampled-value-types-and-helpers.js';
import { collectVariations } from './variations/collect-variations-across-pages.js';
import type { Variation } from './variations/find-html-variations.js';
import { listSampledValues, type VariationGroup } from './variations/group-variations.js';

import { takeLastWords } from './variations/words-beside-value.js';
import { redactTokens } from './writing/redact-tokens.js';

export interface LearnFinding {
  /**
   * `error`: the text reads like an error. `one-side`: the other side is stable there. `one-site`: there is no other
   * side. `restless`: the element is so volatile that no rule holds; `where` is then its selector.
   */
  reason: 'error' | 'one-side' | 'one-site' | 'restless';
  /** The side that varies, if only one does. */
  side: SideName | null;
  kind: 'value' | 'content' | 'order' | 'presence';
  /** A short name for the element. */
  where: string;
  paths: string[];
  /** A few of the values seen. An empty text means that the place was empty. */
  examples: string[];
}

/** `pages` are the samples under all the rules. Errors come first, then what is on the most pages. */
export function findPossibleFaults(
  pages: PageVersions[],
  { isOneSite }: SideRelation,
  volatileSelectors: string[],
): LearnFinding[] {
  const { groups, isStable } = collectVariations(pages);
  const findings = groups.flatMap((group): LearnFinding[] => {
    const { kind, instances } = group;
    if (kind === 'classes' || !isSuspect(group)) return [];
    const { texts, errors } = collectTexts(group);
    const [{ side, variation }] = instances;
    const isOnOneSide = !isOneSite && instances.every((one) => one.side === side);
    if (errors.length === 0 && !isOnOneSide && !isOneSite) return [];
    if (errors.length === 0 && instances.every((one) => isInside(one.variation, volatileSelectors))) return [];
    return [
      {
        reason: errors.length > 0 ? 'error' : isOneSite ? 'one-site' : 'one-side',
        side: isOnOneSide ? side : null,
        kind: kind === 'items' ? 'content' : kind,
        where: describeLocation(variation, isStable),
        paths: [...new Set(instances.map(({ path }) => path))],
        examples: pickExamples([...errors, ...texts.filter((text) => !isMask(text))], 60),
      },
    ];
  });
  findings.push(...volatileSelectors.map((container) => describeVolatileElement(pages, container)));
  const rank = ({ reason }: LearnFinding): number => Number(reason === 'error');
  return findings.sort((a, b) => rank(b) - rank(a) || b.paths.length - a.paths.length);
}

function describeVolatileElement(pages: PageVersions[], container: string): LearnFinding {
  const varying = pages.filter((page) => containerVaries(page, container));
  const texts = varying
    .slice(0, 3)
    .flatMap(({ after }) => after)
    .map((version) => selectContainers(version, [container]).flatMap(visibleLines).join(', '));
  const paths = varying.map(({ path }) => path);
  return {
    reason: 'restless',
    side: null,
    kind: 'content',
    where: container,
    paths,
    examples: pickExamples(texts, 60),
  };
}

function describeLocation(variation: Variation, isStable: IsStableAttribute): string {
  if (!variation.element) {
    const isInFile = variation.kind === 'value' && variation.place === 'file';
    const name = isInFile && /[\p{L}_][\p{L}\d_-]*(?=\P{L}*$)/u.exec(takeLastWords(variation.part.left))?.[0];
    return name ? `the value after '${redactTokens(name)}'` : 'the text';
  }
  const place = describeElement(variation.element, isStable);
  if (variation.kind === 'value') return variation.attribute ? `${variation.attribute} of ${place}` : place;
  return variation.kind === 'presence' && isText(variation.contents[0][0]) ? `text in ${place}` : place;
}

function isSuspect(group: VariationGroup): boolean {
  if (group.kind !== 'value') return true;
  return group.instances.some(
    ({ variation }) => variation.part.values.some(isMask) || couldBeFault(variation, group.evidence.shape),
  );
}

function collectTexts(group: VariationGroup): { texts: string[]; errors: string[] } {
  if (group.kind === 'value') {
    const texts = listValues(group.evidence.seen);
    return { texts, errors: texts.filter(hasErrorWord) };
  }
  const contents = listValues(listSampledValues(group.instances, (variation) => variation.contents));
  const textOf = (nodes: ChildNode[]): string =>
    nodes.flatMap(visibleLines).join(', ') || nodes.map((node) => outerHtml(node)).join('');
  const errors = group.kind === 'order' ? [] : contents.filter((nodes) => nodes.some(looksLikeError));
  return { texts: contents.map(textOf), errors: errors.map(textOf) };
}
