// A normal form is the text that is compared: a page after its rules, printed in one fixed layout.

import { bothSides, type Pair, SIDES } from '../base/sides.js';
import { TIMINGS } from '../base/timings.js';
import { type ParsedPage, parsePage, parseVersions } from '../html/parse.js';
import { applyPageRules, editsTree, normalize } from '../sanitize/apply-rules-to-page.js';
import { allRules, NO_RULES, type Rule, type RuleObserver, type Rules, ruleName } from '../sanitize/rule-types.js';
import type { MarkedText } from '../sanitize/track-error-and-space-offsets.js';
import { type Body, type ContentKind, decodePage, detectContentKind, parseMimeType } from '../site/decode-body.js';
import { runWithTimeLimit } from './run-with-time-limit.js';

export interface NormalFormOptions {
  observers?: Pair<RuleObserver>;
  keepWordSpaces?: boolean;
  ruleMs?: number;
}

/** A page after its rules, with marks for what a browser heeds but the text omits: spaces and markup errors. */
export interface NormalForm extends MarkedText, Omit<ParsedPage, 'root'> {}

/** A side with no Content-Type, such as a file or an old snapshot, takes the other side's kind of content. */
export function detectContentKinds(pages: Pair<Body>): Pair<ContentKind> {
  const detected = bothSides((side) => detectContentKind(pages[side]));
  const [typed, ...others] = SIDES.filter((side) => parseMimeType(pages[side].type));
  if (others.length > 0) return detected;
  const isAny = (kind: ContentKind): boolean => detected.before === kind || detected.after === kind;
  const shared = isAny('binary') ? 'binary' : typed ? detected[typed] : isAny('html') ? 'html' : 'text';
  return { before: shared, after: shared };
}

/** Both pages after their rules: the normal form of HTML, or other text after the rules that need no tree. */
export function buildNormalForms(...request: Parameters<typeof buildMarkedNormalForms>): Pair<string> {
  const normalForms = buildMarkedNormalForms(...request);
  return bothSides((side) => normalForms[side].text);
}

/** Applies the rules to a single page, such as one that only the after side has. */
export function buildNormalForm(
  page: Body,
  rules: Rules,
  kind: 'html' | 'text',
  options: NormalFormOptions,
): NormalForm {
  const nothing = { body: new Uint8Array(), type: page.type };
  return buildMarkedNormalForms({ before: nothing, after: page }, { before: NO_RULES, after: rules }, kind, options)
    .after;
}

export function buildMarkedNormalForms(
  pages: Pair<Body>,
  rules: Pair<Rules>,
  kind: 'html' | 'text',
  options: NormalFormOptions = {},
): Pair<NormalForm> {
  const { observers, keepWordSpaces, ruleMs = TIMINGS.ruleMs } = options;
  const texts = bothSides((side) => decodePage(pages[side]));
  const parseBoth = (): Pair<ParsedPage> =>
    SIDES.some((side) => editsTree(rules[side])) ? bothSides((side) => parsePage(texts[side])) : parseVersions(texts);
  const parsed = kind === 'html' ? parseBoth() : undefined;
  let running: Rule | undefined;
  const apply = (): Pair<NormalForm> =>
    bothSides((side) => {
      const starts = (rule: Rule): void => {
        running = rule;
      };
      const observer = { ...observers?.[side], starts };
      if (!parsed)
        return {
          ...applyPageRules({ text: texts[side], marks: [] }, rules[side], observer),
          source: texts[side],
          contentHidingErrors: [],
        };
      const { root, ...page } = parsed[side];
      return { ...normalize(root, rules[side], { observer, keepWordSpaces }), ...page };
    });
  // The time limit costs a thread for each call, and `ignore_site_urls` cannot need it.
  if (SIDES.every((side) => allRules(rules[side]).every(({ origin }) => origin === 'site-urls'))) return apply();
  const describeRunningRule = (): string => (running ? `; stopped in ${ruleName(running)}` : '');
  return runWithTimeLimit(
    ruleMs,
    apply,
    () => `the rules took more than the limit of ${ruleMs / 1000} s${describeRunningRule()}`,
  );
}
