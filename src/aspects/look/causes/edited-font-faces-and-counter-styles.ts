import { bothSides, SIDES } from '../../../base/sides.js';
import { cssRuleSubject } from '../../../compare/change-subject-types-and-labels.js';
import { withoutGenerated } from '../../../noise/detect-build-hashes-in-names.js';
import { type AlignedPages, createCause, type VisualCause } from '../aligned-pages.js';
import { differs, getStyleValues, replaceUrlsWithHashes, URL_VALUE } from '../computed-style-diff.js';
import { parseAtRuleDefinition } from '../find-edited-css-rules.js';

/** An edited `@font-face` or `@counter-style` shows in no computed style. It counts wherever its name is used. */
export function findAtRuleCauses(drawn: AlignedPages): VisualCause[] {
  return drawn.rules.flatMap((rule) => {
    const definition = parseAtRuleDefinition(rule);
    if (!definition) return [];
    const texts = bothSides((side) => rule[side].map(({ cssText }) => cssText).join(' '));
    const contents = bothSides((side) => replaceUrlsWithHashes(texts[side], drawn.files[side]));
    const written = bothSides((side) =>
      texts[side].replace(URL_VALUE, (_, url) => `url(${withoutGenerated(drawn.files[side](url).name)})`),
    );
    // A font file that is replaced under the same name is already reported as a cause.
    if (!differs(contents) || !differs(written)) return [];
    const edit = {
      subject: cssRuleSubject(rule.selector),
      summary: 'It is defined otherwise',
      ...bothSides((side) => written[side] || null),
      identity: JSON.stringify([rule.selector, contents]),
    };
    return [...drawn.pairs()]
      .filter((nodes) => {
        const values = getStyleValues(drawn, nodes, definition.usedBy);
        return SIDES.every((side) => values[side].toLowerCase().includes(definition.name.toLowerCase()));
      })
      .map((nodes) => createCause(edit, nodes));
  });
}
