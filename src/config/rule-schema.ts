import * as z from 'zod';
import { TRANSFORM_KEYS, type TransformType } from '../sanitize/rule-types.js';
import { flag, isRecord, list, oneOf, pattern, section, selector, text } from './schema-building-blocks.js';
import { anyOf, oneOrMany, toJsonSchema, withJsonSchema } from './zod-to-json-schema.js';

const commonRuleKeys = {
  title: text.optional(),
  name: text.optional(),
  description: text.optional(),
  comment: text.optional(),
  path: pattern.optional(),
  disabled: flag.optional(),
};

/** A plain value, `{value, path}`, or a list of those. */
function valueOrPathRules<T>(value: z.ZodType<T>) {
  const wrap = (written: unknown): unknown =>
    [written].flat().some(isRecord)
      ? [written].flat().map((item) => (isRecord(item) ? item : { value: item }))
      : { value: written };
  const rule = section({ ...commonRuleKeys, value });
  return withJsonSchema(z.preprocess(wrap, list(rule)), () =>
    oneOrMany(anyOf(toJsonSchema(value), toJsonSchema(rule))),
  );
}

const transform = section({
  ...commonRuleKeys,
  type: oneOf(Object.keys(TRANSFORM_KEYS) as TransformType[]),
  selector: selector.optional(),
  class: list(text).optional(),
  attribute: list(text).optional(),
  value: text.optional(),
  html: text.optional(),
  contains: text.optional(),
  matches: pattern.optional(),
}).superRefine((rule, context) => {
  for (const key of TRANSFORM_KEYS[rule.type]) {
    // In YAML an unquoted `#id` starts a comment, which leaves the key with no value.
    const hint = key === 'selector' ? ' (one that starts with # needs quotes)' : '';
    if (rule[key] === undefined) context.addIssue(`type "${rule.type}" needs the key "${key}"${hint}`);
  }
});

/**
 * The Ruby SiteDiff's manual writes `- type: remove` and `- selector: …` as two list items, which mean one transform.
 */
function joinSplitTransforms(items: unknown): unknown {
  if (!Array.isArray(items)) return items;
  const isFirstHalf = (index: number): boolean => {
    const [item, next] = [items[index], items[index + 1]];
    return isRecord(item) && isRecord(next) && !!item.type && !item.selector && !next.type && !!next.selector;
  };
  // A disabled stand-in keeps the later items at the positions that they have in the file.
  return items.map((item, index) => {
    if (isFirstHalf(index)) return { ...item, ...items[index + 1] };
    return isFirstHalf(index - 1) ? { type: 'unwrap_root', disabled: true } : item;
  });
}

// The second half of a split transform has no type.
const transforms = withJsonSchema(z.preprocess(joinSplitTransforms, list(transform)), () =>
  oneOrMany({ ...toJsonSchema(transform), required: [] }),
);

export const ruleKeys = {
  selector: valueOrPathRules(selector).optional(),
  remove_spacing: valueOrPathRules(flag).optional(),
  regions: list(section({ ...commonRuleKeys, name: text, selector })).optional(),
  output: list(text).optional(),
  dom_transform: transforms.optional(),
  sanitization: list(
    section({ ...commonRuleKeys, pattern, substitute: text.optional(), selector: selector.optional() }),
  ).optional(),
  ignore_whitespace: flag.optional(),
  remove_html_comments: flag.optional(),
};

export type RuleSection = z.output<z.ZodObject<typeof ruleKeys>>;
