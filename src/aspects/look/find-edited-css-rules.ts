// Finds the CSS rules that differ between two drawn pages, and decides which computed styles to read.
import { diffSequences } from '../../base/sequence-diff.js';
import { bothSides, type Pair, SIDES } from '../../base/sides.js';
import type { AuthoredRule, AuthoredStyles, NodeQuery } from '../../browser/drawn-page-types.js';
import { normalizeSelector, normalizeValue } from '../../css/format-css-for-report.js';
import { withoutGenerated } from '../../noise/detect-build-hashes-in-names.js';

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
  `display position float visibility font-size color background-color background-image box-shadow list-style-type text-decoration-line
  outline-style outline-width outline-color`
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

/** Properties that a shorthand or a logical property of another name sets. */
const FAMILIES: Record<string, string> = {
  ...Object.fromEntries(['top', 'right', 'bottom', 'left'].map((edge) => [edge, 'inset'])),
  'line-height': 'font',
  'row-gap': 'gap',
  'column-gap': 'gap',
  'inline-size': 'width',
  'block-size': 'height',
};

const PSEUDO = /::[\w-]+(?:\([^)]*\))?/g;

/** The rules of one selector that are not the same on both sides. */
export interface EditedRule extends Pair<AuthoredRule[]> {
  selector: string;
  /** The selector styles a pseudo-element, such as `::marker`. */
  isPseudo: boolean;
  /** The longhands whose values differ, or all of the rule's longhands if it has only moved. */
  properties: string[];
  /** The URL of the rule's stylesheet, if the after side has lost that whole sheet. */
  lostSheet?: string;
}

/** `margin` for `margin-top`. */
export const getPropertyFamily = (property: string): string =>
  property.startsWith('--') ? property : (FAMILIES[property] ?? property.replace(/^-webkit-/, '').split('-')[0]);

export const findLastRuleSetting = (rules: AuthoredRule[], property: string): AuthoredRule | undefined =>
  rules.findLast(({ declarations }) => declarations.some(([name]) => name === property));

/** The name that an at-rule defines, and the property that uses it. */
export function parseAtRuleDefinition({ selector }: EditedRule): { name: string; usedBy: string } | undefined {
  const [, kind, name] = /^@(font-face|counter-style) (.*)/.exec(selector) ?? [];
  return kind ? { name, usedBy: kind === 'font-face' ? 'font-family' : 'list-style-type' } : undefined;
}

const findValue = (rules: AuthoredRule[], property: string): string | undefined => {
  const rule = findLastRuleSetting(rules, property);
  return rule && (rule.declarations.find(([name]) => name === property)?.[1] || rule.cssText);
};

export function findEditedRules(authored: Pair<AuthoredStyles>): EditedRule[] {
  const keys = bothSides((side) => authored[side].rules.map(({ selector, cssText }) => `${selector}{${cssText}`));
  const bySelector = new Map<string, Pair<AuthoredRule[]>>();
  for (const { aStart, aEnd, bStart, bEnd } of diffSequences(keys.before, keys.after)) {
    const differing = {
      before: authored.before.rules.slice(aStart, aEnd),
      after: authored.after.rules.slice(bStart, bEnd),
    };
    for (const side of SIDES) {
      for (const rule of differing[side]) {
        const pair = bySelector.get(rule.selector) ?? { before: [], after: [] };
        bySelector.set(rule.selector, pair);
        pair[side].push(rule);
      }
    }
  }
  const lost = findLostSheets(authored);
  return Array.from(bySelector, ([selector, { before, after }]) => {
    const all = [...new Set([...before, ...after].flatMap(({ declarations }) => declarations.map(([name]) => name)))];
    const edited = all.filter((name) => findValue(before, name) !== findValue(after, name));
    return {
      selector: selector.startsWith('@') ? selector : normalizeSelector(selector),
      before,
      after,
      isPseudo: selector.includes('::'),
      properties: edited.length > 0 ? edited : all,
      lostSheet: after.length === 0 && before.every(({ sheet }) => lost.has(sheet)) ? before[0].sheet : undefined,
    };
  });
}

/** A sheet whose rules live on, in another file or under a new name, is not lost. */
function findLostSheets({ before, after }: Pair<AuthoredStyles>): Set<string | undefined> {
  const nameOf = (url: string): string => withoutGenerated(url.replace(/\?.*/, '').replace(/^.*\//, '/'));
  const sheetsOf = ({ rules }: AuthoredStyles): string[] => [...new Set(rules.flatMap(({ sheet }) => sheet ?? []))];
  const [old, now] = [before, after].map((side) => sheetsOf(side).map(nameOf));
  const isReplaced = now.some((name) => !old.includes(name));
  const kept = new Set(after.rules.map(({ selector, cssText }) => selector + cssText));
  const livesOn = (url: string): boolean => {
    const sheetRules = before.rules.filter(({ sheet }) => sheet === url);
    return 2 * sheetRules.filter(({ selector, cssText }) => kept.has(selector + cssText)).length >= sheetRules.length;
  };
  return new Set(isReplaced ? [] : sheetsOf(before).filter((url) => !now.includes(nameOf(url)) && !livesOn(url)));
}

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

/** A logical property, such as `margin-inline-start`, shows in the physical ones. */
export function toPhysicalProperties(property: string): string[] {
  if (/(?:block|inline)-size$/.test(property))
    return [property.replace('inline-size', 'width').replace('block-size', 'height')];
  const [, head, axis, tail] = /^(.*)-(block|inline)-(?:start|end)(.*)$/.exec(property) ?? [];
  const edges = axis === 'block' ? ['top', 'bottom'] : ['left', 'right'];
  return axis ? edges.map((edge) => (head === 'inset' ? edge : `${head}-${edge}${tail}`)) : [property];
}

/** Reading every style of every element is slow. If only rules differ, only the properties they set can differ. */
export function buildNodeQuery(authored: Pair<AuthoredStyles>, edited: EditedRule[]): NodeQuery {
  const editedProperties = edited.flatMap(({ properties }) => properties);
  const isNarrow =
    authored.before.fingerprint === authored.after.fingerprint &&
    !editedProperties.some((name) => name.startsWith('--') || name === 'all');
  const others = isNarrow
    ? []
    : [...DEFAULT_STYLED_PROPERTIES, ...SIDES.flatMap((side) => authored[side].properties)].filter(
        (name) => !name.startsWith('--'),
      );
  const withImages = IMAGE_PROPERTIES.filter((name) => SIDES.some((side) => authored[side].properties.includes(name)));
  const variables = isNarrow
    ? []
    : SIDES.flatMap((side) => authored[side].properties).filter(
        (name) => name.startsWith('--') && editedProperties.includes(name),
      );
  const properties = [
    ...editedProperties,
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

/** The declaration that sets a longhand, as it is written: `padding: 20px` for `padding-top`. */
export function findAuthoredDeclaration(
  rules: AuthoredRule[],
  property: string,
): [name: string, value: string] | undefined {
  const rule = findLastRuleSetting(rules, property);
  if (!rule) return undefined;
  const written = Array.from(rule.cssText.matchAll(/([\w-]+): ((?:"(?:[^"\\]|\\.)*"|[^;"])*);/g), ([, name, value]) => [
    name,
    value,
  ]);
  const parts = property.split('-');
  const covers = (name: string): boolean =>
    name.split('-').every((part) => parts.includes(part)) ||
    (name === 'font' && property === 'line-height') ||
    (name === 'inset' && parts.length === 1);
  const [name, value] = written.find(([declared]) => declared === property) ??
    written.filter(([declared]) => covers(declared)).sort((a, b) => b[0].length - a[0].length)[0] ?? [
      property,
      findValue(rules, property) ?? '',
    ];
  return [name, formatCssValue(value, name)];
}

/** Normalizes a value for display, with `rgb(255, 0, 0)` as a hex colour. */
export function formatCssValue(value: string, property: string): string {
  const hex = (_: string, ...channels: string[]): string =>
    `#${channels
      .slice(0, 3)
      .map((channel) => Number(channel).toString(16).padStart(2, '0'))
      .join('')}`;
  return normalizeValue(value.replace(/rgb\((\d+), (\d+), (\d+)\)/g, hex), property);
}
