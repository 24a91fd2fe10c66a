// All the causes that lie in a page's styles.

import type { Pair } from '../../../base/sides.js';
import type { AuthoredStyles } from '../../../browser/drawn-page-types.js';
import { describeSubject } from '../../../compare/change-subject-types-and-labels.js';
import type { AlignedPages, VisualCause } from '../aligned-pages.js';
import { findAtRuleCauses } from '../causes/edited-font-faces-and-counter-styles.js';
import { findRewrappedTextCauses } from '../causes/element-style-causes.js';
import { findPseudoGeometryCauses, findUnreadablePseudoCauses } from '../causes/trace-style-to-css-rule.js';
import type { Cascade } from './cascade.js';
import { type StyleCauses, StyleEffectFinder } from './find-style-effects.js';

/** The elements that a browser builds from parts of its own, whose styles cannot be read. */
const HAS_HIDDEN_PARTS = /^(?:input|textarea|select|progress|meter|details|summary|video|audio)$/;
const HIDDEN_PART = /::(?:-webkit-(?!input-placeholder)|details)/;

export function listStyleCauses(
  drawn: AlignedPages,
  cascades: Pair<Cascade>,
  authored: Pair<AuthoredStyles>,
): StyleCauses {
  const causes = new StyleEffectFinder(drawn, cascades, authored).find();
  const stylesHiddenPart = ({ edit }: VisualCause): boolean => HIDDEN_PART.test(describeSubject(edit.subject));
  for (const nodes of drawn.pairs()) {
    if (nodes.before.name === '#text') causes.drawn.push(...findRewrappedTextCauses(drawn, nodes));
    else if (nodes.before.isHidden || nodes.after.isHidden) continue;
    else if (HAS_HIDDEN_PARTS.test(nodes.after.name))
      causes.unlikely.push(...findUnreadablePseudoCauses(drawn, nodes).filter(stylesHiddenPart));
    else causes.drawn.push(...findPseudoGeometryCauses(drawn, nodes));
  }
  causes.drawn.push(...findAtRuleCauses(drawn));
  return causes;
}
