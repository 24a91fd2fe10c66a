import type { Element } from 'domhandler';
import type { Change } from '../../compare/change.js';
import { outerHtml } from '../../html/serialize.js';
import type { ValueKind } from '../../noise/classify-values.js';
import { isFoundIn } from '../../sanitize/ruby-regex.js';
import type { WrittenRule } from '../writing/rule-yaml.js';
import { LINE, VISIBLE_TEXT } from './holders.js';
import type { Target } from './selectors.js';
import { withAnyValues } from './value-kinds.js';
import { type Holder, valuePatterns } from './value-patterns.js';

/** A rule that still lacks its selector, its path and its title. */
export interface Draft {
  rule: WrittenRule;
  /** Undefined for a rule that takes no selector. */
  target?: Target;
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

const MOST_LINES = 8;

export function valueDrafts(before: string, after: string, holder: Holder, target?: Target): Draft[][] {
  return valuePatterns(before, after, holder).map((patterns) =>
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
export function lineDrafts({ before, after }: Pick<Change, 'before' | 'after'>, isHtml: boolean): Draft[][] {
  if (before !== null && after !== null) {
    const isKnown = ({ hasWords, isBroad }: Draft): boolean => !!hasWords || (!isHtml && !isBroad);
    return valueDrafts(before.trim(), after.trim(), isHtml ? VISIBLE_TEXT : LINE).filter((drafts) =>
      drafts.every(isKnown),
    );
  }
  const lines = (before ?? after ?? '').split('\n').map((line) => line.trim());
  if (lines.length > MOST_LINES || !lines.some((line) => /\p{L}/u.test(line))) return [];
  if (isHtml) {
    const rule = (line: string): WrittenRule => ({
      type: 'remove_text',
      matches: `\\A\\s*${withAnyValues(line)}\\s*\\z`,
    });
    return [lines.map((line) => ({ rule: rule(line), hides: 'whether such a text is there' }))];
  }
  const pattern = `^${lines.map((line) => `[ \\t]*${withAnyValues(line)}[ \\t\\r]*`).join('\\n')}(?:\\n|\\z)`;
  return [[{ rule: { pattern }, hides: 'whether such lines are there' }]];
}
