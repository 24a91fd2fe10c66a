import { type AnyNode, type Document, isTag } from 'domhandler';
import { alignSiblings, differingRuns } from '../compare/align.js';
import { guessSyntax, parse } from '../html/parse.js';
import { outerHtml } from '../html/serialize.js';
import { checkMarkup, withDefaults } from './options.js';
import {
  type Branch,
  STRUCTURE_DEFAULTS,
  type StructureOptions,
  type StructureSettings,
  structureTrees,
} from './structure-tree.js';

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
 * The differences between two HTML documents, fragments or XML documents. None means that they are equivalent.
 *
 * @example
 * structureDiff('<p class="a">x</p>', '<p class="b">x</p>');
 * // [{ kind: 'attribute-changed', xpath: '/p/@class', before: 'a', after: 'b' }]
 */
export function structureDiff(before: string, after: string, options: StructureOptions = {}): StructureDifference[] {
  checkMarkup('structureDiff', [before, after]);
  const settings = withDefaults('structureDiff', options, STRUCTURE_DEFAULTS);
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
    at: Branch,
    old: string | null,
    now: string | null,
    step = '',
  ): void => {
    found.push({ kind, xpath: at.xpath + step, before: old, after: now, node: at.node });
  };

  const inAttributes = (a: Branch, b: Branch): void => {
    // A value that is ignored on one side only is still worth showing.
    const written = ({ node }: Branch, name: string): string | null =>
      isTag(node) && Object.hasOwn(node.attribs, name) ? node.attribs[name] : null;
    for (const name of new Set([...a.attributes.keys(), ...b.attributes.keys()])) {
      const [old, now] = [written(a, name), written(b, name)];
      const event = old === null ? 'added' : now === null ? 'removed' : 'changed';
      const isEqual = a.attributes.get(name) === b.attributes.get(name) || old === now;
      if (!isEqual) add(`attribute-${event}`, now === null ? a : b, old, now, `/@${name}`);
    }
    const order = (own: Branch, other: Branch): string =>
      [...own.attributes.keys()].filter((name) => other.attributes.has(name)).join(' ');
    if (order(a, b) !== order(b, a)) add('attribute-order-changed', b, order(a, b), order(b, a));
  };

  const inPair = (a: Branch, b: Branch): void => {
    const foundBefore = found.length;
    if (!settings.verbose && foundBefore > 0) return;
    if (a.name !== b.name) add('element-name-changed', b, a.name, b.name);
    if (a.value !== b.value) add(`${subjectOf(b)}-changed`, b, a.value, b.value);
    inAttributes(a, b);
    if (!settings.forceChildren && found.length > foundBefore) return;
    for (const [old, now] of (settings.alignChildren ? pairsByLikeness : pairsByPosition)(a.children, b.children)) {
      if (old && now) inPair(old, now);
      else if (old) add(`${subjectOf(old)}-removed`, old, shown(old), null);
      else if (now) add(`${subjectOf(now)}-added`, now, null, shown(now));
    }
  };

  const [a, b] = structureTrees([before, after], settings);
  inPair(a, b);
  return settings.verbose ? found : found.slice(0, 1);
}

type BranchPair = [Branch | undefined, Branch | undefined];

function pairsByLikeness(a: Branch[], b: Branch[]): BranchPair[] {
  return [...differingRuns(a, b, (branch) => branch.key)].flatMap((run) => alignSiblings(...run));
}

function pairsByPosition(a: Branch[], b: Branch[]): BranchPair[] {
  return Array.from({ length: Math.max(a.length, b.length) }, (_, index): BranchPair[] => {
    const [old, now] = [a[index], b[index]];
    if (old?.key === now?.key) return [];
    // A text does not change into an element: one goes and the other comes.
    const isOneKind = !old || !now || old.node.nodeType === now.node.nodeType;
    return isOneKind
      ? [[old, now]]
      : [
          [old, undefined],
          [undefined, now],
        ];
  }).flat();
}

function subjectOf({ name }: Branch): 'node' | 'text' | 'comment' {
  return name === '#text' ? 'text' : name === '#comment' ? 'comment' : 'node';
}

function shown({ node, value }: Branch): string {
  return isTag(node) ? outerHtml(node) : value;
}
