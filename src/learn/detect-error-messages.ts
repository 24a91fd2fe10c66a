// Recognises error messages, so that no rule hides one. A miss leaves the decision to the other checks, and a false
// hit only costs a rule.

import { type AnyNode, isTag } from 'domhandler';
import { descendants } from '../html/dom-helpers.js';
import { visibleLines } from '../html/visible-text.js';

/** What a program prints for a missing value. This pattern and the next are valid in Ruby and in JavaScript. */
export const NO_VALUE = 'undefined|null|NaN';

const WORDS = [
  'error|exception|fatal|warning|failed|unavailable|timed out|timeout|could not|unable to|not found|went wrong|no results',
  String.raw`traceback|sqlstate|on line \d+|bad gateway|connection (?:refused|lost)|(?:access|permission) denied`,
  'fehler|erreur|errore|erro',
  NO_VALUE,
].join('|');

/** A printed object, an unfilled template, and "error" in writing systems for which JavaScript's \b does not work. */
const OTHER_MARKERS = String.raw`\[object |\{\{|[Оо]шибка|エラー|错误`;

/** A Ruby pattern. */
export const ERROR_WORD = String.raw`(?:\b(?i:${WORDS})\b|${OTHER_MARKERS})`;

const ANY_ERROR_WORD = new RegExp(String.raw`\b(?:${WORDS})\b|${OTHER_MARKERS}`, 'i');
const ERROR_NAME = /(?<![a-z])(?:errors?|exception|fatal|danger|warning)(?![a-z])/i;

export const hasErrorWord = (text: string): boolean => ANY_ERROR_WORD.test(text);

export function isMarkedAsError(root: AnyNode): boolean {
  return [root, ...descendants(root)]
    .filter(isTag)
    .some(({ attribs }) => attribs.role === 'alert' || ERROR_NAME.test(`${attribs.class} ${attribs.id}`));
}

export const looksLikeError = (node: AnyNode): boolean =>
  isMarkedAsError(node) || visibleLines(node).some(hasErrorWord);
