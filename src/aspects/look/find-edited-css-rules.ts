// Finds the CSS rules that differ between two drawn pages.
import { diffSequences } from '../../base/sequence-diff.js';
import { bothSides, type Pair, SIDES } from '../../base/sides.js';
import type { AuthoredRule, AuthoredStyles } from '../../browser/drawn-page-types.js';
import { normalizeSelector } from '../../css/format-css-for-report.js';
import { withoutGenerated } from '../../noise/detect-build-hashes-in-names.js';
import { findValue } from './read-declarations.js';

/** The rules of one selector that are not the same on both sides. */
export interface EditedRule extends Pair<AuthoredRule[]> {
  selector: string;
  /** The selector styles a pseudo-element, such as `::marker`. */
  isPseudo: boolean;
  /** The longhands whose values differ, or all of the rule's longhands if it has only moved. */
  properties: string[];
  /** The URL of the rule's stylesheet, if the after side has lost that whole sheet. */
  lostSheet?: string;
}

/** The name that an at-rule defines, and the property that uses it. */
export function parseAtRuleDefinition({ selector }: EditedRule): { name: string; usedBy: string } | undefined {
  const [, kind, name] = /^@(font-face|counter-style) (.*)/.exec(selector) ?? [];
  return kind ? { name, usedBy: kind === 'font-face' ? 'font-family' : 'list-style-type' } : undefined;
}

export function findEditedRules(all: Pair<AuthoredStyles>): EditedRule[] {
  const authored = bothSides((side) => ({
    ...all[side],
    rules: all[side].rules.filter(({ isForeign }) => !isForeign),
  }));
  const keys = bothSides((side) => authored[side].rules.map(({ selector, cssText }) => `${selector}{${cssText}`));
  const bySelector = new Map<string, Pair<AuthoredRule[]>>();
  for (const { aStart, aEnd, bStart, bEnd } of diffSequences(keys.before, keys.after)) {
    const differing = {
      before: authored.before.rules.slice(aStart, aEnd),
      after: authored.after.rules.slice(bStart, bEnd),
    };
    for (const side of SIDES) {
      for (const rule of differing[side]) {
        const pair = bySelector.get(rule.selector) ?? { before: [], after: [] };
        bySelector.set(rule.selector, pair);
        pair[side].push(rule);
      }
    }
  }
  const lost = findLostSheets(authored);
  return Array.from(bySelector, ([selector, { before, after }]) => {
    const all = [...new Set([...before, ...after].flatMap(({ declarations }) => declarations.map(([name]) => name)))];
    const edited = all.filter((name) => findValue(before, name) !== findValue(after, name));
    return {
      selector: selector.startsWith('@') ? selector : normalizeSelector(selector),
      before,
      after,
      isPseudo: selector.includes('::'),
      properties: edited.length > 0 ? edited : all,
      lostSheet: after.length === 0 && before.every(({ sheet }) => lost.has(sheet)) ? before[0].sheet : undefined,
    };
  });
}

/** A sheet whose rules live on, in another file or under a new name, is not lost. */
function findLostSheets({ before, after }: Pair<AuthoredStyles>): Set<string | undefined> {
  const nameOf = (url: string): string => withoutGenerated(url.replace(/\?.*/, '').replace(/^.*\//, '/'));
  const sheetsOf = ({ rules }: AuthoredStyles): string[] => [...new Set(rules.flatMap(({ sheet }) => sheet ?? []))];
  const [old, now] = [before, after].map((side) => sheetsOf(side).map(nameOf));
  const isReplaced = now.some((name) => !old.includes(name));
  const kept = new Set(after.rules.map(({ selector, cssText }) => selector + cssText));
  const livesOn = (url: string): boolean => {
    const sheetRules = before.rules.filter(({ sheet }) => sheet === url);
    return 2 * sheetRules.filter(({ selector, cssText }) => kept.has(selector + cssText)).length >= sheetRules.length;
  };
  return new Set(isReplaced ? [] : sheetsOf(before).filter((url) => !now.includes(nameOf(url)) && !livesOn(url)));
}
