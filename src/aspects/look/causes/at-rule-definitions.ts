import { bothSides, SIDES } from '../../../base/sides.js';
import { cssRuleSubject } from '../../../compare/subject.js';
import { withoutGenerated } from '../../../noise/generated-names.js';
import { type Cause, causeAt, type DrawnPair } from '../aligned-pages.js';
import { differs, URL_VALUE, valuesOf, withContents } from '../computed-style-diff.js';
import { definitionOf } from '../edited-css-rules.js';

/** An edited `@font-face` or `@counter-style` shows in no computed style. It counts wherever its name is used. */
export function definitionCauses(drawn: DrawnPair): Cause[] {
  return drawn.rules.flatMap((rule) => {
    const definition = definitionOf(rule);
    if (!definition) return [];
    const texts = bothSides((side) => rule[side].map(({ cssText }) => cssText).join(' '));
    const contents = bothSides((side) => withContents(texts[side], drawn.files[side]));
    const written = bothSides((side) =>
      texts[side].replace(URL_VALUE, (_, url) => `url(${withoutGenerated(drawn.files[side](url).name)})`),
    );
    // A file that is replaced under its name is a cause already.
    if (!differs(contents) || !differs(written)) return [];
    const edit = {
      subject: cssRuleSubject(rule.selector),
      summary: 'It is defined otherwise',
      ...bothSides((side) => written[side] || null),
      identity: JSON.stringify([rule.selector, contents]),
    };
    return [...drawn.pairs()]
      .filter((nodes) => {
        const values = valuesOf(drawn, nodes, definition.usedBy);
        return SIDES.every((side) => values[side].toLowerCase().includes(definition.name.toLowerCase()));
      })
      .map((nodes) => causeAt(edit, nodes));
  });
}
