// Finds the values in files and scripts that are equal on both sides, and that an offered mask would hide all the same.

import type { FileText, PairedFile, RuleOffer } from '../../aspects/aspect.js';
import { createFilePairer } from '../../aspects/compare-html-and-aspects.js';
import { bothSides, type Pair } from '../../base/sides.js';
import type { Comparison } from '../../compare/compare-pages.js';
import { buildNormalForms } from '../../compare/sanitize-page-pair.js';
import { parse } from '../../html/parse.js';
import { select } from '../../html/select.js';
import { outerHtml } from '../../html/serialize.js';
import type { PageOutcome } from '../../review/results-file.js';
import { compilePattern } from '../../sanitize/match-and-substitute-patterns.js';
import { matchesPath } from '../../sanitize/rules-for-path.js';
import { decodePage } from '../../site/decode-body.js';
import type { BodyStore } from '../../snapshot/body-store.js';
import type { UnchangedPlace } from './describe-offered-rule.js';
import { loadContents } from './load-stored-pages.js';

/** Both versions of a text file after the rules. */
export function readFileTexts(file: PairedFile, { rules }: Comparison): Pair<string> {
  const texts = file.texts as Pair<FileText>;
  const bodies = bothSides((side) => texts[side].read());
  const own = bothSides((side) => texts[side].selectRules(rules[side]));
  return buildNormalForms(bodies, own, texts.after.kind);
}

function findEqualMatches(source: string, texts: Pair<string>): string[] {
  const regex = compilePattern({ source, flags: '' });
  const { before, after } = bothSides((side) => Array.from(texts[side].matchAll(regex), ([match]) => match));
  return before.filter((match) => after.includes(match) && after.splice(after.indexOf(match), 1));
}

export function findMaskedEqualValues(
  masks: NonNullable<RuleOffer['config']['sanitization']>,
  pages: PageOutcome[],
  comparison: Comparison,
  bodies: BodyStore,
): UnchangedPlace[] {
  const pairFiles = createFilePairer(comparison, bodies);
  const found: UnchangedPlace[] = [];
  const seen = new Set<string>();
  for (const page of pages) {
    const contents = loadContents(page, bodies);
    const files = masks.some(({ path }) => path) ? (pairFiles?.(page.path, contents) ?? []) : [];
    for (const { path, selector, pattern } of masks) {
      const note = (name: string, texts: Pair<string>): void =>
        void found.push(...findEqualMatches(pattern, texts).map((text) => ({ path: name, text })));
      if (selector) {
        const readSelected = (html: string): string[] =>
          select(parse(html, 'fragment'), selector).map((one) => outerHtml(one));
        note(
          page.path,
          bothSides((side) => readSelected(decodePage(contents[side])).join('\n')),
        );
      }
      for (const file of files) {
        const { after: name = '' } = file.names;
        if (!path || !file.texts || seen.has(pattern + name) || !matchesPath({ source: path, flags: '' }, name))
          continue;
        seen.add(pattern + name);
        note(name, readFileTexts(file, comparison));
      }
    }
  }
  return found;
}
