import { bothSides, type Pair, SIDES } from '../base/sides.js';
import type { ChosenPart } from '../review/run.js';
import type { Tally } from '../review/tally.js';
import { allRules, type Region, type Rule, type Rules, ruleName, type Setting } from '../sanitize/rules.js';
import { rulesFor } from '../sanitize/scope.js';

type Chooser = Region | Setting<string>;

const isRegion = (rule: Chooser): rule is Region => 'selector' in rule;

const nameOf = (rule: Chooser): string =>
  isRegion(rule) ? `region "${rule.name}" (${rule.selector})` : `selector "${rule.value}"`;

/** Watches which rules match, to tell of parts that were never compared and of rules that do nothing. */
export class RuleAudit {
  private readonly unmatched = new Map<string, Rule>();
  /** The pages on which a selector or region found nothing on both sides. */
  private readonly emptyOn = new Map<Chooser, string[]>();
  private readonly chosen = new Map<string, ChosenPart>();
  private readonly choosesParts: boolean;

  constructor(
    private readonly rules: Pair<Rules>,
    listsUnmatched: boolean,
  ) {
    const all = SIDES.flatMap((side) => allRules(rules[side]));
    const isListed = (rule: Rule): boolean =>
      listsUnmatched && rule.origin === 'user' && !('value' in rule && rule.value === false);
    for (const rule of all.filter(isListed)) this.unmatched.set(rule.place, rule);
    this.choosesParts = SIDES.some((side) => rules[side].regions.length + rules[side].selector.length > 0);
  }

  /** Whether a page that is the same on both sides must still be put through the rules. */
  get wantsEveryPage(): boolean {
    return this.choosesParts || this.unmatched.size > 0;
  }

  /** The selectors and regions that applied to some page. */
  get parts(): ChosenPart[] {
    return [...this.chosen.values()];
  }

  note(path: string, matched: Pair<string[]>, isHtml: boolean): void {
    for (const side of SIDES) for (const place of matched[side]) this.unmatched.delete(place);
    if (!this.choosesParts || !isHtml) return;
    const missed = bothSides((side) => {
      const { regions, selector } = rulesFor(this.rules[side], path);
      const all = [...regions, ...selector];
      const rules = all.filter(({ place }) => !matched[side].includes(place));
      for (const rule of all) {
        const { place } = rule;
        const hasMatched = this.chosen.get(place)?.hasMatched || !rules.includes(rule);
        this.chosen.set(place, { name: nameOf(rule), place, hasMatched });
      }
      return { regions: rules.filter(isRegion), rules, keptNothing: all.length > 0 && rules.length === all.length };
    });
    const empty: Chooser[] = missed.before.regions.filter(({ name }) =>
      missed.after.regions.some((other) => other.name === name),
    );
    const selector = [...missed.before.rules, ...missed.after.rules].find((rule) => !isRegion(rule));
    if (selector && missed.before.keptNothing && missed.after.keptNothing) empty.push(selector);
    for (const rule of empty) if (!this.emptyOn.get(rule)?.push(path)) this.emptyOn.set(rule, [path]);
  }

  tallies(): Tally[] {
    return Array.from(this.emptyOn, ([rule, paths]) => ({
      kind: isRegion(rule) ? 'empty-region' : 'empty-selector',
      subject: `${nameOf(rule)} (${rule.place})`,
      paths,
    }));
  }

  neverMatched(): string[] {
    return Array.from(this.unmatched.values(), ruleName);
  }
}
