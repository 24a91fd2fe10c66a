// Notes facts about an edit, such as "adds a noindex", while the pages are at hand. Grouping and ranking need them
// later.

import { once } from '../base/lazy-load.js';
import { bothSides, type Pair } from '../base/sides.js';
import { INVISIBLE } from '../html/element-categories.js';
import type { ChangeTrait, Edit } from './change.js';
import { closest, type NormalFormNode } from './sanitized-html-tree.js';

const NOINDEX = /<meta (?=[^>]*name="(?:robots|\w*bot)")(?=[^>]*content="[^"]*\b(?:noindex|none)\b)/i;
const CANONICAL = /<link [^>]*rel="canonical"/i;
const STYLESHEET = /<link [^>]*rel="stylesheet"/i;
const FORM = /<(?:form|select|textarea|button|input(?![^>]* type="hidden"))[ />]/i;
const HIDDEN = /^<[^>]*(?: hidden="(?!until)| style="[^"]*display: ?none)/;
const AMOUNT = /price|cost|total|amount|fee|preis|prix|precio/i;
const HEADING_LIKE = /^(?:a|caption|dt|figcaption|h[1-6]|option|summary|title)$/;

const listTraits = (traits: Partial<Record<ChangeTrait, unknown>>): ChangeTrait[] =>
  (Object.keys(traits) as ChangeTrait[]).filter((trait) => traits[trait]);

const collectMatches = (text: string, pattern: RegExp): Set<string> =>
  new Set(Array.from(text.matchAll(pattern), ([, value]) => value));

const ANCHOR = / (?:id|name)="([^"]+)"/g;

export class TraitFinder {
  private readonly anchors = once(() => bothSides((side) => collectMatches(this.normalForms[side], ANCHOR)));
  private readonly fragments = once(() => collectMatches(this.normalForms.after, / href="#([^"]+)"/g));

  constructor(private readonly normalForms: Pair<string>) {}

  findTextTraits(text: NormalFormNode, block: NormalFormNode): ChangeTrait[] {
    const parent = text.parent as NormalFormNode;
    const container = closest(parent, (node) => node === block || HEADING_LIKE.test(node.name)) ?? parent;
    const leads = !/>[^<]*[^\s<]/.test(
      text.normalForm.slice(container.start, Math.min(text.start, container.start + 2000)),
    );
    return listTraits({
      script: closest(parent, ({ name }) => INVISIBLE.has(name)),
      leads,
      heading: leads && HEADING_LIKE.test(container.name),
      amount: AMOUNT.test(parent.head + block.head),
    });
  }

  /** The traits of an edit to an element's name or attributes. */
  findTagTraits({ kind, subject, before, after }: Edit, a: NormalFormNode, b: NormalFormNode): ChangeTrait[] {
    const attribute = subject.type === 'attribute' ? subject.attribute : undefined;
    const isNew = (pattern: RegExp): boolean => pattern.test(b.head) && !pattern.test(a.head);
    const isLost = (pattern: RegExp): boolean => pattern.test(a.head) && !pattern.test(b.head);
    const isLink = attribute === 'href' || attribute === 'rel';
    return listTraits({
      noindex: (attribute === 'content' || attribute === 'name') && isNew(NOINDEX),
      canonical: isLink && (CANONICAL.test(a.head) || CANONICAL.test(b.head)),
      'stylesheet-lost': attribute === 'rel' && isLost(STYLESHEET),
      'form-lost': (kind === 'element' && isLost(FORM)) || (attribute === 'disabled' && before === null),
      'form-target': b.name === 'form' && (attribute === 'action' || attribute === 'method'),
      hides: (attribute === 'hidden' || attribute === 'style') && isNew(HIDDEN),
      dangling:
        attribute === 'href'
          ? this.leadsToAnchor(before, 'before') && after?.startsWith('#') && !this.leadsToAnchor(after, 'after')
          : (attribute === 'id' || attribute === 'name') && this.isStillLinked(before),
      label: attribute === 'value' && / type="(?:submit|button|reset)"/i.test(b.head),
    });
  }

  findRunTraits({ before, after }: Edit, parent: NormalFormNode): ChangeTrait[] {
    const [removed, added] = [before ?? '', after ?? ''];
    return listTraits({
      script: closest(parent, ({ name }) => INVISIBLE.has(name)),
      noindex: NOINDEX.test(added),
      canonical: CANONICAL.test(removed + added),
      'stylesheet-lost': STYLESHEET.test(removed),
      'form-lost': FORM.test(removed),
      'content-lost':
        /<(?:main|h1|title)[ >]/.test(removed) ||
        (removed.length > 1000 && 2 * removed.length > this.normalForms.before.length),
      dangling: [...collectMatches(removed, ANCHOR)].some((anchor) => this.isStillLinked(anchor)),
    });
  }

  findWrapperTraits({ head }: NormalFormNode, isAdded: boolean): ChangeTrait[] {
    return listTraits({ hides: isAdded && HIDDEN.test(head), 'form-lost': !isAdded && FORM.test(head) });
  }

  private leadsToAnchor(href: string | null, side: keyof Pair<string>): boolean {
    return !!href?.startsWith('#') && this.anchors()[side].has(href.slice(1));
  }

  private isStillLinked(anchor: string | null): boolean {
    return anchor !== null && this.fragments().has(anchor) && !this.anchors().after.has(anchor);
  }
}
