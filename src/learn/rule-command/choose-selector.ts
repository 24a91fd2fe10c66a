import { type Document, Element, isTag, isText } from 'domhandler';
import { once } from '../../base/lazy-load.js';
import {
  buildChain,
  buildPosition,
  buildStep,
  getParentElement,
  isLandmark,
  isNamedStep,
} from '../../html/build-selector.js';
import { classesOf, descendants, textOf } from '../../html/dom-helpers.js';
import { select } from '../../html/select.js';

/**
 * How much a selector matches, narrowest first: the element alone, similar elements on the same path from its section,
 * similar elements anywhere in its section, or similar elements anywhere on the page.
 */
export const BREADTHS = ['element', 'samePath', 'section', 'anywhere'] as const;

export type SelectorBreadth = (typeof BREADTHS)[number];

/** The element that a rule is to select. */
export interface SelectorTarget {
  element: Element;
  /** Only one side has the element, so its position would select another element on the other side. */
  isOneSided?: boolean;
  /** The element is on one side only, but its text identifies its counterpart, as when the tag name changed. */
  hasOwnWords?: boolean;
  /** What changes in the element, and so cannot be in its selector: an attribute's name, `.class` names, or `#text`. */
  changing?: string;
  /** The rule's pattern identifies the value, so the selector need not. */
  hasWords?: boolean;
  /** Conditions that the selector must have at any breadth, such as `[src="/a.js"]`. */
  conditions?: string;
  /** Whether the rule would act on an element that it selects. */
  actsOn?(element: Element): boolean;
}

const NAMING_ATTRIBUTES = ['href', 'src', 'for', 'action', 'alt', 'title', 'aria-label', 'http-equiv', 'id'];
/** What can stand between quotes in a selector as it is. */
const PLAIN_VALUE = /^[\p{L}\p{N} _./#:?=&@+-]{1,100}$/u;

/** Chooses selectors for the elements of one side's page, from the ids, classes and attributes that both sides have. */
export class SelectorChooser {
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

  /** Undefined if a selector of that breadth would be a bare tag name. `wanted` are the elements that it may select. */
  choose(target: SelectorTarget, breadth: SelectorBreadth, wanted: ReadonlySet<Element>): string | undefined {
    const { element, isOneSided, hasWords, actsOn } = target;
    const step = this.buildSharedStep(element, target);
    const toStep = (one: Element): string => (one === element ? step : this.buildSharedStep(one));
    const section = this.findSection(element);
    const chainInSection = (positions: 'none' | 'last' | 'belowTop'): string =>
      buildChain(element, { isTop: (one) => one === section, toStep, positions });
    const plain = chainInSection('none');
    if (breadth === 'samePath') return plain;
    if (breadth !== 'element' && !hasWords && !isNamedStep(step)) return undefined;
    if (breadth === 'section') return section && `${toStep(section)} ${step}`;
    if (breadth === 'anywhere') return step;

    const hasOwnName = !target.conditions && /#|\[name|\[property|^(?:html|head|body|title)$/.test(step);
    const isRoot = (one: Element): boolean => /^(?:head|body)$/.test(one.name) || toStep(one).includes('#');
    const choices = [
      ...(hasOwnName ? [step] : []),
      ...(hasWords || (isNamedStep(step) && target.changing !== '#text') ? [plain] : []),
      ...this.listByOwnLabel(target, plain),
      ...(target.conditions ? [] : this.listByCaption(element, step)),
      plain,
      ...(isOneSided
        ? []
        : [
            chainInSection('last'),
            chainInSection('belowTop'),
            buildChain(element, { isTop: isRoot, toStep, positions: 'belowTop' }),
          ]),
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

  /** Whether the element's id or classes match nothing else on either side. */
  isUnique(element: Element): boolean {
    const step = buildStep(element);
    const { own, other } = this.select(step);
    return isNamedStep(step) && own.length === 1 && other.length === 0;
  }

  private select(selector: string): Record<'own' | 'other', Element[]> {
    const found = this.selected.get(selector) ?? {
      own: select(this.own, selector),
      other: select(this.other, selector),
    };
    this.selected.set(selector, found);
    return found;
  }

  private buildSharedStep(element: Element, target?: SelectorTarget): string {
    if (target?.conditions) return buildStep(element, (_, name) => name === 'class') + target.conditions;
    if (target?.isOneSided) return buildStep(element);
    const isStable = ([name, value]: [string, string]): boolean =>
      name !== target?.changing && this.otherNames().has(`${name}=${value}`);
    const classes = classesOf(element).filter(
      (name) => this.otherNames().has(`.${name}`) && !target?.changing?.split(' ').includes(`.${name}`),
    );
    const attributes = Object.fromEntries(Object.entries(element.attribs).filter(isStable));
    return buildStep(new Element(element.name, { ...attributes, class: classes.join(' ') }));
  }

  /** The nearest ancestor that is a landmark or has a name, or else the root. */
  private findSection(element: Element): Element | undefined {
    const parent = getParentElement(element);
    if (!parent || isLandmark(parent) || isNamedStep(this.buildSharedStep(parent))) return parent;
    return this.findSection(parent) ?? parent;
  }

  /** Selectors that name the element by its own text, or by an attribute such as `href`. */
  private listByOwnLabel({ element, changing, isOneSided, hasOwnWords }: SelectorTarget, step: string): string[] {
    const attributes = NAMING_ATTRIBUTES.filter(
      (name) => name !== changing && PLAIN_VALUE.test(element.attribs[name] ?? ''),
    );
    const words = changing === '#text' || (isOneSided && !hasOwnWords) ? '' : takeLeadingWords(textOf(element));
    return [
      ...(words ? [`${step}:contains("${words}")`] : []),
      ...attributes.map((name) => `${step}[${name}="${element.attribs[name]}"]`),
    ];
  }

  /** Selectors that name the element by the text before it or its ancestors, which still works when rows are added. */
  private listByCaption(element: Element, step: string, levels = 3): string[] {
    const parent = getParentElement(element);
    if (levels === 0 || !parent || isLandmark(parent)) return [];
    const siblings = parent.children.filter(isTag);
    const previous = siblings[siblings.indexOf(element) - 1];
    const [first] = siblings;
    const named = (caption?: Element): string | undefined => {
      const words = caption && caption !== element && takeLeadingWords(textOf(caption));
      return words ? `${this.buildSharedStep(caption)}:contains("${words}")` : undefined;
    };
    const [own, ...rest] = step.split(' > ');
    const placed = [own + buildPosition(element), ...rest].join(' > ');
    const beside = [element.prev, element.next]
      .map((node) => (node && isText(node) ? takeLeadingWords(node.data) : ''))
      .find(Boolean);
    const container = this.buildSharedStep(parent);
    // A similar sibling, such as the previous item of a list, is not a caption.
    const isCaption = previous && this.buildSharedStep(previous) !== this.buildSharedStep(element);
    return [
      ...(beside ? [step, placed].map((last) => `${container}:contains("${beside}") > ${last}`) : []),
      ...(parent.name === 'tr' && named(first) ? [`tr > ${named(first)}:first-child ~ ${placed}`] : []),
      ...(isCaption && named(previous) ? [`${container} > ${named(previous)} + ${step}`] : []),
      ...this.listByCaption(parent, `${container} > ${step}`, levels - 1),
    ];
  }
}

/** Letters only, as a number may change, and from one line, as `:contains` takes white space as it is. */
function takeLeadingWords(text: string): string {
  return /\p{L}[\p{L}\p{M}]{1,29}(?: [\p{L}\p{M}]{1,30}){0,3}/u.exec(text.slice(0, 200))?.[0] ?? '';
}
