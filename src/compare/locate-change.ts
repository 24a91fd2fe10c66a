// Says where on a page an edit is, in terms that a person would recognise: heading, row or card, and element.

import { groupBy } from '../base/group-by.js';
import { contentHash } from '../base/hash.js';
import { once } from '../base/lazy-load.js';
import { clip } from '../base/text-helpers.js';
import { collapseSpace } from '../html/dom-helpers.js';
import { RAW_TEXT } from '../html/element-categories.js';
import { unescapePrinted } from '../html/escape.js';
import type { ChangeLocation } from './change.js';
import { describeNodeAsSelector, parseAttributes } from './describe-edited-element.js';
import { HeadingIndex } from './find-heading-above.js';
import { closest, findLastIndexBefore, type NormalFormNode, type NormalFormTree } from './sanitized-html-tree.js';

const LANDMARK = /^(?:aside|footer|head|header|nav)$/;
const ITEM = /^(?:article|dd|details|fieldset|figure|li|tr)$/;
const MAX_LABEL_LENGTH = 40;

/** How many equal nodes come before a node: under the same heading and label, and on the whole page. */
interface Ordinals {
  inSection: number;
  onPage: number;
}

const isCell = ({ name }: NormalFormNode): boolean => name === 'td' || name === 'th';

export function toLabel(text: string): string {
  return clip(collapseSpace(text.slice(0, 400)), MAX_LABEL_LENGTH);
}

export function fingerprint(...parts: unknown[]): string {
  return contentHash(JSON.stringify(parts)).slice(0, 8);
}

/**
 * Users keep locations in `accepted.yaml`, so what goes into one must not change. A location holds no offset, which any
 * new paragraph would shift, but a count of the equal nodes under the same heading and label.
 */
export class ChangeLocator {
  private readonly ordinals = new Map<NormalFormNode, Ordinals>();
  private readonly byText = new Map<number, Map<string, NormalFormNode[]>>();
  private readonly childrenByKind = new Map<NormalFormNode, Map<string, NormalFormNode[]>>();
  private readonly headings = once(() => new HeadingIndex(this.tree));
  private readonly labels = new Map<NormalFormNode, string>();

  constructor(private readonly tree: NormalFormTree) {}

  /** `spacing` describes the spaces around the edit, which the change's id leaves out. */
  locate(node: NormalFormNode, spacing = ''): ChangeLocation {
    return this.toLocation(node, node.start, [spacing]);
  }

  /** Locates nodes that were added to `parent` after `previous`. */
  locateAfter(previous: NormalFormNode | undefined, parent: NormalFormNode, spacing: string): ChangeLocation {
    if (!previous) return this.toLocation(parent, parent.headEnd, [spacing]);
    // The words of a lone block, such as `<main>`, are left out: they would tie the location to today's content.
    const isOneOfMany = !previous.isElement || this.hasSimilarSiblings(previous);
    const words = isOneOfMany && [findFirstWords(previous), this.getOrdinals(previous).inSection];
    return this.toLocation(parent, previous.end, [spacing, describeNodeAsSelector(previous), words]);
  }

  private toLocation(node: NormalFormNode, at: number, details: unknown[]): ChangeLocation {
    const { inSection, onPage } = this.getOrdinals(node);
    return {
      section: this.findSection(node, at),
      item: this.findItemLabel(node),
      element: buildElementPath(node),
      node: fingerprint(readTagOrText(node), findFirstWords(node), onPage).slice(0, 6),
      detail: fingerprint(readTagOrText(node), inSection, ...details),
    };
  }

  private getOrdinals(node: NormalFormNode): Ordinals {
    if (!this.ordinals.has(node)) {
      const twins = this.findTwins(node);
      const counts = new Map<string, number>();
      const count = (...key: string[]): number => {
        const earlier = counts.get(key.join('\0')) ?? 0;
        counts.set(key.join('\0'), earlier + 1);
        return earlier;
      };
      for (const twin of twins.length > 1 ? twins : []) {
        const element = buildElementPath(twin);
        const inSection = count(this.findSection(twin, twin.start), this.findItemLabel(twin), element);
        this.ordinals.set(twin, { inSection, onPage: count(findFirstWords(twin), element) });
      }
    }
    return this.ordinals.get(node) ?? { inSection: 0, onPage: 0 };
  }

  /**
   * The nodes with the same start tag or text. Only those of equal length are read, so one edit does not visit every
   * node.
   */
  private findTwins(node: NormalFormNode): NormalFormNode[] {
    const text = readTagOrText(node);
    const byText =
      this.byText.get(text.length) ??
      groupBy(
        this.tree.listNodes((_, length) => length === text.length),
        readTagOrText,
      );
    this.byText.set(text.length, byText);
    return byText.get(text) ?? [];
  }

  /** The heading above the node, or else the landmark, such as `footer`, that holds the node. */
  private findSection(node: NormalFormNode, at: number): string {
    const landmark = closest(node, ({ name }) => LANDMARK.test(name));
    const heading = this.headings().findAt(at);
    if (!heading || (landmark && heading.start < landmark.start)) return landmark?.name ?? '';
    const label = this.labels.get(heading) ?? toLabel(unescapePrinted(heading.source.replace(/<[^>]*>/g, '')));
    this.labels.set(heading, label);
    return label;
  }

  /** The first words of the row, card or entry that holds the node. */
  private findItemLabel(node: NormalFormNode): string {
    const labels: string[] = [];
    for (
      let ancestor: NormalFormNode | undefined = node;
      ancestor?.parent && labels.length < 2;
      ancestor = ancestor.parent
    ) {
      if (LANDMARK.test(ancestor.name)) break;
      const isItem = ITEM.test(ancestor.name);
      // An element with no class may be a part of the layout, whose first words are anything.
      const isRepeated =
        !isCell(ancestor) && (labels.length === 0 || ancestor.attributeText) && this.hasSimilarSiblings(ancestor);
      if (!isItem && !isRepeated) continue;
      const label = findFirstWords(ancestor.name === 'dd' ? findTerm(ancestor) : ancestor, node);
      if (label && label !== labels[0]) labels.unshift(label);
      if (isItem && labels.length > 0) break;
    }
    return labels.join(', ');
  }

  private hasSimilarSiblings(element: NormalFormNode): boolean {
    if (!element.isElement || !element.parent) return false;
    const describeKind = (node: NormalFormNode): string => `${node.name} ${/ class="([^ "]*)/.exec(node.head)?.[1]}`;
    const kinds = this.childrenByKind.get(element.parent) ?? groupBy(element.parent.children, describeKind);
    this.childrenByKind.set(element.parent, kinds);
    return (kinds.get(describeKind(element))?.length ?? 0) > 1;
  }
}

const readTagOrText = ({ normalForm, start, headEnd }: NormalFormNode): string => normalForm.slice(start, headEnd);

function findTerm(definition: NormalFormNode): NormalFormNode {
  const siblings = definition.parent?.children ?? [];
  let index = findLastIndexBefore(siblings, definition.start);
  while (index >= 0 && siblings[index].name !== 'dt') index--;
  return siblings[index] ?? definition;
}

function findFirstWords(node: NormalFormNode, edited?: NormalFormNode): string {
  if (node.name === '#text')
    return node !== edited && /[\p{L}\p{N}]/u.test(node.source) ? toLabel(unescapePrinted(node.source)) : '';
  if (RAW_TEXT.has(node.name)) return '';
  for (const child of node.children) {
    const words = findFirstWords(child, edited);
    if (words) return words;
  }
  return '';
}

/** A short selector, such as `div.card input[name=q]`: the element, after its nearest ancestor that has a name. */
function buildElementPath(node: NormalFormNode): string {
  const element = closest(node, ({ isElement }) => isElement);
  if (!element) return '';
  const describeStep = (candidate: NormalFormNode): string => {
    const field =
      /^(?:button|input|meta|select|textarea)$/.test(candidate.name) && parseAttributes(candidate)?.get('name');
    const column = isCell(candidate) && findLastIndexBefore(candidate.parent?.children ?? [], candidate.start) + 2;
    return (
      clip(describeNodeAsSelector(candidate), 60) +
      (field ? `[name=${clip(field, 60)}]` : '') +
      (column ? `:nth-child(${column})` : '')
    );
  };
  const isNamed = (candidate: NormalFormNode): boolean =>
    isCell(candidate) ||
    LANDMARK.test(candidate.name) ||
    candidate.name === 'select' ||
    / (?:id|class)="/.test(candidate.head);
  const named = closest(element, (candidate) => candidate.name === 'body' || isNamed(candidate));
  return named && named !== element && named.name !== 'body'
    ? `${describeStep(named)} ${describeStep(element)}`
    : describeStep(element);
}
