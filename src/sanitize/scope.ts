import { SiteDiffError } from '../base/errors.js';
import { decodeOrKeep, pathKey } from '../base/paths.js';
import { isFoundIn } from './ruby-regex.js';
import { type Pattern, type Rules, ruleName, type Setting } from './rules.js';

/** A pattern may spell a path encoded or plain. */
export function matchesPath(pattern: Pattern, path: string): boolean {
  return [...new Set([path, pathKey(path), decodeOrKeep(path)])].some((spelling) => isFoundIn(pattern, spelling));
}

/** The rules that apply to one page. */
export function rulesFor(rules: Rules, path: string): Rules {
  const applying = <T extends { path?: Pattern }>(list: T[]): T[] =>
    list.filter((rule) => !rule.path || matchesPath(rule.path, path));
  const regions = applying(rules.regions);
  return {
    removeSpacing: atMostOne(applying(rules.removeSpacing), path),
    regions,
    selector: regions.length > 0 ? [] : atMostOne(applying(rules.selector), path),
    transforms: applying(rules.transforms),
    substitutions: applying(rules.substitutions),
  };
}

function atMostOne<T>(settings: Setting<T>[], path: string): Setting<T>[] {
  if (settings.length > 1) {
    throw new SiteDiffError(`${settings.map(ruleName).join(' and ')} both match ${path}; only one may match a path`);
  }
  return settings;
}
