// Notes facts about an edit, such as "adds a noindex", while the pages are at hand. Grouping and ranking need them
// later.

import { once } from '../base/lazy-load.js';
import { bothSides, type Pair } from '../base/sides.js';
import { INVISIBLE } from '../html/element-categories.js';
import { listMoney, namesAmount, STRIKES } from './amounts-and-addresses.js';
import type { ChangeTrait, Edit } from './change.js';
import { createLostFieldTest } from './find-lost-fields.js';
import { closest, type NormalFormNode } from './sanitized-html-tree.js';

const NOINDEX = /<meta (?=[^>]*name="(?:robots|\w*bot)")(?=[^>]*content="[^"]*\b(?:noindex|none)\b)/i;
const CANONICAL = /<link [^>]*rel="canonical"/i;
const STYLESHEET = /<link [^>]*rel="stylesheet"/i;
const FORM = /<(?:form|select|textarea|button|input(?![^>]* type="hidden"))[ />]/i;
const HIDDEN = /^<[^>]*(?: hidden="(?!until)| style="[^"]*display: ?none)/;
const AMOUNT = /price|cost|total|amount|fee|preis|prix|precio/i;
const MAX_PRICE_LENGTH = { markup: 2000, words: 80 };
const HEADING_LIKE = /^(?:a|caption|dt|figcaption|h[1-6]|option|summary|title)$/;

const listTraits = (traits: Partial<Record<ChangeTrait, unknown>>): ChangeTrait[] =>
  (Object.keys(traits) as ChangeTrait[]).filter((trait) => traits[trait]);

const collectMatches = (text: string, pattern: RegExp): Set<string> =>
  new Set(Array.from(text.matchAll(pattern), ([, value]) => value));

/** The words of an element that holds a price: a sum of money, a number in an element named for one, or a cell of cents. */
function readPrice(node: NormalFormNode): string | undefined {
  if (!node.isElement || node.end - node.start > MAX_PRICE_LENGTH.markup) return undefined;
  const words = node.source
    .replace(/<[^>]*>/g, '')
    .replace(/\s+/g, ' ')
    .trim();
  if (!/\d/.test(words)) return undefined;
  const isNamed = namesAmount(`${node.head} ${node.parent?.isElement ? node.parent.head : ''}`);
  return isNamed || listMoney(words).length > 0 || /^\d+[.,]\d\d$/.test(words) ? words : undefined;
}

/** For an element whose tag is added, removed or edited. */
function findPriceTraits(node: NormalFormNode, changesStrike = STRIKES.test(node.head)): ChangeTrait[] {
  const price = readPrice(node);
  return price
    ? listTraits({
        'on-price': price.length <= MAX_PRICE_LENGTH.words && listMoney(price).length <= 2,
        'strikes-price': changesStrike,
      })
    : [];
}

const ANCHOR = / (?:id|name)="([^"]+)"/g;

export class TraitFinder {
  private readonly anchors = once(() => bothSides((side) => collectMatches(this.normalForms[side], ANCHOR)));
  private readonly fragments = once(() => collectMatches(this.normalForms.after, / href="#([^"]+)"/g));
  private readonly losesField = once(() => createLostFieldTest(this.normalForms));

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
    const isRestyled = kind === 'element' || attribute === 'class' || attribute === 'style';
    const traits = listTraits({
      noindex: (attribute === 'content' || attribute === 'name') && isNew(NOINDEX),
      canonical: isLink && (CANONICAL.test(a.head) || CANONICAL.test(b.head)),
      'stylesheet-lost': attribute === 'rel' && isLost(STYLESHEET),
      'form-lost':
        (kind === 'element' && isLost(FORM) && this.losesField()(a.source)) ||
        (attribute === 'disabled' && before === null),
      'form-target': b.name === 'form' && (attribute === 'action' || attribute === 'method'),
      hides: (attribute === 'hidden' || attribute === 'style') && isNew(HIDDEN),
      dangling:
        attribute === 'href'
          ? this.leadsToAnchor(before, 'before') && after?.startsWith('#') && !this.leadsToAnchor(after, 'after')
          : (attribute === 'id' || attribute === 'name') && this.isStillLinked(before),
      label: attribute === 'value' && / type="(?:submit|button|reset)"/i.test(b.head),
    });
    return isRestyled ? [...traits, ...findPriceTraits(b, isNew(STRIKES) || isLost(STRIKES))] : traits;
  }

  findRunTraits({ before, after }: Edit, parent: NormalFormNode, run: NormalFormNode[]): ChangeTrait[] {
    const [removed, added] = [before ?? '', after ?? ''];
    const priceTraits = run.flatMap((node) => findPriceTraits(node));
    return listTraits({
      'on-price': priceTraits.includes('on-price'),
      'strikes-price': priceTraits.includes('strikes-price'),
      script: closest(parent, ({ name }) => INVISIBLE.has(name)),
      noindex: NOINDEX.test(added),
      canonical: CANONICAL.test(removed + added),
      'stylesheet-lost': STYLESHEET.test(removed),
      'form-lost': FORM.test(removed) && this.losesField()(removed),
      'content-lost':
        /<(?:main|h1|title)[ >]/.test(removed) ||
        (removed.length > 1000 && 2 * removed.length > this.normalForms.before.length),
      dangling: [...collectMatches(removed, ANCHOR)].some((anchor) => this.isStillLinked(anchor)),
    });
  }

  findWrapperTraits(wrapper: NormalFormNode, isAdded: boolean): ChangeTrait[] {
    const { head } = wrapper;
    const losesField = !isAdded && FORM.test(head) && this.losesField()(wrapper.source);
    return [
      ...listTraits({ hides: isAdded && HIDDEN.test(head), 'form-lost': losesField }),
      ...findPriceTraits(wrapper),
    ];
  }

  private leadsToAnchor(href: string | null, side: keyof Pair<string>): boolean {
    return !!href?.startsWith('#') && this.anchors()[side].has(href.slice(1));
  }

  private isStillLinked(anchor: string | null): boolean {
    return anchor !== null && this.fragments().has(anchor) && !this.anchors().after.has(anchor);
  }
}
