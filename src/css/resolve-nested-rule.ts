// Sorts the steps around a rule into its layer, its conditions and the selectors that its nesting comes to.
import type { StyleRule } from './flatten-stylesheet-into-rules.js';
import { isDelim, joinTokens, scanCss, splitAtCommas, tokenizeCss } from './tokenize.js';

export interface ResolvedRule {
  /** Such as `@layer base`. Empty outside any layer. */
  layer: string;
  /** The canonical form of the other at-rules around the rule. */
  conditions: string;
  /** `.a:hover` for `.a { &:hover {} }`, one for each selector of a list. None for a rule such as `@font-face`. */
  selectors: string[];
}

/** Nested lists multiply. Past this many characters, a rule is taken to select anything. */
const MAX_SELECTOR_LENGTH = 100_000;

function nestSelector(parent: string, selector: string): string {
  const tokens = [...scanCss(selector)];
  if (!tokens.some((token) => isDelim(token, '&'))) return `${parent} ${selector}`;
  // `.a&` within `div` is not `.adiv`.
  const spellParent = (index: number): string =>
    index === 0 && !/^&[\w\\-]/.test(selector) ? parent : `:is(${parent})`;
  return tokens.map((token, index) => (isDelim(token, '&') ? spellParent(index) : token.text)).join('');
}

function resolve({ path }: StyleRule): ResolvedRule {
  const layers = path.filter(({ atRule }) => atRule === 'layer');
  const conditions = path.filter(({ atRule }) => atRule && atRule !== 'layer');
  let selectors: string[] = [];
  for (const step of path.filter(({ atRule }) => !atRule)) {
    const list = splitAtCommas(tokenizeCss(step.selector)).map((tokens) => joinTokens(tokens).trimStart());
    if (selectors.length === 0) selectors = list;
    else if (selectors.join().length * step.selector.length > MAX_SELECTOR_LENGTH) selectors = ['*'];
    else selectors = selectors.flatMap((parent) => list.map((selector) => nestSelector(parent, selector)));
  }
  return {
    layer: layers.map(({ selector }) => selector).join(' › '),
    conditions: conditions.map(({ meaning }) => meaning).join(' › '),
    selectors,
  };
}

const resolved = new WeakMap<StyleRule, ResolvedRule>();

export function resolveRule(rule: StyleRule): ResolvedRule {
  if (!resolved.has(rule)) resolved.set(rule, resolve(rule));
  return resolved.get(rule) as ResolvedRule;
}

/** Equal for rules that apply to the same elements under the same conditions, in whichever layer. */
export function toUnlayeredKey(rule: StyleRule): string {
  const { conditions, selectors } = resolveRule(rule);
  return JSON.stringify([conditions, selectors.toSorted()]);
}

export const differInLayerOnly = (a: StyleRule, b: StyleRule): boolean =>
  resolveRule(a).layer !== resolveRule(b).layer && toUnlayeredKey(a) === toUnlayeredKey(b);
