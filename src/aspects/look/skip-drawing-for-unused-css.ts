import { once } from '../../base/lazy-load.js';
import { LruCache } from '../../base/lru-cache.js';
import { diffSequences } from '../../base/sequence-diff.js';
import { bothSides, type Pair } from '../../base/sides.js';
import { findRuleRequirement } from '../../css/find-rule-requirement.js';
import { parseStyleRules, type StyleRule } from '../../css/flatten-stylesheet-into-rules.js';
import { isMet } from '../../css/requirement.js';
import { haveSameInputs, isStylesheet, type Recording } from '../../replay/recording-format.js';
import { decodePage } from '../../site/decode-body.js';
import type { ContentRecord } from '../../site/page-and-failure-types.js';
import type { ContentStore } from '../../snapshot/save-and-load-aspect-records.js';
import { loadContent } from '../../snapshot/save-and-load-aspect-records.js';
import { decodeFile } from '../../subresources/decode-file-to-text.js';
import { type PageMarkup, readPageMarkup } from '../assets/styles/read-page-markup.js';

const MAX_CACHED_SHEETS = 100;

/** Whether the rule needs an element that the page lacks. Variables, keyframes and fonts are taken to be in use. */
function cannotMatch(rule: StyleRule, { names, hasUnknownContent, usesSprite }: PageMarkup): boolean {
  if (hasUnknownContent || usesSprite) return false;
  return !isMet(findRuleRequirement(rule), (name) => names.has(name) || /^=|[^ -~]/.test(name));
}

/** Avoids drawing a page without scripts when the only differences are CSS rules that cannot match it. */
export class UnusedRules {
  private readonly edited = new LruCache<StyleRule[]>(MAX_CACHED_SHEETS);

  constructor(private readonly store: ContentStore) {}

  areAllThatDiffers({ before, after }: Pair<Recording>): boolean {
    if (before.viewports.length > 0 || before.page.hash !== after.page.hash) return false;
    const html = decodePage(loadContent(this.store, before.page));
    // Any edit of a stylesheet fails its integrity check.
    if (/\sintegrity\s*=/i.test(html)) return false;
    const markup = once(() => readPageMarkup(html));
    const files = { ...after.files };
    for (const [name, old] of Object.entries(before.files)) {
      const now = files[name];
      if (!now || !('hash' in old) || !('hash' in now) || old.hash === now.hash || old.type !== now.type) continue;
      const rules = isStylesheet(name, old) ? this.rulesThatDiffer({ before: old, after: now }) : [];
      if (rules.length > 0 && rules.every((rule) => cannotMatch(rule, markup())))
        files[name] = { ...now, hash: old.hash };
    }
    return haveSameInputs(before, { ...after, files });
  }

  private rulesThatDiffer(sheets: Pair<ContentRecord>): StyleRule[] {
    return this.edited.get(sheets.before.hash + sheets.after.hash, () => {
      const { before, after } = bothSides((side) => parseStyleRules(decodeFile(loadContent(this.store, sheets[side]))));
      const spans = diffSequences(
        ...([before, after].map((rules) => rules.map((rule) => JSON.stringify(rule))) as [string[], string[]]),
      );
      const isBeforeImport = ({ bStart, aStart }: (typeof spans)[number]): boolean =>
        [...before.slice(aStart), ...after.slice(bStart)].some(({ selector }) =>
          /^@(?:import|namespace)/.test(selector),
        );
      // A browser ignores an `@import` that follows another rule, so even an unused rule matters there.
      if (spans.some(isBeforeImport)) return [];
      return spans.flatMap(({ aStart, aEnd, bStart, bEnd }) => [
        ...before.slice(aStart, aEnd),
        ...after.slice(bStart, bEnd),
      ]);
    });
  }
}
