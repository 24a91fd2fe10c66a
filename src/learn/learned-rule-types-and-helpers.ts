import { clip } from '../base/text-helpers.js';
import { collapseSpace } from '../html/dom-helpers.js';
import type { ValueKind } from '../noise/classify-values.js';
import { redactTokens } from './writing/redact-tokens.js';

type LearnedType = 'sort_children' | 'sort_classes' | 'empty' | 'remove' | 'decode_cloudflare_emails';

/** A rule as it is written to `learned.yaml`. Its description shows values that it hid. */
export type LearnedRule = { title: string; description?: string; path?: string } & (
  | { type: LearnedType; selector: string; contains?: string }
  | { selector?: string; pattern: string; substitute: string }
);

/** A rule that has yet to be tried on the samples. */
export interface LearnCandidate {
  rule: LearnedRule;
  /** `items` are some of an element's children; a `block` is all of them, or the element itself. */
  hides: ValueKind | 'order' | 'block' | 'items';
  /** The attribute that the rule was made for, if any. */
  attribute?: string;
  /** The variation could be a fault, so the rule is only safe if both sides vary. */
  needsBothSides: boolean;
}

/** A few different values, each short and on one line. */
export function pickExamples(values: string[], length = 40): string[] {
  return [...new Set(values.map((value) => clip(redactTokens(collapseSpace(value)), length)))].slice(0, 3);
}

export const quoteExamples = (examples: string[]): string => examples.map((example) => `"${example}"`).join(', ');

/** A key that is equal for rules with the same effect. */
export function toRuleKey({ title: _title, description: _description, ...rule }: LearnedRule): string {
  return JSON.stringify(rule);
}
