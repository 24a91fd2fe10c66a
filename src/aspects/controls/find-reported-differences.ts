// Tells which differences between two presses the run reports elsewhere, or a rule hides.

import { once } from '../../base/lazy-load.js';
import { bothSides, otherSide, type Pair, type SideName } from '../../base/sides.js';
import { type Comparison, readsHtml } from '../../compare/compare-pages.js';
import { buildNormalForm } from '../../compare/sanitize-page-pair.js';
import { unescapePrinted } from '../../html/escape.js';
import { NO_RULES, type Rules } from '../../sanitize/rule-types.js';
import { selectRulesForPath } from '../../sanitize/rules-for-path.js';
import type { Content } from '../../site/page-and-failure-types.js';
import type { Effect } from './list-effects.js';

const CODE = /<script\b.*?<\/script>| on[a-z]+="[^"]*"/g;

export class PageHtml {
  private readonly whole: Pair<() => string>;
  private readonly compared: Pair<() => string>;
  /** An edit of a script does not tell what the script now does. */
  private readonly withoutCode: Pair<() => string>;

  constructor(
    path: string,
    pages: Pair<Content>,
    private readonly comparison: Comparison,
  ) {
    const read = (side: SideName, rules: Rules): string =>
      unescapePrinted(buildNormalForm(pages[side], rules, 'html', {}).text).replace(/\s+/g, ' ');
    this.whole = bothSides((side) => once(() => read(side, NO_RULES)));
    this.compared = bothSides((side) => once(() => read(side, selectRulesForPath(comparison.rules[side], path))));
    this.withoutCode = bothSides((side) => once(() => this.compared[side]().replace(CODE, '')));
  }

  isHiddenByRules(text: string, side: SideName): boolean {
    return !this.compared[side]().includes(text) && this.whole[side]().includes(text);
  }

  /** Whether an effect that only `side` has comes from a part of the HTML that a rule hides, or whose edit is reported. */
  explains({ verb, inHtml }: Pick<Effect, 'verb' | 'inHtml'>, side: SideName): boolean {
    if (!inHtml) return false;
    const count = (html: string): number => html.split(inHtml).length - 1;
    if (this.isHiddenByRules(inHtml, side)) return true;
    const isWords = verb === 'shows' || verb === 'hides';
    const isCompared = isWords ? readsHtml(this.comparison) : this.comparison.mode === 'markup';
    return isCompared && count(this.withoutCode[side]()) > count(this.withoutCode[otherSide(side)]());
  }
}
