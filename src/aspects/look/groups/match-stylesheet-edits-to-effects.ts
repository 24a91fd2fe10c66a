// Joins the edits of a stylesheet to the visual changes that they bring about.

import { groupBy } from '../../../base/group-by.js';
import { type ChangeSubject, cssRuleSubject } from '../../../compare/change-subject-types-and-labels.js';
import { joinTokens, splitAtCommas, tokenizeCss } from '../../../css/tokenize.js';
import type { LocatedChange } from '../../../groups/change-with-locations.js';
import { findLostClass } from '../../../groups/group-lost-classes.js';
import { getPropertyFamily } from '../read-declarations.js';

/** A key for each selector in a rule's list. A browser spells selectors and media queries otherwise than files do. */
function listSelectorKeys(subject: ChangeSubject): string[] {
  if (subject.type !== 'css-rule') return [];
  const simplify = (text: string): string =>
    text
      .replace(/\*(?=[:.#[])|["'\s]/g, '')
      .replace(/\(odd\)/g, '(2n+1)')
      .replace(/\(even\)/g, '(2n)');
  const media = simplify(subject.atRules.filter((rule) => rule.startsWith('@media')).join());
  return splitAtCommas(tokenizeCss(subject.selector)).map((tokens) =>
    `${media}\0${simplify(joinTokens(tokens))}`.toLowerCase(),
  );
}

const getFamily = (subject: ChangeSubject): string | undefined =>
  subject.type === 'css-rule' && subject.property ? getPropertyFamily(subject.property) : undefined;

/** Maps each edit of a stylesheet that shows to a visual change that it causes. */
export function matchStylesheetEdits(members: LocatedChange[]): Map<LocatedChange, LocatedChange> {
  const declarations = members
    .filter(({ change }) => change.kind === 'look')
    .flatMap((look) => {
      const { subject, effect } = look.change;
      const subjects = [
        subject,
        ...(effect?.declarations ?? []).map(([path, property]) => cssRuleSubject(path, property)),
      ];
      return subjects.flatMap((rule, order) =>
        listSelectorKeys(rule).map((key) => ({ key, family: getFamily(rule), look, order })),
      );
    });
  // An edit that bears on several effects joins the one that it is the first reason for.
  const bySelector = groupBy(
    declarations.sort((a, b) => a.order - b.order),
    ({ key }) => key,
  );
  const edits =
    bySelector.size > 0 ? members.filter((member) => member.change.kind === 'style' && !findLostClass(member)) : [];
  return new Map(
    edits.flatMap((edit) => {
      const family = getFamily(edit.change.subject);
      const paths = new Set(edit.paths);
      const match = listSelectorKeys(edit.change.subject)
        .flatMap((key) => bySelector.get(key) ?? [])
        .find(
          (drawn) =>
            (!family || !drawn.family || drawn.family === family) && drawn.look.paths.some((path) => paths.has(path)),
        );
      return match ? [[edit, match.look]] : [];
    }),
  );
}
