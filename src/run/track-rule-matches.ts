import { bothSides, type Pair, SIDES } from '../base/sides.js';
import type { SelectorUsage } from '../review/results-file.js';
import type { CountedWarning } from '../review/warnings-with-page-counts.js';
import { allRules, type Region, type Rule, type Rules, ruleName, type ValueRule } from '../sanitize/rule-types.js';
import { selectRulesForPath } from '../sanitize/rules-for-path.js';

type SelectorOrRegion = Region | ValueRule<string>;

const isRegion = (rule: SelectorOrRegion): rule is Region => 'selector' in rule;

const describeRule = (rule: SelectorOrRegion): string =>
  isRegion(rule) ? `region "${rule.name}" (${rule.selector})` : `selector "${rule.value}"`;

/** Tracks which rules match, to warn of page parts that were never compared and of rules that do nothing. */
export class RuleMatchTracker {
  private readonly unmatched = new Map<string, Rule>();
  /** The pages on which a selector or region found nothing on both sides. */
  private readonly emptyPathsByRule = new Map<SelectorOrRegion, string[]>();
  private readonly usageByPlace = new Map<string, SelectorUsage>();
  private readonly hasSelectors: boolean;

  constructor(
    private readonly rules: Pair<Rules>,
    listsUnmatched: boolean,
  ) {
    const configured = SIDES.flatMap((side) => allRules(rules[side]));
    const isListed = (rule: Rule): boolean =>
      listsUnmatched && rule.origin === 'user' && !('value' in rule && rule.value === false);
    for (const rule of configured.filter(isListed)) this.unmatched.set(rule.place, rule);
    this.hasSelectors = SIDES.some((side) => rules[side].regions.length + rules[side].selector.length > 0);
  }

  /** Whether a page that is the same on both sides must still be put through the rules. */
  get needsEveryPage(): boolean {
    return this.hasSelectors || this.unmatched.size > 0;
  }

  /** The selectors and regions that applied to some page. */
  get parts(): SelectorUsage[] {
    return [...this.usageByPlace.values()];
  }

  note(path: string, matched: Pair<string[]>, isHtml: boolean): void {
    for (const side of SIDES) for (const place of matched[side]) this.unmatched.delete(place);
    if (!this.hasSelectors || !isHtml) return;
    const missed = bothSides((side) => {
      const { regions, selector } = selectRulesForPath(this.rules[side], path);
      const applicable = [...regions, ...selector];
      const rules = applicable.filter(({ place }) => !matched[side].includes(place));
      for (const rule of applicable) {
        const { place } = rule;
        const hasMatched = this.usageByPlace.get(place)?.hasMatched || !rules.includes(rule);
        this.usageByPlace.set(place, { name: describeRule(rule), place, hasMatched });
      }
      return {
        regions: rules.filter(isRegion),
        rules,
        keptNothing: applicable.length > 0 && rules.length === applicable.length,
      };
    });
    const empty: SelectorOrRegion[] = missed.before.regions.filter(({ name }) =>
      missed.after.regions.some((other) => other.name === name),
    );
    const selector = [...missed.before.rules, ...missed.after.rules].find((rule) => !isRegion(rule));
    if (selector && missed.before.keptNothing && missed.after.keptNothing) empty.push(selector);
    for (const rule of empty) if (!this.emptyPathsByRule.get(rule)?.push(path)) this.emptyPathsByRule.set(rule, [path]);
  }

  tallies(): CountedWarning[] {
    return Array.from(this.emptyPathsByRule, ([rule, paths]) => ({
      kind: isRegion(rule) ? 'empty-region' : 'empty-selector',
      subject: `${describeRule(rule)} (${rule.place})`,
      paths,
    }));
  }

  listNeverMatched(): string[] {
    return Array.from(this.unmatched.values(), ruleName);
  }
}
