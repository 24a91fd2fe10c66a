import { listSome, plural } from '../base/text.js';

/** A warning about some pages. It is kept as data, so that a merge can add up what its shards found. */
export interface Tally {
  kind: keyof typeof WORDINGS;
  subject: string;
  paths: string[];
}

const matchedNothing = (subject: string, paths: string[], what: string): string =>
  `The ${subject} matched nothing on both sides of ${plural(paths.length, 'page')}, so ${what} not really compared: ${listSome(paths)}`;

const WORDINGS = {
  'empty-region': (subject: string, paths: string[]) => matchedNothing(subject, paths, 'that part was'),
  'empty-selector': (subject: string, paths: string[]) =>
    matchedNothing(subject, paths, paths.length > 1 ? 'they were' : 'it was'),
  'stray-host': (subject: string, paths: string[]) =>
    `On the after side, links name ${subject}, on ${plural(paths.length, 'page')}: ${listSome(paths)}. "--compare responses" makes that a change.`,
};

/** One warning for each kind and subject. */
export function tallyWarnings(tallies: Tally[]): string[] {
  const joined = new Map<string, Tally>();
  for (const tally of tallies) {
    const key = `${tally.kind} ${tally.subject}`;
    joined.set(key, { ...tally, paths: tally.paths.concat(joined.get(key)?.paths ?? []) });
  }
  return Array.from(joined.values(), ({ kind, subject, paths }) => WORDINGS[kind](subject, paths.sort()));
}
