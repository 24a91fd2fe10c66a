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
import { differences } from '../base/sequence.js';
import { RAW_TEXT } from '../html/elements.js';
import { childrenOf, classesOf, isBlank, parentName } from '../html/nodes.js';
import { stepFor } from '../html/selector-for.js';
import { visibleLines } from '../html/visible-text.js';
import { allEqual, allSame, areReordered, isShuffled, likenessOf } from './likeness.js';
import { type Outside, wordsOutside } from './surroundings.js';
import { classifyFetched, type Part, varyingParts } from './varying-parts.js';

export interface ValueVariation {
  kind: 'value';
  place: 'text' | 'attribute' | 'comment' | 'file';
  element?: Element;
  attribute?: string;
  part: Part;
  outside?: Outside;
  /** The value was recognised as an age by its wording, whether or not it changed between fetches. */
  isWordedAge?: boolean;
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

export interface Noise {
  variations: Variation[];
  /** Attributes that differ between fetches, which no selector may rely on. */
  unsteady: Map<Element, Set<string>>;
}

/** What was found in a node and its descendants. */
interface Below {
  variations: Variation[];
  /** The node holds words, links or images that differ from fetch to fetch, and not just tokens. */
  isRandom: boolean;
  hasSteadyContent: boolean;
}

/** Whether the text is in a script, a style or a file that is not HTML, where nothing is escaped. */
export const isCode = ({ place, element }: Pick<ValueVariation, 'place' | 'element'>): boolean =>
  place === 'file' || (place === 'text' && RAW_TEXT.has(element?.name ?? ''));

export const isShown = (where: Pick<ValueVariation, 'place' | 'element'>): boolean =>
  where.place === 'text' && !isCode(where);

function block(kind: BlockVariation['kind'], fetches: Element[], contents = fetches.map(contentOf)): BlockVariation {
  return { kind, element: fetches[0], fetches, contents };
}

export const contentOf = (node: AnyNode): ChildNode[] =>
  childrenOf(node).filter((child) => !isText(child) || !isBlank(child.data));

const nameOf = (node: AnyNode): string => (isTag(node) ? node.name : node.type);

/** Drops the s of "2 views", as a counter's rule handles it, even if the number has an element of its own. */
const withoutPlurals = (text: string): string => text.replace(/((?:^|\d)\s+\p{L}{3,})s(?!\p{L})/gu, '$1');

function hasContent(node: AnyNode): boolean {
  if (isText(node)) return /[\p{L}\p{N}]/u.test(node.data);
  return (isTag(node) && ('href' in node.attribs || 'src' in node.attribs)) || childrenOf(node).some(hasContent);
}

/** What differs between several fetches of one page from one side. */
export function findNoise(fetches: Document[]): Noise {
  const unsteady: Noise['unsteady'] = new Map();

  const inValue = (versions: string[], where: Omit<ValueVariation, 'kind' | 'part'>): Below => {
    // Words in random order cannot be sorted by a rule, and masking them would hide what they are.
    const wordLists = versions.map((version) => version.match(/[\p{L}\p{N}]+/gu) ?? []);
    if (areReordered(wordLists)) return { variations: [], isRandom: false, hasSteadyContent: true };
    const singular = isShown(where) ? versions.map(withoutPlurals) : versions;
    if (allEqual(singular)) return { variations: [], isRandom: false, hasSteadyContent: true };
    const parts = varyingParts(
      allEqual(versions.map((version) => version.replace(/\P{L}+/gu, ''))) ? versions : singular,
    );
    const names = parts.map(({ values }) => classifyFetched(values).kind);
    const steadyText = parts.map(({ left, right, isLast }) => left + (isLast ? right : '')).join('');
    // Two random sentences share a word now and then.
    const isMostlyRandom =
      names.includes('text') &&
      (parts.length > 2 || !/[\p{L}\p{N}]/u.test(steadyText)) &&
      steadyText.length < versions[0].length / 2;
    const kept = isMostlyRandom ? [{ left: '', right: '', isFirst: true, isLast: true, values: versions }] : parts;
    const isLink = where.attribute === 'href' || where.attribute === 'src';
    const leadsElsewhere = isLink && !/\?|^(?:\w+:)?\/\/[^/]*$/.test(parts[0].left) && names[0] !== 'token';
    return {
      variations: kept.map((part) => ({ kind: 'value', ...where, part })),
      isRandom: leadsElsewhere || (isShown(where) && names.includes('text')),
      hasSteadyContent: isLink
        ? !leadsElsewhere
        : where.place === 'text' && !isMostlyRandom && /[\p{L}\p{N}]/u.test(steadyText),
    };
  };

  const inAttributes = (elements: Element[]): Below[] => {
    const [element] = elements;
    return [...new Set(elements.flatMap(({ attribs }) => Object.keys(attribs)))].map((attribute): Below => {
      const versions = elements.map(({ attribs }) => attribs[attribute]);
      if (allEqual(versions))
        return { variations: [], isRandom: false, hasSteadyContent: attribute === 'href' || attribute === 'src' };
      unsteady.set(element, (unsteady.get(element) ?? new Set()).add(attribute));
      if (attribute === 'class' && allEqual(elements.map((one) => classesOf(one).sort().join()))) {
        return { variations: [block('classes', elements)], isRandom: false, hasSteadyContent: false };
      }
      // An attribute that comes and goes is left to be reported as unstable.
      if (versions.some((version) => version === undefined))
        return { variations: [], isRandom: false, hasSteadyContent: false };
      return inValue(versions, { place: 'attribute', element, attribute });
    });
  };

  const inChildren = (parents: AnyNode[]): Below => {
    const [parent] = parents;
    const lists = parents.map(contentOf);
    if (isTag(parent) && isShuffled(lists))
      return { variations: [block('order', parents as Element[])], isRandom: false, hasSteadyContent: true };
    if (allEqual(lists.map((list) => list.map(nameOf).join()))) {
      return combine(lists[0].map((_, index) => inNode(lists.map((list) => list[index]))));
    }
    return inPassingChildren(parents);
  };

  const inNode = (nodes: AnyNode[]): Below => {
    const [node] = nodes;
    if (allSame(nodes)) return { variations: [], isRandom: false, hasSteadyContent: hasContent(node) };
    if (isText(node) || isComment(node)) {
      const versions = nodes.map((one) => ('data' in one ? one.data : ''));
      const element = parentName(node) ? (node.parent as Element) : undefined;
      if (!isText(node)) return inValue(versions, { place: 'comment' });
      const outside = isShown({ place: 'text', element }) ? wordsOutside(nodes as Text[]) : undefined;
      return inValue(versions, { place: 'text', element, outside });
    }
    const inside = inChildren(nodes);
    if (!isTag(node)) return inside;
    // The outermost element with no stable content is one random block. An inner block with an id or class stays the
    // block.
    const [only] = inside.variations;
    const isNamedBlock =
      inside.variations.length === 1 && only.kind === 'content' && stepFor(only.element) !== only.element.name;
    const isBlock =
      inside.isRandom &&
      !inside.hasSteadyContent &&
      !isNamedBlock &&
      !['html', 'head', 'body', 'main'].includes(node.name);
    return combine([
      ...inAttributes(nodes as Element[]),
      isBlock ? { ...inside, variations: [block('content', nodes as Element[])] } : inside,
    ]);
  };

  return { variations: inNode(fetches).variations, unsteady };
}

/**
 * For children that come and go. Those that every fetch has are examined in a later pass, once rules hide the others.
 */
function inPassingChildren(parents: AnyNode[]): Below {
  const lists = parents.map(contentOf);
  const likeness = new Map(lists.flat().map((node) => [node, likenessOf(node)]));
  const stepOf = (node: ChildNode): string => (isTag(node) ? stepFor(node) : '');
  const keys = lists.map((list) =>
    list.map((node) => (isTag(node) && stepOf(node) !== node.name ? stepOf(node) : likeness.get(node))),
  );
  const passing = new Set<ChildNode>();
  for (const [index, list] of lists.entries()) {
    for (const span of differences(keys[0], keys[index])) {
      for (const node of [...lists[0].slice(span.aStart, span.aEnd), ...list.slice(span.bStart, span.bEnd)])
        passing.add(node);
    }
  }
  // Two alternating layouts hold the same words, which are not noise.
  const lines = parents.map((one) => new Set(visibleLines(one)));
  const isInEveryFetch = (line: string): boolean => lines.every((own) => own.has(line));
  const strays = [...passing].filter(isTag).filter((element) => !visibleLines(element).some(isInEveryFetch));

  // Items that every fetch has, but seldom the same ones, are a random list. An empty list must still count as a
  // change.
  const itemsOf = (step: string): ChildNode[][] => lists.map((list) => list.filter((node) => stepOf(node) === step));
  const isList = (step: string): boolean => {
    const items = itemsOf(step).map((list) => new Set(list.map((node) => likeness.get(node))));
    const constant = [...items[0]].filter((item) => items.every((own) => own.has(item)));
    return items.every(({ size }) => size > constant.length);
  };
  const listed = isTag(parents[0]) ? [...new Set(strays.map(stepOf))].filter(isList) : [];
  const isListed = (node: ChildNode): boolean => listed.includes(stepOf(node));
  return {
    variations: [
      ...listed.map((step) => block('items', parents as Element[], itemsOf(step))),
      // No rule removes bare text, but it is reported, as servers print their warnings that way.
      ...[...passing]
        .filter((node) => isText(node) && parentName(node) && !visibleLines(node).some(isInEveryFetch))
        .map((text) => block('presence', [text.parent as Element], [[text]])),
      ...strays.filter((element) => !isListed(element)).map((element) => block('presence', [element], [[element]])),
    ],
    isRandom: true,
    hasSteadyContent: lists[0].some((node) => !passing.has(node) && !isListed(node) && hasContent(node)),
  };
}

function combine(all: Below[]): Below {
  return {
    variations: all.flatMap(({ variations }) => variations),
    isRandom: all.some(({ isRandom }) => isRandom),
    hasSteadyContent: all.some(({ hasSteadyContent }) => hasSteadyContent),
  };
}
