import { formatExamples } from '../base/example-list.js';
import { listSome, plural } from '../base/text-helpers.js';

/** A warning about some pages. It is kept as data, so that a merge can add up what its shards found. */
export interface CountedWarning {
  kind: keyof typeof WORDINGS;
  subject: string;
  /** The pages concerned; for the kinds `list` and `pressed`, the items to list; for `examples`, see `ExampleList`. */
  paths: string[];
}

const matchedNothing = (subject: string, paths: string[], what: string): string =>
  `The ${subject} matched nothing on both sides of ${plural(paths.length, 'page')}, so ${what} not really compared: ${listSome(paths)}`;

const WORDINGS = {
  examples: formatExamples,
  'empty-region': (subject: string, paths: string[]) => matchedNothing(subject, paths, 'that part was'),
  'empty-selector': (subject: string, paths: string[]) =>
    matchedNothing(subject, paths, paths.length > 1 ? 'they were' : 'it was'),
  list: (subject: string, items: string[]) => `${subject}: ${listSome([...new Set(items)], 5)}.`,
  pressed: (noun: string, labels: string[]) =>
    `Pressed ${plural(labels.length, noun)} on both sides, counting each viewport: ${listSome([...new Set(labels)], 5)}.`,
  'no-baseline': (newBaselineNote: string, paths: string[]) =>
    `There was no baseline for ${plural(paths.length, 'page')} (${listSome(paths)}), so each was only compared with itself.${newBaselineNote}`,
  'lacking-baseline': (what: string, paths: string[]) =>
    `The baseline of ${plural(paths.length, 'page')} lacks ${what}`,
  'stray-host': (subject: string, paths: string[]) =>
    `On the after side, links name ${subject}, on ${plural(paths.length, 'page')}: ${listSome(paths)}. "--compare responses" makes that a change.`,
};

/** One warning for each kind and subject. */
export function formatCountedWarnings(warnings: CountedWarning[]): string[] {
  const merged = new Map<string, CountedWarning>();
  for (const warning of warnings.filter(({ paths }) => paths.length > 0)) {
    const key = `${warning.kind} ${warning.subject}`;
    merged.set(key, { ...warning, paths: warning.paths.concat(merged.get(key)?.paths ?? []) });
  }
  return Array.from(merged.values(), ({ kind, subject, paths }) => WORDINGS[kind](subject, paths.sort()));
}
