import { findRuleRequirement } from './find-rule-requirement.js';
import { parseStyleRules } from './flatten-stylesheet-into-rules.js';
import { listSelectorClasses } from './read-selector-names.js';
import { ALWAYS, listRequiredNames, type Requirement, splitIntoWords } from './requirement.js';
import { resolveRule } from './resolve-nested-rule.js';
import { scanCss } from './tokenize.js';

/** What a stylesheet names and uses, whichever page loads it. */
export interface SheetIndex {
  classes: Set<string>;
  /** The names in the requirements of all rules. */
  names: Set<string>;
  /** For each word of a value, such as a variable or a font, the requirements of the declarations that mention it. */
  mentions: Map<string, Requirement[]>;
}

const listMentions = (value: string): string[] =>
  splitIntoWords(value.includes('\\') ? Array.from(scanCss(value), (token) => token.value).join(' ') : value);

export function indexStylesheet(css: string): SheetIndex {
  const index: SheetIndex = { classes: new Set(), names: new Set(), mentions: new Map() };
  const addMentions = (value: string, requirement: Requirement): void => {
    for (const word of listMentions(value))
      if (!index.mentions.get(word)?.push(requirement)) index.mentions.set(word, [requirement]);
  };
  for (const rule of parseStyleRules(css)) {
    const { path, declarations } = rule;
    const scopes = path.flatMap(({ atRule, selector }) => (atRule === 'scope' ? selector : []));
    for (const name of [...resolveRule(rule).selectors, ...scopes].flatMap(listSelectorClasses))
      index.classes.add(name);
    // A style query reads variables.
    for (const { atRule, selector } of path) if (atRule === 'container') addMentions(selector, ALWAYS);
    const isFont = path.at(-1)?.atRule === 'font-face';
    for (const declaration of declarations) {
      const requirement = findRuleRequirement(rule, declaration);
      for (const name of listRequiredNames(requirement)) index.names.add(name);
      if (!isFont) addMentions(declaration[1], requirement);
    }
  }
  return index;
}
