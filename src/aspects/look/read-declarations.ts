// Reads the declarations of a rule as a browser gives it, and relates properties to each other.

import type { AuthoredRule } from '../../browser/drawn-page-types.js';
import { normalizeValue } from '../../css/format-css-for-report.js';

/** Properties that a shorthand or a logical property of another name sets. */
const FAMILIES: Record<string, string> = {
  ...Object.fromEntries(['top', 'right', 'bottom', 'left'].map((edge) => [edge, 'inset'])),
  'line-height': 'font',
  'row-gap': 'gap',
  'column-gap': 'gap',
  'inline-size': 'width',
  'block-size': 'height',
};

/** `margin` for `margin-top`. */
export const getPropertyFamily = (property: string): string =>
  property.startsWith('--') ? property : (FAMILIES[property] ?? property.replace(/^-webkit-/, '').split('-')[0]);

/** A logical property, such as `margin-inline-start`, shows in the physical ones. */
export function toPhysicalProperties(property: string): string[] {
  if (/(?:block|inline)-size$/.test(property))
    return [property.replace('inline-size', 'width').replace('block-size', 'height')];
  const [, head, axis, tail] = /^(.*)-(block|inline)-(?:start|end)(.*)$/.exec(property) ?? [];
  const edges = axis === 'block' ? ['top', 'bottom'] : ['left', 'right'];
  return axis ? edges.map((edge) => (head === 'inset' ? edge : `${head}-${edge}${tail}`)) : [property];
}

interface RuleIndex {
  longhands: Map<string, string>;
  /** The declarations with their shorthands. */
  written: Map<string, string>;
}

/** One rule may declare thousands of variables. */
const indexes = new WeakMap<AuthoredRule, RuleIndex>();

export function indexRule(rule: AuthoredRule): RuleIndex {
  const index = indexes.get(rule) ?? {
    longhands: new Map(rule.declarations),
    written: new Map(
      Array.from(rule.cssText.matchAll(/([\w-]+): ((?:"(?:[^"\\]|\\.)*"|[^;"])*);/g), ([, name, value]) => [
        name,
        value,
      ]),
    ),
  };
  indexes.set(rule, index);
  return index;
}

export const findLastRuleSetting = (rules: AuthoredRule[], property: string): AuthoredRule | undefined =>
  rules.findLast((rule) => indexRule(rule).longhands.has(property));

export function findValue(rules: AuthoredRule[], property: string): string | undefined {
  const rule = findLastRuleSetting(rules, property);
  return rule && (indexRule(rule).longhands.get(property) || rule.cssText);
}

/** The declaration that sets a longhand, as it is written: `padding: 20px` for `padding-top`. */
export function findAuthoredDeclaration(
  rules: AuthoredRule[],
  property: string,
): [name: string, value: string] | undefined {
  const rule = findLastRuleSetting(rules, property);
  if (!rule) return undefined;
  const { written } = indexRule(rule);
  const parts = property.split('-');
  const covers = (name: string): boolean =>
    name.split('-').every((part) => parts.includes(part)) ||
    (name === 'font' && property === 'line-height') ||
    (name === 'inset' && parts.length === 1);
  const [name = property] = written.has(property)
    ? []
    : [...written.keys()].filter(covers).sort((a, b) => b.length - a.length);
  const value = written.get(name) ?? findValue(rules, property) ?? '';
  return [name, formatCssValue(value, name)];
}

/** Normalizes a value for display, with `rgb(255, 0, 0)` as a hex colour. */
export function formatCssValue(value: string, property: string): string {
  const hex = (_: string, ...channels: string[]): string =>
    `#${channels
      .slice(0, 3)
      .map((channel) => Number(channel).toString(16).padStart(2, '0'))
      .join('')}`;
  return normalizeValue(value.replace(/rgb\((\d+), (\d+), (\d+)\)/g, hex), property);
}
