import type { Element } from 'domhandler';
import type { Change } from '../../compare/change.js';
import { outerHtml } from '../../html/serialize.js';
import type { ValueKind } from '../../noise/classify-values.js';
import { isFoundIn } from '../../sanitize/match-and-substitute-patterns.js';
import type { WrittenRule } from '../writing/format-rules-as-yaml.js';
import { buildMaskingPatterns, type TextContainer } from './build-masking-patterns.js';
import type { SelectorTarget } from './choose-selector.js';
import { generalizeValues } from './generalize-text-to-pattern.js';
import { LINE, VISIBLE_TEXT } from './surrounding-markup-patterns.js';

/** A rule that still lacks its selector, its path and its title. */
export interface RuleDraft {
  rule: WrittenRule;
  /** Undefined for a rule that takes no selector. */
  target?: SelectorTarget;
  /** What the rule hides, in plain words and with none of the site's text. */
  hides: string;
  /** The pattern has words that identify the value. */
  hasWords?: boolean;
  /** The rule hides any content, and not just one kind of value. */
  isBroad?: boolean;
}

const KIND_NAMES: Record<ValueKind, string> = {
  time: 'a date or time',
  age: 'an age',
  number: 'a number',
  token: 'a generated token',
  text: 'any wording',
};

const MAX_LINES = 8;

export function draftMaskingRules(
  before: string,
  after: string,
  container: TextContainer,
  target?: SelectorTarget,
): RuleDraft[][] {
  return buildMaskingPatterns(before, after, container).map((patterns) =>
    patterns.map(({ pattern, substitute, kinds, hasWords }) => {
      const compiled = { source: pattern, flags: '' };
      const actsOn = (element: Element): boolean => isFoundIn(compiled, outerHtml(element));
      return {
        rule: { pattern, substitute },
        target: target && { ...target, hasWords, actsOn },
        hides: `${[...new Set(kinds)].map((kind) => KIND_NAMES[kind]).join(' and ')} ${hasWords ? 'beside the same words' : 'in one place'}`,
        hasWords,
        isBroad: kinds.includes('text'),
      };
    }),
  );
}

/**
 * Drafts for a line of a text file, or of visible text whose elements differ. These get no selector, so they need
 * words.
 */
export function draftLineRules({ before, after }: Pick<Change, 'before' | 'after'>, isHtml: boolean): RuleDraft[][] {
  if (before !== null && after !== null) {
    const isKnown = ({ hasWords, isBroad }: RuleDraft): boolean => !!hasWords || (!isHtml && !isBroad);
    return draftMaskingRules(before.trim(), after.trim(), isHtml ? VISIBLE_TEXT : LINE).filter((drafts) =>
      drafts.every(isKnown),
    );
  }
  const lines = (before ?? after ?? '').split('\n').map((line) => line.trim());
  if (lines.length > MAX_LINES || !lines.some((line) => /\p{L}/u.test(line))) return [];
  if (isHtml) {
    const rule = (line: string): WrittenRule => ({
      type: 'remove_text',
      matches: `\\A\\s*${generalizeValues(line)}\\s*\\z`,
    });
    return [lines.map((line) => ({ rule: rule(line), hides: 'whether such a text is there' }))];
  }
  const pattern = `^${lines.map((line) => `[ \\t]*${generalizeValues(line)}[ \\t\\r]*`).join('\\n')}(?:\\n|\\z)`;
  return [[{ rule: { pattern }, hides: 'whether such lines are there' }]];
}
