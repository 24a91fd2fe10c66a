import { SiteDiffError } from '../base/errors.js';
import { decodeOrKeep, pathKey } from '../base/url-paths.js';
import { isFoundIn } from './match-and-substitute-patterns.js';
import { type Pattern, type Rules, ruleName, type ValueRule } from './rule-types.js';

/** Tries the path both percent-encoded and decoded, as a pattern may be written either way. */
export function matchesPath(pattern: Pattern, path: string): boolean {
  return [...new Set([path, pathKey(path), decodeOrKeep(path)])].some((variant) => isFoundIn(pattern, variant));
}

/** The rules that apply to one page. A journey's step, such as `/cart#checkout:2`, gets those of its page too. */
export function selectRulesForPath(rules: Rules, path: string): Rules {
  const [page] = path.split('#', 1);
  const keepMatching = <T extends { path?: Pattern }>(list: T[]): T[] =>
    list.filter(
      (rule) => !rule.path || matchesPath(rule.path, path) || (page !== path && matchesPath(rule.path, page)),
    );
  const regions = keepMatching(rules.regions);
  return {
    removeSpacing: requireAtMostOne(keepMatching(rules.removeSpacing), path),
    regions,
    selector: regions.length > 0 ? [] : requireAtMostOne(keepMatching(rules.selector), path),
    transforms: keepMatching(rules.transforms),
    substitutions: keepMatching(rules.substitutions),
  };
}

function requireAtMostOne<T>(rules: ValueRule<T>[], path: string): ValueRule<T>[] {
  if (rules.length > 1) {
    throw new SiteDiffError(`${rules.map(ruleName).join(' and ')} both match ${path}; only one may match a path`);
  }
  return rules;
}
