// Finds the declaration that wins the cascade. A change's reason rests on it; whether there is a change does not.

import { groupBy } from '../../../base/group-by.js';
import { lazyRequire } from '../../../base/lazy-load.js';
import { LruCache } from '../../../base/lru-cache.js';
import type { AuthoredRule, AuthoredStyles } from '../../../browser/drawn-page-types.js';
import { matchSelectors } from '../../../browser/in-page/match-selectors.js';
import type { Tab } from '../../../browser/tab.js';
import { findAuthoredDeclaration, indexRule, toPhysicalProperties } from '../read-declarations.js';

/** The library's own types are not among its exports. */
interface SpecificityLibrary {
  default: { calculate(list: string): { selectorString(): string; toArray(): number[] }[] };
}

const specificity = lazyRequire<SpecificityLibrary>('@bramus/specificity');

const MAX_CACHED_SELECTORS = 20_000;
const PSEUDO_ELEMENT = /::[\w-]+.*$/;

export const LOGICAL_CORNERS: Record<string, string> = {
  'border-start-start-radius': 'border-top-left-radius',
  'border-start-end-radius': 'border-top-right-radius',
  'border-end-start-radius': 'border-bottom-left-radius',
  'border-end-end-radius': 'border-bottom-right-radius',
};

/** One selector of a rule's list. */
interface ComplexSelector {
  text: string;
  specificity: number[];
  /** Such as `::before`, or empty. */
  pseudo: string;
}

interface MatchedRule extends ComplexSelector {
  rule: AuthoredRule;
  order: number;
}

export interface Declaration {
  rule: AuthoredRule;
  /** The one selector of the rule's list that matches. */
  selector: string;
  /** The longhand or variable that it sets. */
  longhand: string;
  /** The longhand's value, or the shorthand's where that has a variable. */
  value: string;
  /** The declaration as it is written: `padding` and `4px 8px` for `padding-top`. */
  written: [name: string, value: string];
}

const parsedLists = new LruCache<ComplexSelector[]>(MAX_CACHED_SELECTORS);

function parseSelectorList(list: string): ComplexSelector[] {
  const create = (text: string, weights: number[]): ComplexSelector => {
    const pseudo = PSEUDO_ELEMENT.exec(text)?.[0].replace('-webkit-input-', '') ?? '';
    return { text, specificity: weights, pseudo };
  };
  return parsedLists.get(list, () => {
    try {
      return specificity()
        .default.calculate(list)
        .map((one) => create(one.selectorString(), one.toArray()));
    } catch {
      return [create(list, [0, 0, 0])];
    }
  });
}

/** A logical property stands for the edge that it has on a page that runs from left to right. */
function sets(declared: string, property: string): boolean {
  if (declared === property || declared === 'all') return true;
  if (Object.hasOwn(LOGICAL_CORNERS, declared)) return LOGICAL_CORNERS[declared] === property;
  if (declared.startsWith('--') || !/block|inline/.test(declared)) return false;
  return toPhysicalProperties(declared).at(declared.includes('-end') ? -1 : 0) === property;
}

function findDeclared(rule: AuthoredRule, property: string): [name: string, value: string] | undefined {
  if (!property.startsWith('--')) return rule.declarations.findLast(([name]) => sets(name, property));
  const value = indexRule(rule).longhands.get(property);
  return value === undefined ? undefined : [property, value];
}

function compareWeights(a: number[], b: number[]): number {
  const at = a.findIndex((weight, index) => weight !== b[index]);
  return at < 0 ? 0 : a[at] - b[at];
}

/** The rules of one side, and the elements that they match. */
export class Cascade {
  private readonly layerRanks: Map<string, number>;
  private readonly bySelector: Map<string, AuthoredRule[]>;
  private readonly winners = new Map<string, Declaration | undefined>();

  private constructor(
    { rules, layers }: AuthoredStyles,
    private readonly matches: Map<number, MatchedRule[]>,
  ) {
    // A layer's own rules win over those of the layers inside it.
    const listInOrder = (outer: string): string[] => [
      ...layers.filter((name) => name.replace(/\.?[^.]*$/, '') === outer).flatMap(listInOrder),
      outer,
    ];
    this.layerRanks = new Map(listInOrder('').map((name, rank) => [name, rank]));
    this.bySelector = groupBy(rules, ({ selector }) => selector);
  }

  /** The tab's nodes must have been read. */
  static async read(tab: Tab, authored: AuthoredStyles): Promise<Cascade> {
    const candidates = authored.rules.flatMap((rule, order) =>
      rule.declarations.length > 0 ? parseSelectorList(rule.selector).map((one) => ({ ...one, rule, order })) : [],
    );
    const selectors = candidates.map(({ text, rule }): [string, number] => [
      text.replace(PSEUDO_ELEMENT, ':is(*)'),
      rule.root ?? 0,
    ]);
    const positions: number[][] = JSON.parse(await tab.run(matchSelectors, selectors));
    const matches = new Map<number, MatchedRule[]>();
    for (const [index, candidate] of candidates.entries())
      for (const position of positions[index]) {
        if (!matches.has(position)) matches.set(position, []);
        matches.get(position)?.push(candidate);
      }
    return new Cascade(authored, matches);
  }

  /** Undefined if no rule of the site sets the property on the element, or on its pseudo-element `pseudo`. */
  findWinner(position: number, pseudo: string, property: string): Declaration | undefined {
    const key = `${position}${pseudo} ${property}`;
    if (!this.winners.has(key)) this.winners.set(key, this.chooseWinner(position, pseudo, property));
    return this.winners.get(key);
  }

  /** Whether this side has the other side's declaration, under the same selector, media queries and layer. */
  has({ rule: { selector, media, layer }, longhand, value }: Declaration): boolean {
    return !!this.bySelector
      .get(selector)
      ?.some((rule) => rule.media === media && rule.layer === layer && readValue(rule, longhand) === value);
  }

  private chooseWinner(position: number, pseudo: string, property: string): Declaration | undefined {
    let best: { match: MatchedRule; longhand: string; weights: number[] } | undefined;
    for (const match of this.matches.get(position) ?? []) {
      const declared = match.pseudo === pseudo && findDeclared(match.rule, property);
      if (!declared) continue;
      const layer = this.layerRanks.get(match.rule.layer ?? '') ?? 0;
      const importance = declared[1].endsWith('!important') ? [1, -layer] : [0, layer];
      const weights = [...importance, ...match.specificity, match.order];
      if (!best || compareWeights(weights, best.weights) > 0) best = { match, longhand: declared[0], weights };
    }
    if (!best) return undefined;
    const { match, longhand } = best;
    const written = findAuthoredDeclaration([match.rule], longhand) ?? [longhand, ''];
    return { rule: match.rule, selector: match.text, longhand, value: readValue(match.rule, longhand) ?? '', written };
  }
}

function readValue(rule: AuthoredRule, longhand: string): string | undefined {
  const value = indexRule(rule).longhands.get(longhand);
  return value?.replace(' !important', '') === '' ? findAuthoredDeclaration([rule], longhand)?.[1] : value;
}
