// What a fault tends to print. These only ever keep something from being hidden, so a miss costs no more than the
// other checks let through, and a false hit costs a rule.

import { type AnyNode, isTag } from 'domhandler';
import { descendants } from '../html/nodes.js';
import { visibleLines } from '../html/visible-text.js';

/** What a program prints for a value that it does not have. Valid in Ruby and in JavaScript, as is the next. */
export const NO_VALUE = 'undefined|null|NaN';

const WORDS = [
  'error|exception|fatal|warning|failed|unavailable|timed out|timeout|could not|unable to|not found|went wrong|no results',
  String.raw`traceback|sqlstate|on line \d+|bad gateway|connection (?:refused|lost)|(?:access|permission) denied`,
  'fehler|erreur|errore|erro',
  NO_VALUE,
].join('|');

/** An object or a template that was printed as it is, and "error" in scripts that JavaScript's \b does not know. */
const SIGNS = String.raw`\[object |\{\{|[Оо]шибка|エラー|错误`;

/** A Ruby pattern. */
export const ERROR_WORD = String.raw`(?:\b(?i:${WORDS})\b|${SIGNS})`;

const ANY_ERROR_WORD = new RegExp(String.raw`\b(?:${WORDS})\b|${SIGNS}`, 'i');
const ERROR_NAME = /(?<![a-z])(?:errors?|exception|fatal|danger|warning)(?![a-z])/i;

export const soundsLikeError = (text: string): boolean => ANY_ERROR_WORD.test(text);

export function isMarkedAsError(root: AnyNode): boolean {
  return [root, ...descendants(root)]
    .filter(isTag)
    .some(({ attribs }) => attribs.role === 'alert' || ERROR_NAME.test(`${attribs.class} ${attribs.id}`));
}

export const looksLikeError = (node: AnyNode): boolean =>
  isMarkedAsError(node) || visibleLines(node).some(soundsLikeError);
