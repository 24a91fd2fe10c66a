// Drafts the rules that could hide a varying block, such as a random list or a banner that comes and goes.

import { type ChildNode, type Element, isTag } from 'domhandler';
import { groupBy } from '../../base/group-by.js';
import { escapeRegex } from '../../base/text-helpers.js';
import type { IsStableAttribute } from '../../html/build-selector.js';
import { descendants, textOf } from '../../html/dom-helpers.js';
import { outerHtml } from '../../html/serialize.js';
import { isMask } from '../../noise/classify-values.js';
import { isMarkedAsError, looksLikeError } from '../detect-error-messages.js';
import type { LearnCandidate, LearnedRule } from '../learned-rule-types-and-helpers.js';
import {
  keepSeenOnBothSides,
  listValues,
  type Sampled,
  type SideRelation,
} from '../sampling/sampled-value-types-and-helpers.js';
import { type BlockVariation, listContent } from '../variations/find-html-variations.js';
import { describeElement, listPreciseSelectors, listSelectors } from './candidate-selectors.js';
import { buildSiblingsPattern } from './html-block-pattern.js';

const TITLES: Record<BlockVariation['kind'], string> = {
  order: 'Random order in',
  classes: 'Random order of classes on',
  content: 'Random content in',
  items: 'Random items in',
  presence: 'Now and then there is',
};

/** Patterns for what a block may hold: one that spells out its attributes, and one that does not. */
export type BlockPatterns = [strict: string, lax: string];

export const hasLinks = (nodes: ChildNode[]): boolean =>
  nodes
    .flatMap((node) => [node, ...descendants(node)])
    .some((node) => isTag(node) && ('href' in node.attribs || 'src' in node.attribs));

/** The path of tag names to each leaf, such as `li a text`. */
function listLeafPaths(nodes: ChildNode[], above = ''): string[] {
  if (nodes.length === 0) return [above];
  return nodes.flatMap((node) =>
    isTag(node) ? listLeafPaths(listContent(node), `${above}${node.name} `) : above + node.type,
  );
}

/** Undefined if the samples do not show the block to be noise. */
export function buildBlockPatterns(
  kind: BlockVariation['kind'],
  seen: Sampled<ChildNode[]>[],
  { isOneSite, hasSameContent }: SideRelation,
): BlockPatterns | undefined {
  if (kind === 'order' || kind === 'classes') return undefined;
  const isSound = (nodes: ChildNode[]): boolean =>
    nodes.length > 0 &&
    !isMask(nodes.map(textOf).join('')) &&
    !nodes.some(kind !== 'presence' && hasLinks(nodes) ? isMarkedAsError : looksLikeError);
  const sound = keepUsualStructure(seen.filter(({ value }) => isSound(value)));
  const kept = hasSameContent
    ? sound
    : keepSeenOnBothSides(sound, (nodes) => [...listLeafPaths(nodes), `${nodes.length > 1}`]);
  const states = new Set(listValues(kept).map((nodes) => nodes.map((node) => outerHtml(node)).join(''))).size;
  // Without a second site to compare with, a block that comes and goes, or has only two states, may be a fault.
  const isSwitch = kind === 'presence' || states < 3;
  if (kept.length === 0 || (isSwitch && isOneSite && !hasSameContent)) return undefined;
  const strictness = { needsBothSides: !hasSameContent, hasLinks: listValues(kept).every(hasLinks) };
  const pattern = (allowsAnyAttributes: boolean): string =>
    buildSiblingsPattern(kept, { ...strictness, allowsAnyAttributes });
  return [pattern(false), pattern(true)];
}

/** Drops samples that lack the usual structure, such as a line of text in place of a list of links. */
function keepUsualStructure(seen: Sampled<ChildNode[]>[]): Sampled<ChildNode[]>[] {
  const leaves = seen.map(({ value }) => new Set(listLeafPaths(value)));
  const counts = groupBy(
    leaves.flatMap((own) => [...own]),
    (leaf) => leaf,
  );
  const [usual] = [...counts.values()].sort((a, b) => b.length - a.length);
  return usual?.length > seen.length / 2 ? seen.filter((_, index) => leaves[index].has(usual[0])) : seen;
}

/** Rules that would hide a block's variation, the most general first. */
export function draftBlockRules(
  { kind, element }: BlockVariation,
  patterns: BlockPatterns | undefined,
  { hasSameContent }: SideRelation,
  isStable: IsStableAttribute,
  wasTried: (rule: LearnedRule) => boolean,
): LearnCandidate[] {
  const title = `${TITLES[kind]} ${describeElement(element, isStable)}`;
  const needsBothSides = !hasSameContent && kind !== 'classes';
  // While the element is absent, `:nth-of-type` would select the sibling that takes its position.
  const selectors =
    kind === 'presence'
      ? listSelectors(element, isStable).filter((selector) => selector !== element.name && !selector.includes(':nth'))
      : listPreciseSelectors(element, isStable);
  return selectors.flatMap((selector): LearnCandidate[] => {
    if (kind === 'order' || kind === 'classes') {
      const type = kind === 'order' ? 'sort_children' : 'sort_classes';
      return [{ rule: { title, type, selector }, hides: 'order', needsBothSides }];
    }
    if (!patterns) return [];
    const [strict, lax] = patterns.map((inner) => ({ title, selector, ...buildSubstitution(kind, element, inner) }));
    return [{ rule: wasTried(strict) ? lax : strict, hides: kind === 'items' ? kind : 'block', needsBothSides }];
  });
}

function buildSubstitution(
  kind: BlockVariation['kind'],
  { name }: Element,
  inner: string,
): Record<'pattern' | 'substitute', string> {
  if (kind === 'presence') return { pattern: `\\A${inner}\\z`, substitute: '' };
  if (kind === 'items') return { pattern: inner, substitute: '[random]' };
  const tag = escapeRegex(name);
  return { pattern: String.raw`\A(<${tag}[^>]*>)${inner}\s*(?=</${tag}>\z)`, substitute: '\\1[random]' };
}
