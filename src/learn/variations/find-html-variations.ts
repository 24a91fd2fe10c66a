// Walks several fetches of one page side by side, and lists what differs between them.

import {
  type AnyNode,
  type ChildNode,
  type Document,
  type Element,
  isComment,
  isTag,
  isText,
  type Text,
} from 'domhandler';
import { diffSequences } from '../../base/sequence-diff.js';
import { buildStep } from '../../html/build-selector.js';
import { childrenOf, classesOf, isBlank, parentName } from '../../html/dom-helpers.js';
import { RAW_TEXT } from '../../html/element-categories.js';
import { visibleLines } from '../../html/visible-text.js';
import {
  allEqual,
  areReordered,
  fingerprintNode,
  haveSameHtml,
  isShuffled,
} from './match-nodes-and-detect-shuffles.js';
import { classifyFetched, findVaryingSubstrings, type VaryingSubstring } from './varying-substrings.js';
import { findWordsOutside, type OutsideWords } from './words-beside-value.js';

export interface ValueVariation {
  kind: 'value';
  place: 'text' | 'attribute' | 'comment' | 'file';
  element?: Element;
  attribute?: string;
  part: VaryingSubstring;
  outside?: OutsideWords;
  /** The value was recognised as an age by its wording, whether or not it changed between fetches. */
  isWordedAge?: boolean;
  /** The value stands in JSON without quotes. */
  isBareJson?: boolean;
}

export interface BlockVariation {
  /**
   * What varies: the order of the element's children or classes, all of its content, a run of items among stable
   * children, or whether the element is there at all.
   */
  kind: 'order' | 'classes' | 'content' | 'items' | 'presence';
  element: Element;
  /** The element in each fetch. */
  fetches: Element[];
  /** The nodes that vary, in each fetch. */
  contents: ChildNode[][];
}

export type Variation = ValueVariation | BlockVariation;

export interface PageNoise {
  variations: Variation[];
  /** Attributes that differ between fetches, which no selector may rely on. */
  unstable: Map<Element, Set<string>>;
}

/** What was found in a node and its descendants. */
interface SubtreeNoise {
  variations: Variation[];
  /** The node holds words, links or images that differ from fetch to fetch, and not just tokens. */
  isRandom: boolean;
  hasStableContent: boolean;
}

/** Whether the text is in a script, a style or a file that is not HTML, where nothing is escaped. */
export const isCode = ({ place, element }: Pick<ValueVariation, 'place' | 'element'>): boolean =>
  place === 'file' || (place === 'text' && RAW_TEXT.has(element?.name ?? ''));

export const isVisibleText = (where: Pick<ValueVariation, 'place' | 'element'>): boolean =>
  where.place === 'text' && !isCode(where);

function toBlockVariation(
  kind: BlockVariation['kind'],
  fetches: Element[],
  contents = fetches.map(listContent),
): BlockVariation {
  return { kind, element: fetches[0], fetches, contents };
}

export const listContent = (node: AnyNode): ChildNode[] =>
  childrenOf(node).filter((child) => !isText(child) || !isBlank(child.data));

const getNodeName = (node: AnyNode): string => (isTag(node) ? node.name : node.type);

/** Drops the s of "2 views", as a counter's rule handles it, even if the number has an element of its own. */
const withoutPlurals = (text: string): string => text.replace(/((?:^|\d)\s+\p{L}{3,})s(?!\p{L})/gu, '$1');

function hasContent(node: AnyNode): boolean {
  if (isText(node)) return /[\p{L}\p{N}]/u.test(node.data);
  return (isTag(node) && ('href' in node.attribs || 'src' in node.attribs)) || childrenOf(node).some(hasContent);
}

/** What differs between several fetches of one page from one side. */
export function findVariations(fetches: Document[]): PageNoise {
  const unstable: PageNoise['unstable'] = new Map();

  const compareValues = (versions: string[], where: Omit<ValueVariation, 'kind' | 'part'>): SubtreeNoise => {
    // Words in random order cannot be sorted by a rule, and masking them would hide what they are.
    const wordLists = versions.map((version) => version.match(/[\p{L}\p{N}]+/gu) ?? []);
    if (areReordered(wordLists)) return { variations: [], isRandom: false, hasStableContent: true };
    const singular = isVisibleText(where) ? versions.map(withoutPlurals) : versions;
    if (allEqual(singular)) return { variations: [], isRandom: false, hasStableContent: true };
    const parts = findVaryingSubstrings(
      allEqual(versions.map((version) => version.replace(/\P{L}+/gu, ''))) ? versions : singular,
      isVisibleText(where) || /^(?:title|alt|content|aria-label)$/.test(where.attribute ?? ''),
    );
    const names = parts.map(({ values }) => classifyFetched(values).kind);
    const stableText = parts.map(({ left, right, isLast }) => left + (isLast ? right : '')).join('');
    // Two random sentences share a word now and then.
    const isMostlyRandom =
      names.includes('text') &&
      (parts.length > 2 || !/[\p{L}\p{N}]/u.test(stableText)) &&
      stableText.length < versions[0].length / 2;
    const kept = isMostlyRandom ? [{ left: '', right: '', isFirst: true, isLast: true, values: versions }] : parts;
    const isLink = where.attribute === 'href' || where.attribute === 'src';
    const leadsElsewhere = isLink && !/\?|^(?:\w+:)?\/\/[^/]*$/.test(parts[0].left) && names[0] !== 'token';
    return {
      variations: kept.map((part) => ({ kind: 'value', ...where, part })),
      isRandom: leadsElsewhere || (isVisibleText(where) && names.includes('text')),
      hasStableContent: isLink
        ? !leadsElsewhere
        : where.place === 'text' && !isMostlyRandom && /[\p{L}\p{N}]/u.test(stableText),
    };
  };

  const compareAttributes = (elements: Element[]): SubtreeNoise[] => {
    const [element] = elements;
    return [...new Set(elements.flatMap(({ attribs }) => Object.keys(attribs)))].map((attribute): SubtreeNoise => {
      const versions = elements.map(({ attribs }) => attribs[attribute]);
      if (allEqual(versions))
        return { variations: [], isRandom: false, hasStableContent: attribute === 'href' || attribute === 'src' };
      unstable.set(element, (unstable.get(element) ?? new Set()).add(attribute));
      if (attribute === 'class' && allEqual(elements.map((one) => classesOf(one).sort().join()))) {
        return { variations: [toBlockVariation('classes', elements)], isRandom: false, hasStableContent: false };
      }
      // An attribute that comes and goes is left to be reported as unstable.
      if (versions.some((version) => version === undefined))
        return { variations: [], isRandom: false, hasStableContent: false };
      return compareValues(versions, { place: 'attribute', element, attribute });
    });
  };

  const compareChildren = (parents: AnyNode[]): SubtreeNoise => {
    const [parent] = parents;
    const lists = parents.map(listContent);
    if (isTag(parent) && isShuffled(lists))
      return { variations: [toBlockVariation('order', parents as Element[])], isRandom: false, hasStableContent: true };
    if (allEqual(lists.map((list) => list.map(getNodeName).join()))) {
      return combine(lists[0].map((_, index) => compareNodes(lists.map((list) => list[index]))));
    }
    return compareUnevenChildren(parents);
  };

  const compareNodes = (nodes: AnyNode[]): SubtreeNoise => {
    const [node] = nodes;
    if (haveSameHtml(nodes)) return { variations: [], isRandom: false, hasStableContent: hasContent(node) };
    if (isText(node) || isComment(node)) {
      const versions = nodes.map((one) => ('data' in one ? one.data : ''));
      const element = parentName(node) ? (node.parent as Element) : undefined;
      if (!isText(node)) return compareValues(versions, { place: 'comment' });
      const outside = isVisibleText({ place: 'text', element }) ? findWordsOutside(nodes as Text[]) : undefined;
      return compareValues(versions, { place: 'text', element, outside });
    }
    const inside = compareChildren(nodes);
    if (!isTag(node)) return inside;
    // The outermost element with no stable content is one random block. An inner block with an id or class stays the
    // block.
    const [only] = inside.variations;
    const isNamedBlock =
      inside.variations.length === 1 && only.kind === 'content' && buildStep(only.element) !== only.element.name;
    const isBlock =
      inside.isRandom &&
      !inside.hasStableContent &&
      !isNamedBlock &&
      !['html', 'head', 'body', 'main'].includes(node.name);
    return combine([
      ...compareAttributes(nodes as Element[]),
      isBlock ? { ...inside, variations: [toBlockVariation('content', nodes as Element[])] } : inside,
    ]);
  };

  return { variations: compareNodes(fetches).variations, unstable };
}

/**
 * For children that come and go. Those that every fetch has are examined in a later pass, once rules hide the others.
 */
function compareUnevenChildren(parents: AnyNode[]): SubtreeNoise {
  const lists = parents.map(listContent);
  const fingerprints = new Map(lists.flat().map((node) => [node, fingerprintNode(node)]));
  const toStep = (node: ChildNode): string => (isTag(node) ? buildStep(node) : '');
  const keys = lists.map((list) =>
    list.map((node) => (isTag(node) && toStep(node) !== node.name ? toStep(node) : fingerprints.get(node))),
  );
  const intermittent = new Set<ChildNode>();
  for (const [index, list] of lists.entries()) {
    for (const span of diffSequences(keys[0], keys[index])) {
      for (const node of [...lists[0].slice(span.aStart, span.aEnd), ...list.slice(span.bStart, span.bEnd)])
        intermittent.add(node);
    }
  }
  // Two alternating layouts hold the same words, which are not noise.
  const lines = parents.map((one) => new Set(visibleLines(one)));
  const isInEveryFetch = (line: string): boolean => lines.every((own) => own.has(line));
  const intermittentElements = [...intermittent]
    .filter(isTag)
    .filter((element) => !visibleLines(element).some(isInEveryFetch));

  // Items that every fetch has, but seldom the same ones, are a random list. An empty list must still count as a
  // change.
  const listItems = (step: string): ChildNode[][] => lists.map((list) => list.filter((node) => toStep(node) === step));
  const isList = (step: string): boolean => {
    const items = listItems(step).map((list) => new Set(list.map((node) => fingerprints.get(node))));
    const constant = [...items[0]].filter((item) => items.every((own) => own.has(item)));
    return items.every(({ size }) => size > constant.length);
  };
  const listed = isTag(parents[0]) ? [...new Set(intermittentElements.map(toStep))].filter(isList) : [];
  const isListed = (node: ChildNode): boolean => listed.includes(toStep(node));
  return {
    variations: [
      ...listed.map((step) => toBlockVariation('items', parents as Element[], listItems(step))),
      // No rule removes bare text, but it is reported, as servers print their warnings that way.
      ...[...intermittent]
        .filter((node) => isText(node) && parentName(node) && !visibleLines(node).some(isInEveryFetch))
        .map((text) => toBlockVariation('presence', [text.parent as Element], [[text]])),
      ...intermittentElements
        .filter((element) => !isListed(element))
        .map((element) => toBlockVariation('presence', [element], [[element]])),
    ],
    isRandom: true,
    hasStableContent: lists[0].some((node) => !intermittent.has(node) && !isListed(node) && hasContent(node)),
  };
}

function combine(all: SubtreeNoise[]): SubtreeNoise {
  return {
    variations: all.flatMap(({ variations }) => variations),
    isRandom: all.some(({ isRandom }) => isRandom),
    hasStableContent: all.some(({ hasStableContent }) => hasStableContent),
  };
}
