import { SiteDiffError } from '../base/errors.js';
import { type RuleAdvice, ruleForChange } from '../learn/suggest-rule-for-change.js';
import { buildCommandLine } from '../report/summary-phrases.js';
import { loadRun } from '../review/results-file.js';
import { BodyStore } from '../snapshot/body-store.js';
import { type CommonOptions, resolveCommonOptions } from './shared-options.js';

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
  const { directory } = resolveCommonOptions(options);
  if (typeof options.id !== 'string' || !options.id.trim())
    throw new SiteDiffError('rule needs the id of a change. "sitediff diff" lists them.');
  const run = loadRun(directory);
  if (!run)
    throw new SiteDiffError(
      `There is no diff in ${directory} yet. Run "${buildCommandLine('diff', directory)}" first.`,
    );
  return ruleForChange(run, new BodyStore(directory), options.id, (words) => buildCommandLine(words, directory));
}
