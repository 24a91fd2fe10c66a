// Builds the trees that `structureDiff` and `delta` compare, without what the options ignore.

import {
  type AnyNode,
  type ChildNode,
  type Document,
  type Element,
  isComment,
  isDirective,
  isTag,
  isText,
} from 'domhandler';
import { SiteDiffError } from '../base/errors.js';
import { byCodeUnits } from '../base/text-helpers.js';
import type { Sibling } from '../compare/align-siblings.js';
import { childrenOf, collapseSpace } from '../html/dom-helpers.js';
import { BOOLEAN_ATTRIBUTES } from '../html/element-categories.js';
import { findSelectorProblem, select } from '../html/select.js';

export interface StructureOptions {
  /** Trim text and read each run of white space as one space. Default true. */
  collapseWhitespace?: boolean;
  /** Default true. */
  ignoreAttrOrder?: boolean;
  /** Selectors such as `a[rel="nofollow"]`: the attributes that they name, on the elements that they match. */
  ignoreAttrs?: string[];
  ignoreAttrsByName?: (string | RegExp)[];
  /** Ignore attributes whose value contains one of these strings. */
  ignoreAttrContent?: string[];
  /** Default true. */
  ignoreComments?: boolean;
  /** Selectors of elements to leave out. */
  ignoreNodes?: string[];
  ignoreTextNodes?: boolean;
  /** Compare the top-level nodes alone. */
  ignoreChildren?: boolean;
  /** Look inside an element whose name or attributes differ. Default true. */
  forceChildren?: boolean;
  /** Pair children by similarity; if false, by position. Default true. */
  alignChildren?: boolean;
  /** List every difference; if false, only the first. Default true. */
  verbose?: boolean;
  /** Read the documents as XML. Default: true if one starts with `<?xml` and is not XHTML. */
  xml?: boolean;
}

export type StructureSettings = Required<Omit<StructureOptions, 'xml'>> & Pick<StructureOptions, 'xml'>;

export const STRUCTURE_DEFAULTS: StructureSettings = {
  collapseWhitespace: true,
  ignoreAttrOrder: true,
  ignoreAttrs: [],
  ignoreAttrsByName: [],
  ignoreAttrContent: [],
  ignoreComments: true,
  ignoreNodes: [],
  ignoreTextNodes: false,
  ignoreChildren: false,
  forceChildren: true,
  alignChildren: true,
  verbose: true,
  xml: undefined,
};

/** A node without the attributes and children that the options ignore. */
export interface StructureNode extends Sibling {
  node: AnyNode;
  xpath: string;
  attributes: Map<string, string>;
  /** The content of a text node or comment. */
  value: string;
  children: StructureNode[];
  /** Equal subtrees have the same key, across all trees from one call of `buildStructureTrees`. */
  key: number;
}

export function buildStructureTrees(documents: Document[], settings: StructureSettings): StructureNode[] {
  const keys = new Map<string, number>();
  return documents.map((document) => new StructureTreeBuilder(document, settings, keys).buildNode(document, '', ''));
}

function getNodeName(node: AnyNode): string {
  if (isTag(node)) return node.name;
  return isText(node) ? '#text' : isComment(node) ? '#comment' : '#instruction';
}

const XPATH_STEPS: Record<string, string> = {
  '#text': 'text()',
  '#comment': 'comment()',
  '#instruction': 'processing-instruction()',
};

/** Each child's XPath step, with a position only where siblings share its name. */
function buildXpathSteps(children: ChildNode[]): string[] {
  const counts = new Map<string, number>();
  const positions = children.map((child) => {
    const position = (counts.get(getNodeName(child)) ?? 0) + 1;
    counts.set(getNodeName(child), position);
    return position;
  });
  return children.map((child, index) => {
    const name = getNodeName(child);
    return (name[0] === '#' ? XPATH_STEPS[name] : name) + (counts.get(name) === 1 ? '' : `[${positions[index]}]`);
  });
}

class StructureTreeBuilder {
  private readonly ignoredNodes: Set<AnyNode>;
  private readonly ignoredAttributes = new Map<Element, string[]>();

  constructor(
    document: Document,
    private readonly settings: StructureSettings,
    private readonly keys: Map<string, number>,
  ) {
    const find = (selector: string): Element[] => {
      const problem = findSelectorProblem(selector);
      if (problem) throw new SiteDiffError(`structureDiff: "${selector}" is not a valid selector: ${problem}`);
      return select(document, selector, settings.xml);
    };
    this.ignoredNodes = new Set(settings.ignoreNodes.flatMap(find));
    for (const selector of settings.ignoreAttrs) {
      const names = findSelectorAttributes(selector).map((name) => (settings.xml ? name : name.toLowerCase()));
      for (const element of find(selector)) {
        this.ignoredAttributes.set(element, [...(this.ignoredAttributes.get(element) ?? []), ...names]);
      }
    }
  }

  buildNode(node: AnyNode, xpath: string, value: string): StructureNode {
    const name = getNodeName(node);
    const attributes = isTag(node) ? this.filterAttributes(node) : new Map<string, string>();
    const children = isTag(node) && this.settings.ignoreChildren ? [] : this.buildChildren(node, xpath);
    const attributeText = attributes.size > 0 ? JSON.stringify([...attributes]) : '';
    const head = name + attributeText;
    const signature = `${head}\0${children.map((child) => child.key).join()}\0${value}`;
    const key = this.keys.get(signature) ?? this.keys.size;
    this.keys.set(signature, key);
    let content = `${attributeText} ${value}`;
    for (const child of children) if (content.length < 1500) content += child.content.slice(0, 1500);
    return { node, name, head, content, xpath, attributes, value, children, key };
  }

  private buildChildren(parent: AnyNode, xpath: string): StructureNode[] {
    const { collapseWhitespace, ignoreTextNodes } = this.settings;
    const steps = buildXpathSteps(childrenOf(parent));
    const kept: { node: ChildNode; step: string; value: string }[] = [];
    childrenOf(parent).forEach((node, index) => {
      if (this.isIgnored(node)) return;
      const last = kept.at(-1);
      // Two text nodes with only an ignored node between them, as in `a<!-- x -->b`, become one.
      if (last && isText(last.node) && isText(node)) last.value += node.data;
      else kept.push({ node, step: steps[index], value: 'data' in node ? node.data : '' });
    });
    return kept.flatMap(({ node, step, value }) => {
      const text = collapseWhitespace ? collapseSpace(value) : value;
      return isText(node) && (ignoreTextNodes || !text) ? [] : [this.buildNode(node, `${xpath}/${step}`, text)];
    });
  }

  private isIgnored(node: ChildNode): boolean {
    if (isDirective(node)) return node.name === '?xml';
    return isComment(node) ? this.settings.ignoreComments : this.ignoredNodes.has(node);
  }

  private filterAttributes(element: Element): Map<string, string> {
    const { ignoreAttrsByName, ignoreAttrContent, ignoreAttrOrder } = this.settings;
    const kept = Object.entries(element.attribs).filter(
      ([name, value]) =>
        !this.ignoredAttributes.get(element)?.includes(name) &&
        !ignoreAttrsByName.some((wanted) =>
          typeof wanted === 'string' ? wanted === name : name.search(wanted) >= 0,
        ) &&
        !ignoreAttrContent.some((content) => value.includes(content)),
    );
    for (const entry of kept) if (!this.settings.xml && BOOLEAN_ATTRIBUTES.has(entry[0])) entry[1] ||= entry[0];
    return new Map(ignoreAttrOrder ? kept.sort(([a], [b]) => byCodeUnits(a, b)) : kept);
  }
}

/** The attributes that a selector's last step tests: `rel` for `p a.x[rel]`, and, without brackets, `class` for `a.x`. */
function findSelectorAttributes(selector: string): string[] {
  const plain = selector.replace(/"[^"]*"|'[^']*'/g, '').replace(/\[\s*([^\s~|^$*!=\]]+)[^\]]*\]/g, '[$1]');
  return plain.split(',').flatMap((alternative) => {
    const step =
      alternative
        .trim()
        .split(/[\s>+~]+/)
        .at(-1) ?? '';
    const named = Array.from(step.matchAll(/\[(.+?)\]/g), ([, name]) => name);
    if (named.length > 0) return named;
    return [...(step.includes('.') ? ['class'] : []), ...(step.includes('#') ? ['id'] : [])];
  });
}
