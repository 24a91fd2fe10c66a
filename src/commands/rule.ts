import { SiteDiffError } from '../base/errors.js';
import { type RuleAdvice, ruleForChange } from '../learn/rule-for-change.js';
import { commandLine } from '../report/wording.js';
import { loadRun } from '../review/run.js';
import { Bodies } from '../snapshot/bodies.js';
import { basics, type CommonOptions } from './options.js';

export interface RuleOptions extends CommonOptions {
  /** The id of a change in the last diff, or a start of it that fits only one. */
  id: string;
}

export type RuleResult = RuleAdvice;

/**
 * The narrowest rule that would hide a change for good, and what else it would hide. It fetches and writes nothing.
 *
 * @example
 * const { yaml, alsoHides } = await rule({ id: report.changes[0].id });
 */
export async function rule(options: RuleOptions): Promise<RuleResult> {
  const { directory } = basics(options);
  if (typeof options.id !== 'string' || !options.id.trim())
    throw new SiteDiffError('rule needs the id of a change. "sitediff diff" lists them.');
  const run = loadRun(directory);
  if (!run)
    throw new SiteDiffError(`There is no diff in ${directory} yet. Run "${commandLine('diff', directory)}" first.`);
  return ruleForChange(run, new Bodies(directory), options.id, (words) => commandLine(words, directory));
}
