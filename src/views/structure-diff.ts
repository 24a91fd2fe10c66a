import { type AnyNode, type Document, isTag } from 'domhandler';
import { alignSiblings, findDifferingRuns } from '../compare/align-siblings.js';
import { guessSyntax, parse } from '../html/parse.js';
import { outerHtml } from '../html/serialize.js';
import {
  buildStructureTrees,
  STRUCTURE_DEFAULTS,
  type StructureNode,
  type StructureOptions,
  type StructureSettings,
} from './build-trees-for-structure-diff.js';
import { applyDefaults, checkMarkup } from './check-library-arguments.js';

export interface StructureDifference {
  kind:
    | `${'node' | 'text' | 'comment' | 'attribute'}-${'added' | 'removed' | 'changed'}`
    | 'attribute-order-changed'
    | 'element-name-changed';
  /** In the before document for what was removed, else in the after document. */
  xpath: string;
  before: string | null;
  after: string | null;
}

/** A difference with the node that its XPath leads to. */
export interface LocatedDifference extends StructureDifference {
  node: AnyNode;
}

/**
 * The differences between two HTML documents, fragments or XML documents. An empty list means that they are equivalent.
 *
 * @example
 * structureDiff('<p class="a">x</p>', '<p class="b">x</p>');
 * // [{ kind: 'attribute-changed', xpath: '/p/@class', before: 'a', after: 'b' }]
 */
export function structureDiff(before: string, after: string, options: StructureOptions = {}): StructureDifference[] {
  checkMarkup('structureDiff', [before, after]);
  const settings = applyDefaults('structureDiff', options, STRUCTURE_DEFAULTS);
  const isPage = [before, after].some((markup) => guessSyntax(markup) === 'document');
  const xml = settings.xml ?? [before, after].some(isXml);
  const syntax = xml ? 'xml' : isPage ? 'document' : 'fragment';
  const found = locateDifferences(parse(before, syntax), parse(after, syntax), { ...settings, xml });
  return found.map(({ node: _node, ...difference }) => difference);
}

export function isXml(markup: string): boolean {
  return /^\ufeff?\s*<\?xml\s/.test(markup) && !/<html[\s>]/.test(markup.slice(0, 1000));
}

export function locateDifferences(before: Document, after: Document, settings: StructureSettings): LocatedDifference[] {
  const found: LocatedDifference[] = [];
  const add = (
    kind: StructureDifference['kind'],
    at: StructureNode,
    old: string | null,
    now: string | null,
    step = '',
  ): void => {
    found.push({ kind, xpath: at.xpath + step, before: old, after: now, node: at.node });
  };

  const compareAttributes = (a: StructureNode, b: StructureNode): void => {
    // A value that is ignored on one side only is still worth showing.
    const readAttribute = ({ node }: StructureNode, name: string): string | null =>
      isTag(node) && Object.hasOwn(node.attribs, name) ? node.attribs[name] : null;
    for (const name of new Set([...a.attributes.keys(), ...b.attributes.keys()])) {
      const [old, now] = [readAttribute(a, name), readAttribute(b, name)];
      const event = old === null ? 'added' : now === null ? 'removed' : 'changed';
      const isEqual = a.attributes.get(name) === b.attributes.get(name) || old === now;
      if (!isEqual) add(`attribute-${event}`, now === null ? a : b, old, now, `/@${name}`);
    }
    const listOrder = (side: StructureNode, other: StructureNode): string =>
      [...side.attributes.keys()].filter((name) => other.attributes.has(name)).join(' ');
    if (listOrder(a, b) !== listOrder(b, a)) add('attribute-order-changed', b, listOrder(a, b), listOrder(b, a));
  };

  const compareNodes = (a: StructureNode, b: StructureNode): void => {
    const foundBefore = found.length;
    if (!settings.verbose && foundBefore > 0) return;
    if (a.name !== b.name) add('element-name-changed', b, a.name, b.name);
    if (a.value !== b.value) add(`${getNodeKind(b)}-changed`, b, a.value, b.value);
    compareAttributes(a, b);
    if (!settings.forceChildren && found.length > foundBefore) return;
    for (const [old, now] of (settings.alignChildren ? pairBySimilarity : pairByPosition)(a.children, b.children)) {
      if (old && now) compareNodes(old, now);
      else if (old) add(`${getNodeKind(old)}-removed`, old, serializeNode(old), null);
      else if (now) add(`${getNodeKind(now)}-added`, now, null, serializeNode(now));
    }
  };

  const [a, b] = buildStructureTrees([before, after], settings);
  compareNodes(a, b);
  return settings.verbose ? found : found.slice(0, 1);
}

type StructureNodePair = [StructureNode | undefined, StructureNode | undefined];

function pairBySimilarity(a: StructureNode[], b: StructureNode[]): StructureNodePair[] {
  return [...findDifferingRuns(a, b, (item) => item.key)].flatMap((run) => alignSiblings(...run));
}

function pairByPosition(a: StructureNode[], b: StructureNode[]): StructureNodePair[] {
  return Array.from({ length: Math.max(a.length, b.length) }, (_, index): StructureNodePair[] => {
    const [old, now] = [a[index], b[index]];
    if (old?.key === now?.key) return [];
    // A text node opposite an element is reported as one removal and one addition.
    const isOneKind = !old || !now || old.node.nodeType === now.node.nodeType;
    return isOneKind
      ? [[old, now]]
      : [
          [old, undefined],
          [undefined, now],
        ];
  }).flat();
}

function getNodeKind({ name }: StructureNode): 'node' | 'text' | 'comment' {
  return name === '#text' ? 'text' : name === '#comment' ? 'comment' : 'node';
}

function serializeNode({ node, value }: StructureNode): string {
  return isTag(node) ? outerHtml(node) : value;
}
