import { type ChildNode, type Document, Element, isTag, isText } from 'domhandler';
import { once } from '../../base/on-demand.js';
import { classesOf, descendants, textOf } from '../../html/nodes.js';
import { select } from '../../html/select.js';
import { positionOf, stepFor } from '../../html/selector-for.js';

/** How far a selector reaches: the element itself, its like in one spot of the template, in one part, or anywhere. */
export const REACHES = ['element', 'spot', 'part', 'anywhere'] as const;

export type Reach = (typeof REACHES)[number];

/** The element that a rule is to select. */
export interface Target {
  element: Element;
  /** Only one side has it, so its position there is another element's on the other side. */
  isOneSided?: boolean;
  /** Though one-sided, it is the same element by its words. */
  hasOwnWords?: boolean;
  /** What changes in it, and so cannot name it: an attribute's name, classes with their dots, or `#text`. */
  changing?: string;
  /** The rule says by itself which value is meant, so the selector need not. */
  hasWords?: boolean;
  /** What the selector must say of it at any reach, such as `[src="/a.js"]`. */
  traits?: string;
  /** Whether the rule would act on an element that it selects. */
  actsOn?(element: Element): boolean;
}

const LANDMARK = /^(?:head|body|main|header|footer|aside|nav)$/;
const NAMING_ATTRIBUTES = ['href', 'src', 'for', 'action', 'alt', 'title', 'aria-label', 'http-equiv', 'id'];
/** What can stand between quotes in a selector as it is. */
const PLAIN_VALUE = /^[\p{L}\p{N} _./#:?=&@+-]{1,100}$/u;

export const parentOf = ({ parent }: ChildNode): Element | undefined => (parent && isTag(parent) ? parent : undefined);

const isMarked = (step: string): boolean => /[#.[]/.test(step);

/** Selectors for the elements of one side's page, made of what the other side has too. */
export class Selectors {
  private readonly selected = new Map<string, Record<'own' | 'other', Element[]>>();

  constructor(
    private readonly own: Document,
    private readonly other: Document,
  ) {}

  private readonly otherNames = once(() => {
    const names = new Set<string>();
    for (const element of descendants(this.other).filter(isTag)) {
      for (const [name, value] of Object.entries(element.attribs)) names.add(`${name}=${value}`);
      for (const name of classesOf(element)) names.add(`.${name}`);
    }
    return names;
  });

  /** Undefined if a selector of that reach would say nothing of what it hides. `wanted` are all that it may select. */
  selectorFor(target: Target, reach: Reach, wanted: ReadonlySet<Element>): string | undefined {
    const { element, isOneSided, hasWords, actsOn } = target;
    const step = this.stepOf(element, target);
    const above = this.lineAbove(element);
    const within = (last: string, nth = (_: Element): string => ''): string =>
      [...above.map((one, index) => this.stepOf(one) + (index > 0 ? nth(one) : '')), last].join(' > ');
    const hasOwnName = !target.traits && /#|\[name|\[property|^(?:html|head|body|title)$/.test(step);
    if (reach === 'spot') return within(step);
    if (reach !== 'element' && !hasWords && !isMarked(step)) return undefined;
    if (reach === 'part') return above.length > 0 ? `${this.stepOf(above[0])} ${step}` : undefined;
    if (reach === 'anywhere') return step;

    const labelled = this.labelled(target, step).map((last) => within(last));
    const captioned = target.traits ? [] : this.captioned(element, step);
    const placed = isOneSided
      ? []
      : [within(step + positionOf(element)), within(step + positionOf(element), positionOf)];
    const plain = within(step);
    const choices = [
      ...(hasOwnName ? [step] : []),
      ...(hasWords || (isMarked(step) && target.changing !== '#text') ? [plain] : []),
      ...labelled,
      ...captioned,
      plain,
      ...placed,
      ...(isOneSided ? [] : [this.pathTo(element, step)]),
    ];
    let best: { selector: string; others: number } | undefined;
    for (const selector of new Set(choices)) {
      const { own, other } = this.select(selector);
      if (!own.includes(element) || (!isOneSided && other.length === 0)) continue;
      const others = own.filter((one) => !wanted.has(one) && (actsOn?.(one) ?? true)).length;
      if (others === 0) return selector;
      if (!best || others < best.others) best = { selector, others };
    }
    return best?.selector ?? plain;
  }

  /** Whether an element that only this side has is known by its id or classes alone. */
  isOneOfAKind(element: Element): boolean {
    const step = stepFor(element);
    const { own, other } = this.select(step);
    return isMarked(step) && own.length === 1 && other.length === 0;
  }

  private select(selector: string): Record<'own' | 'other', Element[]> {
    const found = this.selected.get(selector) ?? {
      own: select(this.own, selector),
      other: select(this.other, selector),
    };
    this.selected.set(selector, found);
    return found;
  }

  private stepOf(element: Element, target?: Target): string {
    if (target?.traits) return stepFor(element, (_, name) => name === 'class') + target.traits;
    if (target?.isOneSided) return stepFor(element);
    const isSteady = ([name, value]: [string, string]): boolean =>
      name !== target?.changing && this.otherNames().has(`${name}=${value}`);
    const classes = classesOf(element).filter(
      (name) => this.otherNames().has(`.${name}`) && !target?.changing?.split(' ').includes(`.${name}`),
    );
    const attributes = Object.fromEntries(Object.entries(element.attribs).filter(isSteady));
    return stepFor(new Element(element.name, { ...attributes, class: classes.join(' ') }));
  }

  /** From the nearest ancestor that has a name down to the element's parent. */
  private lineAbove(element: Element): Element[] {
    const { parent } = element;
    if (!parent || !isTag(parent)) return [];
    return isMarked(this.stepOf(parent)) || LANDMARK.test(parent.name) ? [parent] : [...this.lineAbove(parent), parent];
  }

  private pathTo(element: Element, step = this.stepOf(element)): string {
    const { parent } = element;
    const isRoot = !parent || !isTag(parent) || /^(?:head|body)$/.test(element.name) || step.includes('#');
    return isRoot ? step : `${this.pathTo(parent)} > ${step}${positionOf(element)}`;
  }

  /** By its own address or words. */
  private labelled({ element, changing, isOneSided, hasOwnWords }: Target, step: string): string[] {
    const attributes = NAMING_ATTRIBUTES.filter(
      (name) => name !== changing && PLAIN_VALUE.test(element.attribs[name] ?? ''),
    );
    const words = changing === '#text' || (isOneSided && !hasOwnWords) ? '' : firstWords(textOf(element));
    return [
      ...(words ? [`${step}:contains("${words}")`] : []),
      ...attributes.map((name) => `${step}[${name}="${element.attribs[name]}"]`),
    ];
  }

  /** By the words that stand before it or before what holds it, which stay with it when rows come and go. */
  private captioned(element: Element, step: string, levels = 3): string[] {
    const { parent } = element;
    if (levels === 0 || !parent || !isTag(parent) || LANDMARK.test(parent.name)) return [];
    const siblings = parent.children.filter(isTag);
    const previous = siblings[siblings.indexOf(element) - 1];
    const [first] = siblings;
    const named = (caption?: Element): string | undefined => {
      const words = caption && caption !== element && firstWords(textOf(caption));
      return words ? `${this.stepOf(caption)}:contains("${words}")` : undefined;
    };
    const [own, ...rest] = step.split(' > ');
    const placed = [own + positionOf(element), ...rest].join(' > ');
    const beside = [element.prev, element.next]
      .map((node) => (node && isText(node) ? firstWords(node.data) : ''))
      .find(Boolean);
    const holder = this.stepOf(parent);
    // Of two like elements, such as items of a list, the first is no caption.
    const isCaption = previous && this.stepOf(previous) !== this.stepOf(element);
    return [
      ...(beside ? [step, placed].map((last) => `${holder}:contains("${beside}") > ${last}`) : []),
      ...(parent.name === 'tr' && named(first) ? [`tr > ${named(first)}:first-child ~ ${placed}`] : []),
      ...(isCaption && named(previous) ? [`${holder} > ${named(previous)} + ${step}`] : []),
      ...this.captioned(parent, `${holder} > ${step}`, levels - 1),
    ];
  }
}

/** Letters only, as a number may change, and from one line, as `:contains` takes white space as it is. */
function firstWords(text: string): string {
  return /\p{L}[\p{L}\p{M}]{1,29}(?: [\p{L}\p{M}]{1,30}){0,3}/u.exec(text.slice(0, 200))?.[0] ?? '';
}
