// Causes that lie in a stylesheet.

import { bothSides, type Pair, SIDES } from '../../../base/sides.js';
import type { DrawnNode } from '../../../browser/page-capture.js';
import { cssRuleSubject } from '../../../compare/subject.js';
import { withoutGenerated } from '../../../noise/generated-names.js';
import { type Cause, causeAt, type DrawnPair } from '../aligned-pages.js';
import { differs, type Nodes, parentsOf, type StyleDifference, valuesOf } from '../computed-style-diff.js';
import { type EditedRule, familyOf, physicalOf, plainValue, ruleSetting, writtenFor } from '../edited-css-rules.js';

const UNREAD_PARTS =
  /::(?:marker|first-l|placeholder|file-selector|backdrop|part|slotted|details|-webkit-(?!scrollbar))/;
const PARTS_OF_FIELDS = /^[^,]*::[\w-]*(?:placeholder|file-selector-button)$/;

/** An edited rule, and a longhand as it has that. */
type Setter = [rule: EditedRule, property: string];

/** Which of them wins is not known, so each counts, lest one hide behind another that was accepted. */
function settersOf(drawn: DrawnPair, nodes: Nodes, physical: string): Setter[] {
  const isPseudo = nodes.after?.name.startsWith('::') ?? false;
  const owners = isPseudo ? parentsOf(drawn, nodes) : nodes;
  const setters = [...new Set(SIDES.flatMap((side) => owners[side]?.rules ?? []))].flatMap((position): Setter[] => {
    const rule = drawn.rules[position];
    const fits = isPseudo
      ? rule.selector.includes(nodes.after?.name.slice(1) ?? '')
      : !rule.isPseudo || rule.selector.includes(',');
    const property = rule.properties.find((name) => physicalOf(name).includes(physical));
    return fits && property ? [[rule, property]] : [];
  });
  // A class that is renamed with its rule, as by CSS modules, is one edit.
  const isRenamed = owners.before?.label !== owners.after?.label && setters.some(([{ before }]) => before.length === 0);
  return isRenamed ? setters.filter(([{ after }]) => after.length > 0) : setters;
}

export function ruleCauses(drawn: DrawnPair, { nodes, property, values }: StyleDifference): Cause[] {
  return settersOf(drawn, nodes, property).map((setter) => ruleCause(drawn, setter, values, nodes));
}

/** The rules, here or further out, that give another value to a variable which the property may use. */
export function variableCauses(drawn: DrawnPair, { nodes, property }: StyleDifference): Cause[] {
  return (drawn.query.variables[familyOf(property)] ?? []).flatMap((variable) => {
    const values = valuesOf(drawn, nodes, variable);
    for (let outer: Nodes = nodes; differs(values) && outer.after; outer = parentsOf(drawn, outer)) {
      const setters = settersOf(drawn, outer, variable);
      if (setters.length > 0) return setters.map((setter) => ruleCause(drawn, setter, values, nodes));
    }
    return [];
  });
}

/** The styles of a marker, a first letter or a placeholder cannot be read, so an edit of them counts wherever it applies. */
export function unreadPartCauses(drawn: DrawnPair, nodes: Pair<DrawnNode>): Cause[] {
  const isField = /^(?:input|textarea)$/.test(nodes.after.name);
  const unknown = { before: 'initial', after: 'initial' };
  return nodes.after.rules
    .map((position) => drawn.rules[position])
    .filter(({ selector }) => UNREAD_PARTS.test(selector) && (isField || !PARTS_OF_FIELDS.test(selector)))
    .flatMap((rule) => rule.properties.map((property) => ruleCause(drawn, [rule, property], unknown, nodes)));
}

/** The size and place of `::before` and `::after` cannot be read either. */
export function unreadStyleCauses(drawn: DrawnPair, nodes: Pair<DrawnNode>): Cause[] {
  const values = { before: 'auto', after: 'auto' };
  return drawn.query.properties
    .filter((_, index) => nodes.after.name.startsWith('::') && nodes.after.styles[index] === '')
    .flatMap((property) => ruleCauses(drawn, { nodes, property, values }))
    .filter(({ edit }) => edit.before !== edit.after);
}

/** Its id is made of what is written, and so is the same on every page, at every width and with any fonts. */
function ruleCause(drawn: DrawnPair, [rule, property]: Setter, computed: Pair<string>, nodes: Pair<DrawnNode>): Cause {
  if (rule.lostSheet) return lostSheetCause(drawn.files.before(rule.lostSheet).name, nodes);
  const written = bothSides((side) => writtenFor(rule[side], property));
  const [name] = written.after ?? written.before ?? [property];
  const hasMoved = written.before?.[1] === written.after?.[1];
  const lines = valuesOf(drawn, nodes, property.replace(/-(?:width|color)$/, '-style'));
  const shown = bothSides((side) => (lines[side] === 'none' ? 'none' : plainValue(computed[side], property)));
  const values = bothSides((side) => (!hasMoved && written[side]?.[1]) || shown[side]);
  const { media } = ruleSetting(rule.after, property) ?? ruleSetting(rule.before, property) ?? {};
  const path = `${media ?? ''}${rule.selector}`;
  const images = written.after?.[1].includes('url(') ? (computed.after.match(/url\(.*?\)/g) ?? []) : [];
  const identity = JSON.stringify([
    withoutGenerated(`${path}: ${name}`),
    written.before?.[1],
    written.after?.[1],
    ...images,
  ]);
  return causeAt({ subject: cssRuleSubject(path, name), ...values, identity }, nodes);
}

function lostSheetCause(name: string, nodes: Pair<DrawnNode>): Cause {
  const identity = `lost ${withoutGenerated(name)}`;
  return causeAt(
    { subject: { type: 'file', name }, summary: 'A stylesheet no longer applies', before: name, after: null, identity },
    nodes,
  );
}
