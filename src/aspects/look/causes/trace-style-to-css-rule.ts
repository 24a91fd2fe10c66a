// Lists the edited CSS rules that may be behind a changed computed style. Users keep the ids of these causes.

import { bothSides, type Pair, SIDES } from '../../../base/sides.js';
import type { DrawnNode } from '../../../browser/drawn-page-types.js';
import { cssRuleSubject } from '../../../compare/change-subject-types-and-labels.js';
import { withoutGenerated } from '../../../noise/detect-build-hashes-in-names.js';
import { type AlignedPages, createCause, type VisualCause } from '../aligned-pages.js';
import { differs, getParents, getStyleValues, type NodePair, type StyleDifference } from '../computed-style-diff.js';
import type { EditedRule } from '../find-edited-css-rules.js';
import {
  findAuthoredDeclaration,
  findLastRuleSetting,
  formatCssValue,
  getPropertyFamily,
  toPhysicalProperties,
} from '../read-declarations.js';

const UNREADABLE_PSEUDO =
  /::(?:marker|first-l|placeholder|file-selector|backdrop|part|slotted|details|-webkit-(?!scrollbar))/;
const FORM_FIELD_PSEUDO = /^[^,]*::[\w-]*(?:placeholder|file-selector-button)$/;

/** An edited rule, and the longhand by which it sets a property, such as `margin-inline-start` for `margin-left`. */
type RuleProperty = [rule: EditedRule, property: string];

const editedByPhysical = new WeakMap<EditedRule, Map<string, string>>();

function findEditedProperty(rule: EditedRule, physical: string): string | undefined {
  const index =
    editedByPhysical.get(rule) ??
    new Map(rule.properties.toReversed().flatMap((name) => toPhysicalProperties(name).map((one) => [one, name])));
  editedByPhysical.set(rule, index);
  return index.get(physical);
}

/** All the edited rules that set the property on the node, whichever wins the cascade. */
function findSettingRules(drawn: AlignedPages, nodes: NodePair, physical: string): RuleProperty[] {
  const isPseudo = nodes.after?.name.startsWith('::') ?? false;
  const owners = isPseudo ? getParents(drawn, nodes) : nodes;
  const setters = [...new Set(SIDES.flatMap((side) => owners[side]?.rules ?? []))].flatMap(
    (position): RuleProperty[] => {
      const rule = drawn.rules[position];
      const fits = isPseudo
        ? rule.selector.includes(nodes.after?.name.slice(1) ?? '')
        : !rule.isPseudo || rule.selector.includes(',');
      const property = findEditedProperty(rule, physical);
      return fits && property ? [[rule, property]] : [];
    },
  );
  // A class that is renamed with its rule, as by CSS modules, is one edit.
  const isRenamed = owners.before?.label !== owners.after?.label && setters.some(([{ before }]) => before.length === 0);
  return isRenamed ? setters.filter(([{ after }]) => after.length > 0) : setters;
}

export function findRuleCauses(drawn: AlignedPages, { nodes, property, values }: StyleDifference): VisualCause[] {
  return findSettingRules(drawn, nodes, property).map((setter) => createRuleCause(drawn, setter, values, nodes));
}

/** The rules, on the element or an ancestor, that change a custom property which this property may use. */
export function findVariableCauses(drawn: AlignedPages, { nodes, property }: StyleDifference): VisualCause[] {
  return (drawn.query.variables[getPropertyFamily(property)] ?? []).flatMap((variable) => {
    const values = getStyleValues(drawn, nodes, variable);
    for (let outer: NodePair = nodes; differs(values) && outer.after; outer = getParents(drawn, outer)) {
      const setters = findSettingRules(drawn, outer, variable);
      if (setters.length > 0) return setters.map((setter) => createRuleCause(drawn, setter, values, nodes));
    }
    return [];
  });
}

/** The edited rules for an element's other pseudo-elements, which the element may well not have. */
export function findUnreadablePseudoCauses(drawn: AlignedPages, nodes: Pair<DrawnNode>): VisualCause[] {
  const isField = /^(?:input|textarea)$/.test(nodes.after.name);
  const unknown = { before: 'initial', after: 'initial' };
  return nodes.after.rules
    .map((position) => drawn.rules[position])
    .filter(({ selector }) => UNREADABLE_PSEUDO.test(selector) && (isField || !FORM_FIELD_PSEUDO.test(selector)))
    .flatMap((rule) => rule.properties.map((property) => createRuleCause(drawn, [rule, property], unknown, nodes)));
}

/** The size and place of `::before` and `::after` cannot be read either. */
export function findPseudoGeometryCauses(drawn: AlignedPages, nodes: Pair<DrawnNode>): VisualCause[] {
  const values = { before: 'auto', after: 'auto' };
  return drawn.query.properties
    .filter((_, index) => nodes.after.name.startsWith('::') && nodes.after.styles[index] === '')
    .flatMap((property) => findRuleCauses(drawn, { nodes, property, values }))
    .filter(({ edit }) => edit.before !== edit.after);
}

/** The id comes from the CSS as written, so it is the same on every page, at every width and with any fonts. */
function createRuleCause(
  drawn: AlignedPages,
  [rule, property]: RuleProperty,
  computed: Pair<string>,
  nodes: Pair<DrawnNode>,
): VisualCause {
  if (rule.lostSheet) return createLostSheetCause(drawn.files.before(rule.lostSheet).name, nodes);
  const written = bothSides((side) => findAuthoredDeclaration(rule[side], property));
  const [name] = written.after ?? written.before ?? [property];
  const hasMoved = written.before?.[1] === written.after?.[1];
  const lineStyles = getStyleValues(drawn, nodes, property.replace(/-(?:width|color)$/, '-style'));
  const shown = bothSides((side) => (lineStyles[side] === 'none' ? 'none' : formatCssValue(computed[side], property)));
  const values = bothSides((side) => (!hasMoved && written[side]?.[1]) || shown[side]);
  const { media } = findLastRuleSetting(rule.after, property) ?? findLastRuleSetting(rule.before, property) ?? {};
  const path = `${media ?? ''}${rule.selector}`;
  const images = written.after?.[1].includes('url(') ? (computed.after.match(/url\(.*?\)/g) ?? []) : [];
  const identity = JSON.stringify([
    withoutGenerated(`${path}: ${name}`),
    written.before?.[1],
    written.after?.[1],
    ...images,
  ]);
  return createCause({ subject: cssRuleSubject(path, name), ...values, identity }, nodes);
}

function createLostSheetCause(name: string, nodes: Pair<DrawnNode>): VisualCause {
  const identity = `lost ${withoutGenerated(name)}`;
  return createCause(
    { subject: { type: 'file', name }, summary: 'A stylesheet no longer applies', before: name, after: null, identity },
    nodes,
  );
}
