import { type Declaration, STRAY, type StyleRule } from './flatten-stylesheet-into-rules.js';
import { findSelectorRequirement } from './read-selector-names.js';
import { ALWAYS, allOf, anyOf, type Requirement, splitIntoWords } from './requirement.js';
import { resolveRule } from './resolve-nested-rule.js';

/** An escape can spell a name in another way than the value that uses it. */
const requireMention = (name: string): Requirement =>
  name.includes('\\') ? ALWAYS : allOf(splitIntoWords(name).map((word) => `=${word}`));

/** Keyframes, a registered property or a font do nothing until a value names them. */
function requireUse({ path, declarations }: StyleRule): Requirement | undefined {
  const definition = path.find(({ atRule = '' }) => /^(?:(?:-[a-z]+-)?keyframes|property|font-face)$/.test(atRule));
  if (!definition) return undefined;
  if (definition.atRule !== 'font-face') return requireMention(definition.selector.replace(/^\S+/, ''));
  const families = declarations.filter(([property]) => property === 'font-family');
  return families.length > 0 ? anyOf(families.map(([, family]) => requireMention(family))) : ALWAYS;
}

const selectorRequirements = new WeakMap<StyleRule, Requirement>();

function requireMatch(rule: StyleRule): Requirement {
  const { selectors } = resolveRule(rule);
  if (!selectorRequirements.has(rule))
    selectorRequirements.set(rule, selectors.length > 0 ? anyOf(selectors.map(findSelectorRequirement)) : ALWAYS);
  return selectorRequirements.get(rule) as Requirement;
}

/** What a page must hold for a rule, or for one of its declarations, to have an effect in any state or at any width. */
export function findRuleRequirement(rule: StyleRule, declaration?: Declaration): Requirement {
  const properties = (declaration ? [declaration] : rule.declarations).map(([property]) => property);
  // A layer's block sets the order of layers, whatever it holds.
  if (properties.includes(STRAY) || rule.path.at(-1)?.atRule === 'layer') return ALWAYS;
  const use = requireUse(rule);
  if (use || properties.length === 0) return use ?? ALWAYS;
  const setsOnlyVariables = properties.every((property) => property.startsWith('--'));
  return setsOnlyVariables ? allOf([requireMatch(rule), anyOf(properties.map(requireMention))]) : requireMatch(rule);
}
