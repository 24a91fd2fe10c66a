// Drafts the rules that could hide a varying block, such as a random list or a banner that comes and goes.

import { type ChildNode, type Element, isTag } from 'domhandler';
import { groupBy } from '../base/group-by.js';
import { escapeRegex } from '../base/text.js';
import { descendants, textOf } from '../html/nodes.js';
import type { Steadiness } from '../html/selector-for.js';
import { outerHtml } from '../html/serialize.js';
import { isMask } from '../noise/classify-values.js';
import { siblingsPattern } from './block-pattern.js';
import { isMarkedAsError, looksLikeError } from './error-signs.js';
import { type Seen, seenOnBothSides, type Trust, valuesOf } from './evidence.js';
import type { Candidate, LearnedRule } from './learned-rule.js';
import { placeName, preciseSelectors, selectorsFor } from './places.js';
import { type BlockVariation, contentOf } from './variations.js';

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
function leavesOf(nodes: ChildNode[], above = ''): string[] {
  if (nodes.length === 0) return [above];
  return nodes.flatMap((node) =>
    isTag(node) ? leavesOf(contentOf(node), `${above}${node.name} `) : above + node.type,
  );
}

/** Undefined if the samples do not show the block to be noise. */
export function blockPatterns(
  kind: BlockVariation['kind'],
  seen: Seen<ChildNode[]>[],
  { isOneSite, isSame }: Trust,
): BlockPatterns | undefined {
  if (kind === 'order' || kind === 'classes') return undefined;
  const isSound = (nodes: ChildNode[]): boolean =>
    nodes.length > 0 &&
    !isMask(nodes.map(textOf).join('')) &&
    !nodes.some(kind !== 'presence' && hasLinks(nodes) ? isMarkedAsError : looksLikeError);
  const sound = builtLikeMost(seen.filter(({ value }) => isSound(value)));
  const kept = isSame ? sound : seenOnBothSides(sound, (nodes) => [...leavesOf(nodes), `${nodes.length > 1}`]);
  const states = new Set(valuesOf(kept).map((nodes) => nodes.map((node) => outerHtml(node)).join(''))).size;
  // Without a second site to compare with, a block that comes and goes, or has only two states, may be a fault.
  const isSwitch = kind === 'presence' || states < 3;
  if (kept.length === 0 || (isSwitch && isOneSite && !isSame)) return undefined;
  const strictness = { needsBothSides: !isSame, hasLinks: valuesOf(kept).every(hasLinks) };
  const pattern = (allowsAnyAttributes: boolean): string =>
    siblingsPattern(kept, { ...strictness, allowsAnyAttributes });
  return [pattern(false), pattern(true)];
}

/** Drops samples that lack the usual structure, such as a line of text in place of a list of links. */
function builtLikeMost(seen: Seen<ChildNode[]>[]): Seen<ChildNode[]>[] {
  const leaves = seen.map(({ value }) => new Set(leavesOf(value)));
  const counts = groupBy(
    leaves.flatMap((own) => [...own]),
    (leaf) => leaf,
  );
  const [usual] = [...counts.values()].sort((a, b) => b.length - a.length);
  return usual?.length > seen.length / 2 ? seen.filter((_, index) => leaves[index].has(usual[0])) : seen;
}

/** Rules that would hide a block's variation, the most general first. */
export function blockCandidates(
  { kind, element }: BlockVariation,
  patterns: BlockPatterns | undefined,
  { isSame }: Trust,
  isSteady: Steadiness,
  wasTried: (rule: LearnedRule) => boolean,
): Candidate[] {
  const title = `${TITLES[kind]} ${placeName(element, isSteady)}`;
  const needsBothSides = !isSame && kind !== 'classes';
  // While the element is absent, `:nth-of-type` would select the sibling that takes its position.
  const selectors =
    kind === 'presence'
      ? selectorsFor(element, isSteady).filter((selector) => selector !== element.name && !selector.includes(':nth'))
      : preciseSelectors(element, isSteady);
  return selectors.flatMap((selector): Candidate[] => {
    if (kind === 'order' || kind === 'classes') {
      const type = kind === 'order' ? 'sort_children' : 'sort_classes';
      return [{ rule: { title, type, selector }, hides: 'order', needsBothSides }];
    }
    if (!patterns) return [];
    const [strict, lax] = patterns.map((inner) => ({ title, selector, ...substitution(kind, element, inner) }));
    return [{ rule: wasTried(strict) ? lax : strict, hides: kind === 'items' ? kind : 'block', needsBothSides }];
  });
}

function substitution(
  kind: BlockVariation['kind'],
  { name }: Element,
  inner: string,
): Record<'pattern' | 'substitute', string> {
  if (kind === 'presence') return { pattern: `\\A${inner}\\z`, substitute: '' };
  if (kind === 'items') return { pattern: inner, substitute: '[random]' };
  const tag = escapeRegex(name);
  return { pattern: String.raw`\A(<${tag}[^>]*>)${inner}\s*(?=</${tag}>\z)`, substitute: '\\1[random]' };
}
