// What each command prints when it has ended.

import { SIDES } from '../base/sides.js';
import { formatTime, listSome, oneLine, plural } from '../base/text.js';
import type { CrawlResult } from '../commands/crawl.js';
import type { ExplainResult, RuleReport } from '../commands/explain.js';
import type { StoreResult } from '../commands/store.js';
import { ACCEPTED_ELSEWHERE, commandLine, describeChange, describeCounts, describeSpread } from '../report/wording.js';
import { countResults } from '../review/verdict.js';
import type { DiffResult } from '../run/publish.js';
import { ruleName } from '../sanitize/rules.js';
import type { Terminal } from './terminal.js';

const WIDEST_CHANGES = 8;

export function summariseDiff(terminal: Terminal, { passed, report, files }: DiffResult, directory: string): void {
  const pages = Object.values(report.paths);
  const counts = countResults(pages.map(({ result }) => result));

  const redirects = pages.filter((page) => page.redirect).map((page) => `${page.path} → ${page.redirect}`);
  if (redirects.length > 0) terminal.say(`Now redirecting: ${listSome(redirects, 5)}`);
  const open = report.changes.filter(({ accepted }) => !accepted);
  if (open.length > 0)
    terminal.say(`\n${plural(open.length, 'change')} to review${open.length > 1 ? ', widest first' : ''}:`, 'bold');
  const shown = open.slice(0, WIDEST_CHANGES);
  const spreads = shown.map(({ paths, unaccepted_paths = paths, occurrences }) =>
    describeSpread(paths.length, unaccepted_paths.length, occurrences),
  );
  const width = Math.max(...spreads.map(({ length }) => length));
  for (const [index, change] of shown.entries()) {
    const note = change.unaccepted_paths ? ` (${ACCEPTED_ELSEWHERE})` : '';
    terminal.say(`  ${change.id}  ${spreads[index].padEnd(width)}  ${describeChange(change, 48)}${note}`);
  }
  if (open.length > WIDEST_CHANGES)
    terminal.say(`  and ${plural(open.length - WIDEST_CHANGES, 'more', 'more')}`, 'dim');

  terminal.say(`\n${describeCounts(counts)}.`, passed ? 'green' : 'red');
  terminal.say(`Report: ${files.join(', ')}`);
  if (passed) return;
  const steps = [
    files.some((file) => file.endsWith('report.html')) && `"${commandLine('serve', directory)}" to review`,
    open.length > 0 && `"${commandLine('accept ID', directory)}" for a change that is meant`,
  ].filter(Boolean);
  if (steps.length > 0) terminal.say(`Next: ${steps.join(', and ')}.`);
}

export function summariseCrawl(
  terminal: Terminal,
  { paths, pathsFile, isComplete }: CrawlResult,
  directory: string,
): void {
  terminal.say(`Found ${plural(paths.length, 'path')}; they are in ${pathsFile}.`, isComplete ? 'green' : undefined);
  if (isComplete)
    terminal.say(
      `Next: "${commandLine('learn', directory)}" to rule out what changes by itself, then "${commandLine('diff', directory)}".`,
    );
  else
    terminal.warn(
      `Not everything could be read, so pages may be missing. "${commandLine('crawl --resume', directory)}" tries the rest again.`,
    );
}

export function summariseStore(
  terminal: Terminal,
  { from, stored, missing, failures, isComplete }: StoreResult,
  directory: string,
): void {
  for (const { path, message } of failures.slice(0, 50)) terminal.warn(`Not stored: ${path} (${message})`);
  if (missing.length > 0) terminal.say(`Stored as missing: ${listSome(missing, 5)}.`);
  terminal.say(`Stored ${plural(stored, 'page')} from ${from} as the baseline.`, isComplete ? 'green' : undefined);
  if (failures.length === 0) terminal.say(`Next: "${commandLine('diff', directory)}", once the site has changed.`);
  else
    terminal.warn(
      `${plural(failures.length, 'page')} could not be read; what was stored for them stays. "${commandLine('store --resume', directory)}" tries them again.`,
    );
}

export function printExplanation(terminal: Terminal, result: ExplainResult): void {
  for (const side of SIDES) {
    const { from, storedAt, seen, compared, rules } = result[side];
    const heading = side === 'before' ? 'Before' : 'After';
    terminal.say(
      `${heading}: ${result.path} from ${from}, ${storedAt ? `stored ${formatTime(storedAt)}` : 'fetched now'}`,
      'bold',
    );
    if (seen) terminal.say(`\n${heading}: the text that rules without a selector see`, 'cyan');
    if (seen) terminal.say(seen.trimEnd());
    terminal.say(`\n${heading}: ${plural(rules.length, 'rule')}`, 'cyan');
    for (const rule of rules) printRule(terminal, rule);
    if (compared !== seen) {
      const old = new Set(seen.split('\n'));
      terminal.say(`\n${heading}: the lines that those rules rewrote, as they are compared`, 'cyan');
      terminal.say(
        compared
          .split('\n')
          .filter((line) => !old.has(line))
          .join('\n') || '(they only removed lines)',
      );
    }
    terminal.say();
  }
  if (!result.unifiedDiff) {
    terminal.say('No difference is left.', 'green');
    return;
  }
  terminal.say('The difference that is left', 'bold');
  terminal.printDiff(result.unifiedDiff);
  terminal.say();
  for (const change of result.changes.slice(0, 50)) terminal.say(`  ${change.id}  ${describeChange(change, 48)}`);
}

function printRule(terminal: Terminal, rule: RuleReport): void {
  const outcome = !rule.applies
    ? 'not for this path'
    : rule.matches > 0
      ? plural(rule.matches, 'match', 'matches')
      : 'no match';
  terminal.say(`  ${oneLine(ruleName(rule))}: ${outcome}`, rule.matches > 0 ? undefined : 'dim');
  for (const sample of rule.samples) terminal.say(`      ${oneLine(sample)}`);
}
