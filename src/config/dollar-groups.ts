import { groupNamesOf } from '../sanitize/ruby-regex.js';
import { ruleName, type Substitution } from '../sanitize/rules.js';

const DOLLAR_GROUP = /\$(?:(\d+)|\{(\w+)\}|<(\w+)>|&(?!#?\w+;))/g;

/** A warning if a substitute names a group as JavaScript does. That is text, so what the group held is hidden. */
export function dollarGroupWarning(rule: Substitution): string | undefined {
  for (const found of rule.substitute.matchAll(DOLLAR_GROUP)) {
    const group = found[1] ?? found[2] ?? found[3] ?? '0';
    const names = groupNamesOf(rule.pattern);
    const number = /^\d+$/.test(group) ? Number(group) : names.indexOf(group);
    const hasCents = /^[.,]\d/.test(rule.substitute.slice(found.index + found[0].length));
    const isZeroPrice = /^0+$/.test(found[1] ?? '') && (hasCents || /\\\$|\[\$/.test(rule.pattern.source));
    if (number < 0 || number >= names.length || isZeroPrice) continue;
    const meant = names[number] ? `\\k<${names[number]}>` : `\\${number}`;
    const what = number === 0 ? 'the match' : 'the group';
    return `${ruleName(rule)}: "${found[0]}" in a substitute is just text, so a change in ${what} is hidden. To keep ${what}, write ${meant}, in single quotes.`;
  }
  return undefined;
}
