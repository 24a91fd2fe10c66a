// Describes an offered rule: where to paste it, what it was tried on and what else it hides.

import { groupBy } from '../../base/group-by.js';
import { clip, clipPair, formatCount, listSome, oneLine, plural } from '../../base/text-helpers.js';
import type { Change } from '../../compare/change.js';
import { describeSubject } from '../../compare/change-subject-types-and-labels.js';
import { withoutTokens } from '../../crawl/detect-state-changing-links.js';
import type { Run } from '../../review/results-file.js';
import { chooseSection } from '../writing/format-rules-as-yaml.js';
import { redactTokens } from '../writing/redact-tokens.js';
import type { TestedRule, TrialResults } from './search-narrowest-rule.js';

export interface RuleAdvice {
  /** The change's whole id. */
  id: string;
  /** The rule under its config key, for `sitediff.yaml`. Null if no safe rule was found. */
  yaml: string | null;
  /** Sentences for a person. They quote the site, so show them as text. */
  summary: string[];
  /** The ids of the other changes that the rule would hide, on some or all of their pages. */
  alsoHides: string[];
  /** How many places that are equal on both sides the rule would stop comparing. */
  unchangedPlaces: number;
  /** Only some of the pages were tried, and the counts are of those. */
  isSampled: boolean;
}

/** A change, and the command that would accept it in this project. */
export type AcceptableChange = Change & { acceptCommand: string };

const MAX_EXAMPLES = 3;

export function explainNoRule({ id, acceptCommand }: AcceptableChange, reason: string): RuleAdvice {
  const summary = [reason, `If the change is meant, "${acceptCommand}" lets it pass.`];
  return { id, yaml: null, summary, alsoHides: [], unchangedPlaces: 0, isSampled: false };
}

export function describeRule(found: TestedRule, { id, acceptCommand }: AcceptableChange, run: Run): RuleAdvice {
  const { own, others, beyond } = found;
  const trials = [...own.trials, ...others.trials];
  const isSampled = trials.length < own.pages + others.pages;
  const alsoHides = [...new Set(trials.flatMap(({ hidden }) => hidden))];
  const renamed = [...new Set(trials.flatMap(({ renamed }) => renamed))];
  const unchanged = trials.flatMap(({ path, unchanged }) => unchanged.map((text) => ({ path, text })));
  const known = new Map(run.changes.map((change) => [change.id, change]));
  const keys = [...new Set(found.rules.map(chooseSection))].map((key) => `"${key}"`).join(' and ');
  const among = isSampled ? ' on the pages tried' : '';
  const summary = [
    `Paste this into sitediff.yaml. If the file has ${keys} already, add the items to the end of that list.`,
    `On ${found.path ? 'the paths that it names' : 'any page'}, it hides ${found.hides.join('; and ')}.`,
    describeTrial(own, others),
    alsoHides.length === 0
      ? `It hides no other change${among}.`
      : `It also hides ${plural(alsoHides.length, 'other change')}${among}:`,
    ...alsoHides.slice(0, MAX_EXAMPLES).map((other) => `  ${describeExample(known.get(other) as Change)}`),
    ...(alsoHides.length > MAX_EXAMPLES ? [`  and ${listSome(alsoHides.slice(MAX_EXAMPLES), 5)}`] : []),
    ...describeUnchanged(unchanged, isSampled, 'page'),
  ];
  if (renamed.length > 0)
    summary.push(
      `It masks a part of ${plural(renamed.length, 'other change')}, which will be listed under a new id: ${listSome(renamed)}.`,
    );
  const further = beyond?.trials.filter(({ hidden }) => hidden.length > 0) ?? [];
  if (beyond && further.length > 0)
    summary.push(
      `Without its "path" it would also hide ${plural(new Set(further.flatMap(({ hidden }) => hidden)).size, 'change')} on ${formatCount(further.length)} of ${plural(beyond.trials.length, 'other changed page')} tried.`,
    );
  if (found.isBroad)
    summary.push(`A later edit in that place will pass unseen. If this was one edit, "${acceptCommand}" is safer.`);
  if (run.isPartial) summary.push('The last diff had only some of the paths, so the rule may hide more on the others.');
  return { id, yaml: found.yaml, summary, alsoHides, unchangedPlaces: unchanged.length, isSampled };
}

export interface UnchangedPlace {
  /** The page or the file. */
  path: string;
  text: string;
}

export function describeUnchanged(places: UnchangedPlace[], isSampled: boolean, noun: 'page' | 'file'): string[] {
  if (places.length === 0) return [`It touches no unchanged place${isSampled ? ' on the pages tried' : ''}.`];
  const where = `${noun === 'page' ? 'on' : 'in'} ${plural(new Set(places.map(({ path }) => path)).size, noun)}`;
  return [
    `It stops comparing ${plural(places.length, 'unchanged place')} ${where}${isSampled ? ' of those tried' : ''}:`,
    ...[...groupBy(places, ({ text }) => text).values()]
      .slice(0, MAX_EXAMPLES)
      .map(([{ path, text }]) => `  "${clip(redactTokens(oneLine(text.trim())), 80)}" on ${withoutTokens(path)}`),
  ];
}

function describeTrial(own: TrialResults, others: TrialResults): string {
  const count = ({ trials, pages }: TrialResults, noun: string): string =>
    trials.length < pages ? `a sample of ${formatCount(trials.length)} of ${plural(pages, noun)}` : plural(pages, noun);
  const rest = others.pages > 0 ? ` and on ${count(others, 'other page')}` : '';
  return `Tried on ${count(own, 'page')} with the change${rest}: it is gone, and no new change appears.`;
}

function describeExample({ id, kind, subject, before, after }: Change): string {
  const where = describeSubject(subject);
  const [old, now] = clipPair(before ?? '', after ?? '', 60).map((text) => `"${oneLine(text)}"`);
  return `${id} ${kind}${where ? ` in ${clip(oneLine(where), 40)}` : ''}: ${before === null ? now : after === null ? old : `${old} → ${now}`}`;
}
