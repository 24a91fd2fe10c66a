// A rule as the user would write it, and what a run does once it is pasted.

import { load } from 'js-yaml';
import { bothSides } from '../../base/sides.js';
import { showControls } from '../../base/text.js';
import type { Comparison } from '../../compare/compare-pages.js';
import { collectRules } from '../../config/collect-rules.js';
import { validate } from '../../config/fields.js';
import { configSchema } from '../../config/schema.js';
import type { Rule, TransformType } from '../../sanitize/rules.js';

/** With a `type` it is a DOM transform, and without one a pattern. */
export interface WrittenRule {
  title?: string;
  type?: TransformType;
  path?: string;
  selector?: string;
  attribute?: string;
  class?: string;
  matches?: string;
  pattern?: string;
  substitute?: string;
}

const KEY_ORDER = [
  'title',
  'type',
  'path',
  'selector',
  'attribute',
  'class',
  'matches',
  'pattern',
  'substitute',
] as const;

const PASTED = 'the offered rule';

export const keyOf = ({ type }: WrittenRule): string => (type ? 'dom_transform' : 'sanitization');

/** Always quoted, and with nothing in it that a terminal would act on or that YAML would fold. */
export function yamlString(text: string): string {
  if (!/[\p{C}\u2028\u2029]/u.test(text)) return `'${text.replaceAll("'", "''")}'`;
  return showControls(JSON.stringify(text)).replace(/[\u2028\u2029\ufeff]/g, unicodeEscape);
}

export const unicodeEscape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

export function toYaml(rules: WrittenRule[]): string {
  const item = (rule: WrittenRule): string => {
    const lines = KEY_ORDER.flatMap((key) => {
      const value = rule[key];
      return value === undefined ? [] : `${key}: ${key === 'type' ? value : yamlString(value)}`;
    });
    return `  - ${lines.join('\n    ')}\n`;
  };
  const listUnder = (key: string): WrittenRule[] => rules.filter((rule) => keyOf(rule) === key);
  return [...new Set(rules.map(keyOf))].map((key) => `${key}:\n${listUnder(key).map(item).join('')}`).join('');
}

export const isPasted = ({ place }: Rule): boolean => place.startsWith(PASTED);

/** Reads the very text that is offered, and puts it after the rules of `sitediff.yaml`: before learned ones and presets. */
export function withPasted(comparison: Comparison, yaml: string): Comparison {
  const data = validate(configSchema, load(yaml), PASTED);
  const joined = <T extends Rule>(own: T[], pasted: T[]): T[] =>
    own.toSpliced(own.findLastIndex(({ place }) => /sitediff\.ya?ml: /.test(place)) + 1, 0, ...pasted);
  const rules = bothSides((side) => {
    const [own, pasted] = [comparison.rules[side], collectRules([{ name: PASTED, origin: 'user', data }], side)];
    return {
      ...own,
      transforms: joined(own.transforms, pasted.transforms),
      substitutions: joined(own.substitutions, pasted.substitutions),
    };
  });
  return { ...comparison, rules };
}
