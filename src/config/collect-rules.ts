import { SiteDiffError } from '../base/errors.js';
import type { SideName } from '../base/sides.js';
import type { Pattern, Region, Rule, Rules, ValueRule } from '../sanitize/rule-types.js';
import type { Layer } from './read-config-files.js';
import type { RuleSection } from './rule-schema.js';
import { suggest } from './schema-building-blocks.js';

interface RuleSource {
  /** What stands before a key in a rule's place, such as `sitediff.yaml: before.`. */
  prefix: string;
  origin: Rule['origin'];
  rules: RuleSection;
}

interface CommonRuleKeys {
  title?: string;
  name?: string;
  description?: string;
  comment?: string;
  disabled?: boolean;
  path?: Pattern;
}

/** Joins the layers into one side's rules: each file's rules for the side, then its general ones. */
export function collectRules(layers: Layer[], side: SideName): Rules {
  const sources = layers.flatMap(({ name, origin, data }): RuleSource[] => [
    { prefix: `${name}: ${side}.`, origin, rules: data[side] ?? {} },
    { prefix: `${name}: `, origin, rules: data },
  ]);
  const transforms = sources.flatMap((source) => locateRules(source, 'dom_transform', source.rules.dom_transform));
  const commentSource = sources.find(({ rules }) => rules.remove_html_comments !== undefined);
  if (commentSource?.rules.remove_html_comments) {
    transforms.push({
      type: 'remove_comments',
      place: `${commentSource.prefix}remove_html_comments`,
      origin: 'built-in',
    });
  }
  return {
    removeSpacing: collectValueRules(sources, 'remove_spacing', (rules) => rules.remove_spacing),
    regions: collectRegions(sources, side),
    selector: collectValueRules(sources, 'selector', (rules) => rules.selector),
    transforms,
    substitutions: sources
      .flatMap((source) => locateRules(source, 'sanitization', source.rules.sanitization))
      .map((rule) => ({ ...rule, substitute: rule.substitute ?? '' })),
  };
}

/** Drops the disabled rules, and gives each other rule its place, such as `sitediff.yaml: sanitization[2]`. */
function locateRules<T extends CommonRuleKeys>(
  source: RuleSource,
  key: string,
  items: T[] = [],
): (Omit<T, keyof CommonRuleKeys> & Rule)[] {
  return items.flatMap(({ title, name, description: _description, comment: _comment, disabled, ...rule }, index) => {
    const isSingle = items.length === 1 && (key === 'selector' || key === 'remove_spacing');
    const place = source.prefix + (isSingle ? key : `${key}[${index}]`);
    return disabled
      ? []
      : [{ ...rule, title: title ?? name, place, origin: source.origin } as Omit<T, keyof CommonRuleKeys> & Rule];
  });
}

/**
 * Collects a key such as `selector`. Values with a `path` are joined across files; of values for all paths, the first
 * wins.
 */
function collectValueRules<T>(
  sources: RuleSource[],
  key: string,
  pick: (rules: RuleSection) => (CommonRuleKeys & { value: T })[] | undefined,
): ValueRule<T>[] {
  const lists = sources.map((source) => locateRules(source, key, pick(source.rules))).filter((list) => list.length > 0);
  const isByPath = (list: Rule[]): boolean => list.some((rule) => rule.path);
  return lists.length > 0 && isByPath(lists[0]) ? lists.filter(isByPath).flat() : (lists[0] ?? []);
}

function collectRegions(sources: RuleSource[], side: SideName): Region[] {
  const written = sources.flatMap(({ rules }) => rules.regions ?? []);
  const regions = sources.flatMap((source) => {
    const named = source.rules.regions?.map((region) => ({ ...region, region: region.name }));
    return locateRules(source, 'regions', named).map(({ region, ...rule }) => ({ ...rule, name: region }));
  });
  if (regions.length === 0) return [];
  const listed = sources.flatMap(({ rules }) => rules.output ?? []);
  const output = new Set(listed.length > 0 ? listed : regions.map(({ name }) => name));
  return [...output].flatMap((name) => {
    const names = written.map((region) => region.name);
    if (!names.includes(name)) {
      const source = sources.find(({ rules }) => rules.output?.includes(name));
      throw new SiteDiffError(`${source?.prefix}output: ${side} has no region "${name}"; ${suggest(name, names)}`);
    }
    // A side's own region takes the place of a general one with its name.
    const named = regions.filter((region) => region.name === name);
    return named[0]?.path ? named.filter((region) => region.path) : named.slice(0, 1);
  });
}
