// Rules are plain data, so that they can be sent to a worker thread and stored with a run's results.

export interface Pattern {
  source: string;
  flags: string;
  /** Patterns have Ruby's syntax unless this is set, as it is for those from a diff-dev-prod config. */
  syntax?: 'javascript';
}

export interface Rule {
  /** The file and key, such as `sitediff/rules.yaml: sanitization[2]`. No two rules share one. */
  place: string;
  title?: string;
  origin: 'user' | 'learned' | 'built-in' | 'site-urls';
  path?: Pattern;
}

/** A rule that is a single value, such as `selector: main` or `remove_spacing: true`. */
export interface ValueRule<T> extends Rule {
  value: T;
}

export interface Region extends Rule {
  name: string;
  selector: string;
}

export interface Substitution extends Rule {
  pattern: Pattern;
  substitute: string;
  selector?: string;
}

/** Each type of DOM transform, with the keys that it must have. */
export const TRANSFORM_KEYS = {
  remove: ['selector'],
  strip: ['selector'],
  unwrap: ['selector'],
  unwrap_root: [],
  remove_class: ['selector', 'class'],
  remove_attribute: ['attribute'],
  set_attribute: ['selector', 'attribute', 'value'],
  empty: ['selector'],
  replace: ['selector', 'html'],
  sort_attributes: [],
  sort_classes: [],
  sort_children: ['selector'],
  sort_head: [],
  collapse_whitespace: [],
  tidy_whitespace: [],
  tidy_spelling: [],
  remove_comments: [],
  remove_text: [],
  decode_cloudflare_emails: [],
} as const;

export type TransformType = keyof typeof TRANSFORM_KEYS;

export interface Transform extends Rule {
  type: TransformType;
  selector?: string;
  class?: string[];
  attribute?: string[];
  value?: string;
  html?: string;
  contains?: string;
  matches?: Pattern;
}

/** All that is done to one side's pages, in the order in which it is done. */
export interface Rules {
  removeSpacing: ValueRule<boolean>[];
  /** In `output` order. */
  regions: Region[];
  selector: ValueRule<string>[];
  transforms: Transform[];
  substitutions: Substitution[];
}

export const NO_RULES: Rules = { removeSpacing: [], regions: [], selector: [], transforms: [], substitutions: [] };

/** Callbacks that report what the rules do to a page. */
export interface RuleObserver {
  starts?(rule: Rule): void;
  /** `describe` returns the matched text. Building that text is slow, so the observer calls it only if needed. */
  matched?(rule: Rule, describe: () => string): void;
}

export function allRules(rules: Rules): Rule[] {
  return [...rules.removeSpacing, ...rules.regions, ...rules.selector, ...rules.transforms, ...rules.substitutions];
}

export function ruleName({ place, title }: Pick<Rule, 'place' | 'title'>): string {
  return title ? `${place} "${title}"` : place;
}

/** The rules as a string without their locations and titles, so two sets that treat every page alike are equal. */
export function rulesSignature(rules: Rules): string {
  return JSON.stringify(rules, (key, value) => (['place', 'title', 'origin'].includes(key) ? undefined : value));
}
