import { bothSides, type Pair, SIDES } from '../base/sides.js';
import { listSome, plural } from '../base/text.js';
import { allRules, type Rule, type Rules, ruleName } from '../sanitize/rules.js';
import { rulesFor } from '../sanitize/scope.js';

/** Watches which rules match, to tell of parts that were never compared and of rules that do nothing. */
export class RuleAudit {
  private readonly unmatched = new Map<string, Rule>();
  private readonly emptyParts = new Map<string, string[]>();
  private readonly choosesParts: boolean;

  constructor(
    private readonly rules: Pair<Rules>,
    listsUnmatched: boolean,
  ) {
    const all = SIDES.flatMap((side) => allRules(rules[side]));
    const isListed = (rule: Rule): boolean =>
      listsUnmatched && rule.origin === 'user' && !('value' in rule && rule.value === false);
    for (const rule of all.filter(isListed)) this.unmatched.set(rule.place, rule);
    this.choosesParts = SIDES.every((side) => rules[side].regions.length + rules[side].selector.length > 0);
  }

  /** Whether a page that is the same on both sides must still be put through the rules. */
  get wantsEveryPage(): boolean {
    return this.choosesParts || this.unmatched.size > 0;
  }

  note(path: string, matched: Pair<string[]>, isHtml: boolean): void {
    for (const side of SIDES) for (const place of matched[side]) this.unmatched.delete(place);
    if (!this.choosesParts || !isHtml) return;
    const missed = bothSides((side) => {
      const { regions, selector } = rulesFor(this.rules[side], path);
      const isMissed = (rule: Rule): boolean => !matched[side].includes(rule.place);
      return {
        regions: regions.filter(isMissed),
        selector: selector.find(isMissed),
        keptNothing: regions.length + selector.length > 0 && [...regions, ...selector].every(isMissed),
      };
    });
    const parts = missed.before.regions
      .filter(({ name }) => missed.after.regions.some((region) => region.name === name))
      .map(({ name, selector, place }) => `The region "${name}" (${selector}; ${place})`);
    const selector = missed.before.selector ?? missed.after.selector;
    if (selector && missed.before.keptNothing && missed.after.keptNothing)
      parts.push(`The selector "${selector.value}" (${selector.place})`);
    for (const part of parts) {
      const paths = this.emptyParts.get(part) ?? [];
      this.emptyParts.set(part, paths);
      paths.push(path);
    }
  }

  warnings(): string[] {
    return Array.from(this.emptyParts, ([part, paths]) => {
      const pages = `${plural(paths.length, 'page')}, so ${part.startsWith('The region') ? 'that part was' : paths.length > 1 ? 'they were' : 'it was'} not really compared`;
      return `${part} matched nothing on both sides of ${pages}: ${listSome(paths.sort())}`;
    });
  }

  neverMatched(): string[] {
    return Array.from(this.unmatched.values(), ruleName);
  }
}
