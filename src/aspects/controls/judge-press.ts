// Turns the comparison of two presses into the edits of one page.

import { bothSides, otherSide, type Pair } from '../../base/sides.js';
import { listSome } from '../../base/text-helpers.js';
import type { Edit } from '../../compare/change.js';
import type { ControlOutcome } from '../../compare/change-subject-types-and-labels.js';
import { subtractErrors } from '../../replay/read-script-and-load-errors.js';
import type { PressComparison } from './compare-presses.js';
import type { StyleDifference } from './diff-shown-styles.js';
import type { PageHtml } from './find-reported-differences.js';
import { type Behaviour, type Effect, formatEffects, isDead } from './list-effects.js';

export interface Finding extends Pick<Edit, 'before' | 'after'> {
  outcome: ControlOutcome;
}

export interface PageAtRest {
  html: PageHtml;
  /** Whether `look` reports this difference, as the page shows it without a press. */
  showsAtRest(style: StyleDifference): boolean;
}

export function judgePress(comparison: PressComparison, page: PageAtRest): Finding[] {
  const { hang, behaviours, newErrors, unreadable } = comparison;
  if (hang) return [{ outcome: 'hangs', before: 'comes to rest', after: hang.replace(/[\d.]+ s\b/, 'time') }];
  if (!behaviours) return [];
  const { before, after } = behaviours;
  if (newErrors.length > 0)
    return [{ outcome: 'throws', before: summarize(before), after: `throws ${newErrors.join('; ')}` }];
  if (isDead(behaviours)) return [{ outcome: 'dead', before: summarize(before), after: summarize(after) }];

  const findings = diffBehaviours(behaviours, page.html);
  if (unreadable.length > 0)
    findings.push({ outcome: 'unreadable', before: 'readable', after: listSome(unreadable, 10) });
  const styles = comparison.styles.filter((style) => !page.showsAtRest(style));
  if (styles.length > 0 && before.extent === after.extent) {
    const values = bothSides((side) => styles.map((style) => `${style.property}: ${style[side]}`).join(';\n'));
    findings.push({ outcome: 'looks', ...values });
  }
  return findings;
}

function summarize({ effects, extent, hasScrolled }: Behaviour): string {
  if (effects.length > 0) return formatEffects(effects);
  if (extent === 'nothing') return 'does nothing';
  return extent === 'much'
    ? 'shows or hides something without words'
    : hasScrolled
      ? 'scrolls'
      : 'only changes a style';
}

function diffBehaviours(behaviours: Pair<Behaviour>, html: PageHtml): Finding[] {
  const toKey = ({ verb, object, key = object }: Effect): string => `${verb} ${key}`;
  const keys = bothSides((side) => behaviours[side].effects.map(toKey));
  const unexplained = bothSides((side) => {
    const own = new Set(subtractErrors(keys[side], keys[otherSide(side)]));
    return behaviours[side].effects.filter((effect) => !(own.has(toKey(effect)) && html.explains(effect, side)));
  });
  // Scripts may cut the same words into other text nodes.
  const joined = bothSides((side) =>
    unexplained[side]
      .map(({ verb, object, key = object }, at, all) =>
        verb === 'shows' ? (all[at - 1]?.verb === verb ? '' : verb) + key.replace(/\s/g, '') : `\n${verb} ${key}`,
      )
      .join(''),
  );
  const { before, after } = behaviours;
  if (joined.before !== joined.after)
    return [
      { outcome: 'differs', ...bothSides((side) => summarize({ ...behaviours[side], effects: unexplained[side] })) },
    ];
  const onlyScrolls = ({ effects, hasScrolled }: Behaviour): boolean => effects.length === 0 && hasScrolled;
  const isAlike = before.extent === after.extent && onlyScrolls(before) === onlyScrolls(after);
  return isAlike ? [] : [{ outcome: 'differs', ...bothSides((side) => summarize(behaviours[side])) }];
}
