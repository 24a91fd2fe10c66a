// Reports the variations that got no rule because they may be faults.

import { type ChildNode, isText } from 'domhandler';
import type { SideName } from '../base/sides.js';
import type { Steadiness } from '../html/selector-for.js';
import { outerHtml } from '../html/serialize.js';
import { visibleLines } from '../html/visible-text.js';
import { isMask } from '../noise/classify-values.js';
import { looksLikeError, soundsLikeError } from './error-signs.js';
import { type Trust, valuesOf } from './evidence.js';
import { type Group, seenIn } from './groups.js';
import { examplesOf } from './learned-rule.js';
import { placeName } from './places.js';
import { holdersIn, liesIn, variesIn } from './restless.js';
import { survey } from './survey.js';
import { couldBeFault } from './value-candidates.js';
import type { Variation } from './variations.js';
import type { PageVersions } from './versions.js';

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
export function findingsIn(pages: PageVersions[], { isOneSite }: Trust, restless: string[]): LearnFinding[] {
  const { groups, isSteady } = survey(pages);
  const findings = groups.flatMap((group): LearnFinding[] => {
    const { kind, sightings } = group;
    if (kind === 'classes' || !isSuspect(group)) return [];
    const { texts, errors } = textsOf(group);
    const [{ side, variation }] = sightings;
    const isOnOneSide = !isOneSite && sightings.every((one) => one.side === side);
    if (errors.length === 0 && !isOnOneSide && !isOneSite) return [];
    if (errors.length === 0 && sightings.every((one) => liesIn(one.variation, restless))) return [];
    return [
      {
        reason: errors.length > 0 ? 'error' : isOneSite ? 'one-site' : 'one-side',
        side: isOnOneSide ? side : null,
        kind: kind === 'items' ? 'content' : kind,
        where: whereOf(variation, isSteady),
        paths: [...new Set(sightings.map(({ path }) => path))],
        examples: examplesOf([...errors, ...texts.filter((text) => !isMask(text))], 60),
      },
    ];
  });
  findings.push(...restless.map((holder) => restlessFinding(pages, holder)));
  const rank = ({ reason }: LearnFinding): number => Number(reason === 'error');
  return findings.sort((a, b) => rank(b) - rank(a) || b.paths.length - a.paths.length);
}

function restlessFinding(pages: PageVersions[], holder: string): LearnFinding {
  const varying = pages.filter((page) => variesIn(page, holder));
  const texts = varying
    .slice(0, 3)
    .flatMap(({ after }) => after)
    .map((version) => holdersIn(version, [holder]).flatMap(visibleLines).join(', '));
  const paths = varying.map(({ path }) => path);
  return { reason: 'restless', side: null, kind: 'content', where: holder, paths, examples: examplesOf(texts, 60) };
}

function whereOf(variation: Variation, isSteady: Steadiness): string {
  if (!variation.element) return 'the text';
  const place = placeName(variation.element, isSteady);
  if (variation.kind === 'value') return variation.attribute ? `${variation.attribute} of ${place}` : place;
  return variation.kind === 'presence' && isText(variation.contents[0][0]) ? `text in ${place}` : place;
}

function isSuspect(group: Group): boolean {
  if (group.kind !== 'value') return true;
  return group.sightings.some(
    ({ variation }) => variation.part.values.some(isMask) || couldBeFault(variation, group.evidence.shape),
  );
}

function textsOf(group: Group): { texts: string[]; errors: string[] } {
  if (group.kind === 'value') {
    const texts = valuesOf(group.evidence.seen);
    return { texts, errors: texts.filter(soundsLikeError) };
  }
  const contents = valuesOf(seenIn(group.sightings, (variation) => variation.contents));
  const textOf = (nodes: ChildNode[]): string =>
    nodes.flatMap(visibleLines).join(', ') || nodes.map((node) => outerHtml(node)).join('');
  const errors = group.kind === 'order' ? [] : contents.filter((nodes) => nodes.some(looksLikeError));
  return { texts: contents.map(textOf), errors: errors.map(textOf) };
}
