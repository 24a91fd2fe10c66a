import { clip, escapeRegex } from '../base/text.js';
import { collapseSpace } from '../html/nodes.js';
import { withAnyTokens, withTokensCut } from './secrets.js';
import type { ShapeName } from './shapes.js';

type LearnedType = 'sort_children' | 'sort_classes' | 'empty' | 'remove' | 'decode_cloudflare_emails';

/** A rule as it is written to `learned.yaml`. Its description shows values that it hid. */
export type LearnedRule = { title: string; description?: string; path?: string } & (
  | { type: LearnedType; selector: string; contains?: string }
  | { selector?: string; pattern: string; substitute: string }
);

/** A rule that has yet to be tried on the samples. */
export interface Candidate {
  rule: LearnedRule;
  /** `items` are some of an element's children; a `block` is all of them, or the element itself. */
  hides: ShapeName | 'order' | 'block' | 'items';
  /** The attribute that it was made for, if any. */
  attribute?: string;
  /** What it hides could be a fault, unless both sides do it. */
  needsBothSides: boolean;
}

/** What learned rules leave in place of what they hide. */
export const MASK = String.raw`\[(?:time|age|number|token|text|random)\]`;

const WHOLE_MASK = new RegExp(`^\\s*${MASK}\\s*$`);

export const isMask = (text: string): boolean => WHOLE_MASK.test(text);

/** A Ruby pattern for the text, however its lines are broken and indented, and whatever its tokens are. */
export const exactly = (text: string, adapt = (pattern: string): string => pattern): string =>
  withAnyTokens(text, (piece) => adapt(escapeRegex(piece).replace(/\s{2,}|[\n\t]/g, '\\s+')));

export function anyOf(patterns: string[]): string {
  const distinct = [...new Set(patterns)];
  return distinct.length === 1 ? distinct[0] : `(?:${distinct.join('|')})`;
}

/** A few different values, each short and on one line. */
export function examplesOf(values: string[], length = 40): string[] {
  return [...new Set(values.map((value) => clip(withTokensCut(collapseSpace(value)), length)))].slice(0, 3);
}

export const quoted = (examples: string[]): string => examples.map((example) => `"${example}"`).join(', ');

/** Two rules that share this do the same. */
export function identityOf({ title: _title, description: _description, ...rule }: LearnedRule): string {
  return JSON.stringify(rule);
}
