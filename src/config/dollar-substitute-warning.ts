import { listGroupNames } from '../sanitize/match-and-substitute-patterns.js';
import { ruleName, type Substitution } from '../sanitize/rule-types.js';

const DOLLAR_GROUP = /\$(?:(\d+)|\{(\w+)\}|<(\w+)>|&(?!#?\w+;))/g;

/**
 * A warning for a substitute that has JavaScript's `$1` instead of Ruby's `\1`. `$1` is plain text, so the group's
 * content would be hidden.
 */
export function checkDollarSubstitute(rule: Substitution): string | undefined {
  for (const found of rule.substitute.matchAll(DOLLAR_GROUP)) {
    const group = found[1] ?? found[2] ?? found[3] ?? '0';
    const names = listGroupNames(rule.pattern);
    const number = /^\d+$/.test(group) ? Number(group) : names.indexOf(group);
    const hasCents = /^[.,]\d/.test(rule.substitute.slice(found.index + found[0].length));
    const isZeroPrice = /^0+$/.test(found[1] ?? '') && (hasCents || /\\\$|\[\$/.test(rule.pattern.source));
    if (number < 0 || number >= names.length || isZeroPrice) continue;
    const rubyReference = names[number] ? `\\k<${names[number]}>` : `\\${number}`;
    const subject = number === 0 ? 'the match' : 'the group';
    return `${ruleName(rule)}: "${found[0]}" in a substitute is just text, so a change in ${subject} is hidden. To keep ${subject}, write ${rubyReference}, in single quotes.`;
  }
  return undefined;
}
