import { Recent } from '../../base/recent.js';
import { differences } from '../../base/sequence.js';
import { bothSides, type Pair } from '../../base/sides.js';
import { rulesOf, type StyleRule } from '../../css/parse-rules.js';
import { drawAlike, isSheet, type Recording } from '../../replay/recording.js';
import { decodePage } from '../../site/decode.js';
import type { ContentRecord } from '../../site/page.js';
import type { Store } from '../../snapshot/stored-records.js';
import { loadContent } from '../../snapshot/stored-records.js';
import { textOfFile } from '../../subresources/decode-file.js';

const SHEETS_REMEMBERED = 100;
/** A selector with nothing that could hide what it needs: no function, escape, attribute or nesting. */
const PLAIN = /^(?:@media [^›]*› )*([\w\s.#:>+~,*-]+)$/;

/** Whether each selector in a list asks for a class or an id that the page does not even spell. */
function cannotMatch({ selector, declarations }: StyleRule, html: string): boolean {
  const list = declarations.every(([property]) => /^[\w-]+$/.test(property)) && PLAIN.exec(selector)?.[1];
  return (
    !!list &&
    list.split(',').every((one) => one.match(/(?<=[.#])[\w-]+/g)?.some((name) => !html.includes(name.toLowerCase())))
  );
}

/** Spares the browser a page with no scripts if all that differs is rules for what it does not have. */
export class UnusedRules {
  private readonly edited = new Recent<StyleRule[]>(SHEETS_REMEMBERED);

  constructor(private readonly store: Store) {}

  areAllThatDiffers({ before, after }: Pair<Recording>): boolean {
    if (before.viewports.length > 0 || before.page.hash !== after.page.hash) return false;
    const html = decodePage(loadContent(this.store, before.page)).toLowerCase();
    const files = { ...after.files };
    for (const [name, old] of Object.entries(before.files)) {
      const now = files[name];
      if (!now || !('hash' in old) || !('hash' in now) || old.hash === now.hash || old.type !== now.type) continue;
      const rules = isSheet(name, old) ? this.rulesThatDiffer({ before: old, after: now }) : [];
      if (rules.length > 0 && rules.every((rule) => cannotMatch(rule, html))) files[name] = old;
    }
    return drawAlike(before, { ...after, files });
  }

  private rulesThatDiffer(sheets: Pair<ContentRecord>): StyleRule[] {
    return this.edited.get(sheets.before.hash + sheets.after.hash, () => {
      const { before, after } = bothSides((side) => rulesOf(textOfFile(loadContent(this.store, sheets[side]))));
      const spans = differences(
        ...([before, after].map((rules) => rules.map((rule) => JSON.stringify(rule))) as [string[], string[]]),
      );
      const isBeforeImport = ({ bStart, aStart }: (typeof spans)[number]): boolean =>
        [...before.slice(aStart), ...after.slice(bStart)].some(({ selector }) =>
          /^@(?:import|namespace)/.test(selector),
        );
      // Any rule before an import switches that off.
      if (spans.some(isBeforeImport)) return [];
      return spans.flatMap(({ aStart, aEnd, bStart, bEnd }) => [
        ...before.slice(aStart, aEnd),
        ...after.slice(bStart, bEnd),
      ]);
    });
  }
}

/** They run no script, and get the same bytes but for their stylesheets. */
export function differOnlyInSheets({ before, after }: Pair<Recording>): boolean {
  const lessSheets = (recording: Recording): Recording => ({
    ...recording,
    files: Object.fromEntries(Object.entries(recording.files).filter(([name, file]) => !isSheet(name, file))),
  });
  return before.viewports.length === 0 && drawAlike(lessSheets(before), lessSheets(after));
}
