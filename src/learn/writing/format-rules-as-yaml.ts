// Writes rules as YAML, for `learned.yaml` and for pasting into `sitediff.yaml`.

import { dump, SCALAR_STYLE, type ScalarStyleRule } from 'js-yaml';
import { groupBy } from '../../base/group-by.js';
import { escapeControlCharacters } from '../../base/text-helpers.js';
import type { TransformType } from '../../sanitize/rule-types.js';

/** A rule as it stands in a config file. With a `type` it is a DOM transform, and without one a pattern. */
export interface WrittenRule {
  title?: string;
  description?: string;
  type?: TransformType;
  path?: string;
  selector?: string;
  attribute?: string;
  class?: string;
  matches?: string;
  pattern?: string;
  substitute?: string;
}

/** The config key under which the rule is listed. */
export const chooseSection = ({ type }: WrittenRule): 'dom_transform' | 'sanitization' =>
  type ? 'dom_transform' : 'sanitization';

/** A config's data with the rules appended to their sections. */
export function appendRules(config: Record<string, unknown>, rules: WrittenRule[]): Record<string, unknown> {
  const sections = Array.from(groupBy(rules, chooseSection), ([key, added]) => [
    key,
    [...[config[key] ?? []].flat(), ...added],
  ]);
  return { ...config, ...Object.fromEntries(sections) };
}

/** Quotes every value but a rule's type. Only double quotes can hold escapes, which invisible characters need. */
const quoteValues: ScalarStyleRule = (layout) => {
  const { node, parent, isKey } = layout;
  const key = parent?.kind === 'mapping' ? parent.items.find(({ value }) => value === node)?.key : undefined;
  if (isKey || (key?.kind === 'scalar' && key.value === 'type')) return;
  layout.style = /[\p{C}\u2028\u2029]/u.test(node.value) ? SCALAR_STYLE.DOUBLE_QUOTED : SCALAR_STYLE.SINGLE_QUOTED;
};

/** A pattern is never folded. YAML for pasting is printed, so it also holds nothing that a terminal would act on. */
export function formatYaml(data: unknown, purpose: 'file' | 'pasting'): string {
  const options = { lineWidth: -1, noRefs: true, skipInvalid: true };
  return purpose === 'file'
    ? dump(data, options)
    : escapeControlCharacters(dump(data, { ...options, scalarStyleRules: [quoteValues] }));
}
