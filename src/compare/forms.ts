import { bothSides, type Pair, SIDES } from '../base/sides.js';
import { TIMINGS } from '../base/timings.js';
import { type ParsedPage, parsePage, parseVersions } from '../html/parse.js';
import type { MarkedText } from '../sanitize/marked-text.js';
import { applyPageRules, editsTree, normalize } from '../sanitize/normalize.js';
import { allRules, type Rule, type RuleObserver, type Rules, ruleName } from '../sanitize/rules.js';
import { type Body, type ContentKind, decodePage, kindOf, mimeOf } from '../site/decode.js';
import { withinTime } from './time-limit.js';

export interface FormOptions {
  observers?: Pair<RuleObserver>;
  keepWordSpaces?: boolean;
  ruleMs?: number;
}

/** A page after its rules, with what a browser sees in it and the text does not show. */
export interface Form extends MarkedText, Omit<ParsedPage, 'root'> {}

/** A side with no Content-Type, such as a file or an old snapshot, is taken for what the other side says it is. */
export function kindsOf(pages: Pair<Body>): Pair<ContentKind> {
  const own = bothSides((side) => kindOf(pages[side]));
  const [typed, ...others] = SIDES.filter((side) => mimeOf(pages[side].type));
  if (others.length > 0) return own;
  const isAny = (kind: ContentKind): boolean => own.before === kind || own.after === kind;
  const shared = isAny('binary') ? 'binary' : typed ? own[typed] : isAny('html') ? 'html' : 'text';
  return { before: shared, after: shared };
}

/** Both pages after their rules: the normal form of HTML, or other text after the rules that need no tree. */
export function formsOf(...request: Parameters<typeof markedFormsOf>): Pair<string> {
  const forms = markedFormsOf(...request);
  return bothSides((side) => forms[side].text);
}

export function markedFormsOf(
  pages: Pair<Body>,
  rules: Pair<Rules>,
  kind: 'html' | 'text',
  options: FormOptions = {},
): Pair<Form> {
  const { observers, keepWordSpaces, ruleMs = TIMINGS.ruleMs } = options;
  const texts = bothSides((side) => decodePage(pages[side]));
  const parseBoth = (): Pair<ParsedPage> =>
    SIDES.some((side) => editsTree(rules[side])) ? bothSides((side) => parsePage(texts[side])) : parseVersions(texts);
  const parsed = kind === 'html' ? parseBoth() : undefined;
  let running: Rule | undefined;
  const apply = (): Pair<Form> =>
    bothSides((side) => {
      const starts = (rule: Rule): void => {
        running = rule;
      };
      const observer = { ...observers?.[side], starts };
      if (!parsed)
        return {
          ...applyPageRules({ text: texts[side], marks: [] }, rules[side], observer),
          source: texts[side],
          swallowers: [],
        };
      const { root, ...page } = parsed[side];
      return { ...normalize(root, rules[side], { observer, keepWordSpaces }), ...page };
    });
  // The time limit costs a thread for each call, and `ignore_site_urls` cannot need it.
  if (SIDES.every((side) => allRules(rules[side]).every(({ origin }) => origin === 'site-urls'))) return apply();
  const culprit = (): string => (running ? `; stopped in ${ruleName(running)}` : '');
  return withinTime(ruleMs, apply, () => `the rules took more than the limit of ${ruleMs / 1000} s${culprit()}`);
}
