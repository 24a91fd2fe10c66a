// Decides which computed styles to read from two drawn pages.

import { type Pair, SIDES } from '../../base/sides.js';
import type { AuthoredStyles, NodeQuery } from '../../browser/drawn-page-types.js';
import { type EditedRule, parseAtRuleDefinition } from './find-edited-css-rules.js';
import { getPropertyFamily, toPhysicalProperties } from './read-declarations.js';

/** Properties that the browser's default styles set from tags and attributes alone. */
const DEFAULT_STYLED_PROPERTIES =
  `display position float color background-color background-image font-family font-size font-weight font-style
  line-height text-align text-decoration-line vertical-align white-space-collapse text-wrap-mode list-style-type direction
  width height visibility opacity border-collapse border-spacing`
    .split(/\s+/)
    .concat(
      ['top', 'right', 'bottom', 'left'].flatMap((edge) => [
        `margin-${edge}`,
        `padding-${edge}`,
        `border-${edge}-width`,
        `border-${edge}-style`,
      ]),
    );

/** These tell whether a style is drawn: a border's colour needs a width, and a text's colour may colour a border. */
const SUPPORTING_PROPERTIES =
  `display position float visibility opacity font-size color background-color background-image box-shadow list-style-type text-decoration-line
  outline-style outline-width outline-color border-top-left-radius border-top-right-radius
  border-bottom-left-radius border-bottom-right-radius`
    .split(/\s+/)
    .concat(
      ['top', 'right', 'bottom', 'left'].flatMap((edge) =>
        ['width', 'style', 'color'].map((part) => `border-${edge}-${part}`),
      ),
    );

/** The pseudo-elements whose styles a browser gives, besides `::before` and `::after`. */
const PARTS = ['::placeholder', '::marker', '::file-selector-button', '::backdrop', '::first-letter', '::first-line'];

const IMAGE_PROPERTIES = ['background-image', 'mask-image', 'list-style-image', 'border-image-source', 'content'];

/** Properties that change nothing in a screenshot of a page at rest. */
const INVISIBLE_PROPERTY =
  /^(?:transition|animation|cursor|pointer-events|user-select|touch-action|scroll-|overscroll|will-change|caret|print-|page|break-|-webkit-(?:tap|user|font-smoothing)|(?:min-|max-)?(?:block|inline)-size$)|-(?:block|inline)-(?:start|end)/;

const PSEUDO = /::[\w-]+(?:\([^)]*\))?/g;

/** For each family of properties, those of `variables` that it uses, also by way of other variables. */
function mapVariableUsage(variables: string[], declarations: string[]): Record<string, string[]> {
  const direct = new Map<string, Set<string>>();
  for (const declaration of declarations) {
    const family = getPropertyFamily(declaration.split(':')[0].trim());
    const used = direct.get(family) ?? new Set();
    for (const [, name] of declaration.matchAll(/var\(\s*(--[^\s,)]+)/g)) used.add(name);
    direct.set(family, used);
  }
  const users = [...direct].filter(([family]) => !family.startsWith('--'));
  for (const [, used] of users) for (const name of used) for (const inner of direct.get(name) ?? []) used.add(inner);
  return Object.fromEntries(users.map(([family, used]) => [family, variables.filter((name) => used.has(name))]));
}

/** Reading every style of every element is slow. If only rules differ, only the properties they set can differ. */
export function buildNodeQuery(authored: Pair<AuthoredStyles>, edited: EditedRule[], maxVariables: number): NodeQuery {
  const editedProperties = edited.flatMap(({ properties }) => properties);
  const isEdited = new Set(editedProperties);
  const isNarrow =
    authored.before.fingerprint === authored.after.fingerprint &&
    !editedProperties.some((name) => name.startsWith('--') || name === 'all');
  const others = isNarrow
    ? []
    : [...DEFAULT_STYLED_PROPERTIES, ...SIDES.flatMap((side) => authored[side].properties)].filter(
        (name) => !name.startsWith('--'),
      );
  const withImages = IMAGE_PROPERTIES.filter((name) => SIDES.some((side) => authored[side].properties.includes(name)));
  const editedVariables = isNarrow
    ? []
    : SIDES.flatMap((side) => authored[side].properties).filter((name) => name.startsWith('--') && isEdited.has(name));
  const variables = new Set(editedVariables).size > maxVariables ? [] : editedVariables;
  const properties = [
    ...editedProperties.filter((name) => variables.length > 0 || !name.startsWith('--')),
    ...others,
    ...withImages,
    ...variables,
    ...edited.flatMap((rule) => parseAtRuleDefinition(rule)?.usedBy ?? []),
  ]
    .flatMap(toPhysicalProperties)
    .filter((name) => !INVISIBLE_PROPERTY.test(name) && name !== 'all');
  return {
    properties: [...new Set(properties)],
    supportingProperties: SUPPORTING_PROPERTIES.filter((name) => !properties.includes(name)),
    parts: PARTS.filter((name) =>
      SIDES.some((side) =>
        authored[side].rules.some(({ selector }) => selector.includes(name.slice(2)) && selector.includes('::')),
      ),
    ),
    variables: mapVariableUsage(
      [...new Set(variables)],
      SIDES.flatMap((side) => authored[side].withVariables),
    ),
    selectors: edited.map(({ before, after }) => (before[0] ?? after[0]).selector.replace(PSEUDO, ':is(*)')),
  };
}
