// Formats a rule for pasting into `sitediff.yaml`, and works out the comparison that pasting it would give.

import { load } from 'js-yaml';
import { bothSides } from '../../base/sides.js';
import type { Comparison } from '../../compare/compare-pages.js';
import { collectRules } from '../../config/collect-rules.js';
import { configSchema } from '../../config/schema.js';
import { validate } from '../../config/schema-building-blocks.js';
import type { Rule } from '../../sanitize/rule-types.js';
import { appendRules, formatYaml, type WrittenRule } from '../writing/format-rules-as-yaml.js';

const PASTED = 'the offered rule';

/** The rules under their config keys, each with its own keys in one order: what it is, where it applies, what it does. */
export function formatForPasting(rules: WrittenRule[]): string {
  const ordered = rules.map(({ title, type, path, selector, ...action }) => ({
    title,
    type,
    path,
    selector,
    ...action,
  }));
  return formatYaml(appendRules({}, ordered), 'pasting');
}

export const isPasted = ({ place }: Rule): boolean => place.startsWith(PASTED);

/**
 * Parses the exact YAML that is offered. Its rules go after those of `sitediff.yaml`, before learned rules and
 * presets.
 */
export function applyPastedRules(comparison: Comparison, yaml: string): Comparison {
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
