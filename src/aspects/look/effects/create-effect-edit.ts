// Makes the change for a style that an edited stylesheet brings about.

import { bothSides, type Pair, SIDES } from '../../../base/sides.js';
import type { Edit } from '../../../compare/change.js';
import {
  type ChangeSubject,
  cssRuleSubject,
  describeSubject,
} from '../../../compare/change-subject-types-and-labels.js';
import type { StyleEffect } from '../../../compare/style-effect-types.js';
import { withoutGenerated } from '../../../noise/detect-build-hashes-in-names.js';
import type { AlignedPages, VisualCause } from '../aligned-pages.js';
import { getParents, type StyleDifference, withoutEdge } from '../computed-style-diff.js';
import { formatCssValue, getPropertyFamily } from '../read-declarations.js';
import type { Declaration } from './cascade.js';
import {
  describeGeneratedRule,
  describeReason,
  formatRulePath,
  listGeneratedClasses,
  nameElement,
} from './describe-reason.js';
import type { StyleOrigin, Winners } from './find-edited-declarations.js';
import { summarizeValues } from './summarize-values.js';

/** What such a value draws depends on the element or on other declarations. */
const DEPENDS_ON_CONTEXT = /var\(|currentcolor|light-dark\(|\b(?:inherit|initial|unset|revert)\b/i;

/** Why one style of one element differs. An element's styles with the same `subject` and `reason` are one change. */
export interface StyleReason {
  subject: ChangeSubject;
  reason: string;
  origin: StyleOrigin;
  /** For one declaration that was edited from one fixed value to another: the change, with its id from those values. */
  plainEdit?: Edit;
}

function findPlainEdit({ winners, isEdited, variables }: StyleOrigin, formerCauses: VisualCause[]): Edit | undefined {
  const edited = isEdited ? [winners, ...variables] : variables;
  const [{ before, after }] = edited;
  if (edited.length > 1 || !before || !after || formatRulePath(before) !== formatRulePath(after)) return undefined;
  if (DEPENDS_ON_CONTEXT.test(`${before.value} ${after.value}`) || (isEdited && formerCauses.length > 1))
    return undefined;
  const where = describeSubject(cssRuleSubject(formatRulePath(after), after.written[0]));
  return formerCauses.find(({ edit }) => edit.identity && describeSubject(edit.subject) === where)?.edit;
}

/** Of `border` and `border-color`, the name that covers the other. Edges are left out, so that they are one change. */
function nameDeclaration({ before, after }: Winners, property: string): string {
  const names = [after, before]
    .flatMap((declaration) => declaration?.written[0] ?? [])
    .filter((name) => name !== 'all');
  return withoutEdge(names.sort((a, b) => a.length - b.length)[0] ?? property);
}

export function explainByOrigin(
  drawn: AlignedPages,
  { nodes, property }: StyleDifference,
  origin: StyleOrigin,
  formerCauses: VisualCause[],
): StyleReason {
  const { winners } = origin;
  const plainEdit = findPlainEdit(origin, formerCauses);
  const name = nameDeclaration(winners, property);
  const rule = winners.after ?? winners.before;
  if (!rule || listGeneratedClasses(winners).length > 0) {
    const subject: ChangeSubject = { type: 'computed-style', selector: nameElement(nodes), properties: [name] };
    const reason = rule ? describeGeneratedRule(drawn, nodes) : describeReason(origin);
    return { subject, reason, origin, plainEdit };
  }
  const subject = plainEdit?.subject ?? cssRuleSubject(formatRulePath(rule), name);
  return { subject, reason: describeReason(origin), origin, plainEdit };
}

/** For a style that the cascade cannot trace, as under `:host`, where an edited rule sets it all the same. */
export function explainByRule({ subject }: Edit, origin: StyleOrigin): StyleReason {
  return { subject, reason: `${describeSubject(subject)} was edited`, origin };
}

/** The edited declarations behind the differences, and the element's other edited ones for the same properties. */
function listDeclarations(
  drawn: AlignedPages,
  differences: StyleDifference[],
  origins: StyleOrigin[],
): StyleEffect['declarations'] {
  const traced = origins
    .flatMap(({ winners, variables }) => [winners, ...variables])
    .flatMap((winners) => SIDES.flatMap((side) => winners[side] ?? []))
    .map((declaration) => [formatRulePath(declaration), declaration.longhand]);
  const [{ nodes }] = differences;
  const owners = nodes.after.name.startsWith('::') ? getParents(drawn, nodes) : nodes;
  const families = new Set(differences.map(({ property }) => getPropertyFamily(property)));
  const others = SIDES.flatMap((side) => owners[side]?.rules ?? []).flatMap((position) => {
    const { selector, properties, before, after } = drawn.rules[position];
    const property = properties.find((name) => families.has(getPropertyFamily(name)));
    return property ? [[`${(after[0] ?? before[0]).media ?? ''}${selector}`, property]] : [];
  });
  const distinct = new Map(
    [...traced, ...others].map(([path, name]) => [`${path} ${getPropertyFamily(name)}`, [path, name]]),
  );
  return [...distinct.values()] as StyleEffect['declarations'];
}

/** `padding-top`, and not `padding`, where that is all that the rule sets. */
function nameOnlyEdge({ subject, origin, plainEdit }: StyleReason, differences: StyleDifference[]): ChangeSubject {
  const [name] = (origin.winners.after ?? origin.winners.before)?.written ?? [];
  const isOneEdge =
    !plainEdit &&
    differences.length === 1 &&
    subject.type === 'css-rule' &&
    name &&
    withoutEdge(name) === subject.property;
  return isOneEdge ? { ...subject, property: name } : subject;
}

/** The values as the stylesheet has them, if those tell what is drawn. Else the computed ones. */
function chooseShownValues(
  subject: ChangeSubject,
  { winners, isEdited }: StyleOrigin,
  [property, before, after]: StyleEffect['brief'],
): Pair<string> {
  const name = subject.type === 'css-rule' ? subject.property : undefined;
  const isTelling = ({ written, value }: Declaration): boolean =>
    written[0] === name && !DEPENDS_ON_CONTEXT.test(`${written[1]} ${value}`);
  const areTelling = isEdited && SIDES.every((side) => !winners[side] || isTelling(winners[side]));
  return bothSides((side) =>
    areTelling && winners[side] ? formatCssValue(winners[side].written[1], property) : { before, after }[side],
  );
}

/** `reasons` explain the `differences` of one element, and agree in their subject. */
export function createEffectEdit(drawn: AlignedPages, differences: StyleDifference[], reasons: StyleReason[]): Edit {
  const [{ reason, origin, plainEdit }] = reasons;
  const subject = nameOnlyEdge(reasons[0], differences);
  const summary = summarizeValues(drawn, differences);
  const declarations = listDeclarations(
    drawn,
    differences,
    reasons.map((one) => one.origin),
  );
  const effect = { ...summary, declarations, reason, element: differences[0].nodes.after.label };
  if (plainEdit) return { ...plainEdit, subject, effect };
  const values = chooseShownValues(subject, origin, summary.brief);
  const identity = JSON.stringify(['effect', withoutGenerated(describeSubject(subject)), ...summary.brief]);
  return { kind: 'look', subject, ...values, identity, effect };
}
