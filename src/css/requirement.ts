/**
 * What a page must hold for some CSS to have an effect. A name is `.class`, `#id`, `<tag`, `[attribute`,
 * `[attribute=value`, or `=word` for a word that a value must mention, such as a variable. Names are in lower case, as
 * a page in quirks mode ignores the case of classes.
 */
export type Requirement = string | { all: Requirement[] } | { any: Requirement[] };

export const ALWAYS: Requirement = { all: [] };

export const allOf = (all: Requirement[]): Requirement => (all.length === 1 ? all[0] : { all });

export const anyOf = (any: Requirement[]): Requirement => (any.length === 1 ? any[0] : { any });

export function isMet(requirement: Requirement, has: (name: string) => boolean): boolean {
  if (typeof requirement === 'string') return has(requirement);
  const isPartMet = (part: Requirement): boolean => isMet(part, has);
  return 'all' in requirement ? requirement.all.every(isPartMet) : requirement.any.some(isPartMet);
}

export const listRequiredNames = (requirement: Requirement): string[] =>
  typeof requirement === 'string'
    ? [requirement]
    : ('all' in requirement ? requirement.all : requirement.any).flatMap(listRequiredNames);

export const splitIntoWords = (text: string): string[] => text.toLowerCase().match(/[\w-]+/g) ?? [];
