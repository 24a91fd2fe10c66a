// What each command prints when it has ended.

import { groupBy } from '../base/group-by.js';
import { SIDES } from '../base/sides.js';
import { formatTime, listSome, oneLine, plural } from '../base/text-helpers.js';
import type { CrawlResult } from '../commands/crawl.js';
import type { ExplainResult, RuleReport } from '../commands/explain.js';
import type { StoreResult } from '../commands/store.js';
import { isVisualChange } from '../report/count-pages-that-look-different.js';
import {
  ACCEPTED_ELSEWHERE,
  buildCommandLine,
  describeChange,
  describeCounts,
  describeLeftToReview,
  describeSpread,
  listOpenGroups,
  type OpenGroup,
  SEVERITY_NAMES,
} from '../report/summary-phrases.js';
import { countResults } from '../review/verdict.js';
import type { DiffResult } from '../run/write-reports-and-notices.js';
import { ruleName } from '../sanitize/rule-types.js';
import type { Terminal } from './terminal.js';

const MAX_GROUPS_SHOWN = 12;

export function summariseDiff(terminal: Terminal, result: DiffResult, directory: string): void {
  const { passed, report, files, lookSummary } = result;
  const pages = Object.values(report.paths);
  const counts = countResults(pages.map(({ result }) => result));

  const redirects = pages.filter((page) => page.redirect).map((page) => `${page.path} → ${page.redirect}`);
  if (redirects.length > 0) terminal.say(`Now redirecting: ${listSome(redirects, 5)}`);
  const open = listOpenGroups(report);
  printGroups(terminal, open);

  terminal.say(`\n${describeCounts(counts)}.`, passed ? 'green' : 'red');
  if (lookSummary) terminal.say(`${lookSummary}.`, 'bold');
  terminal.say(`Report: ${files.join(', ')}`);
  if (passed) return;
  const steps = [
    files.some((file) => file.endsWith('report.html')) && `"${buildCommandLine('serve', directory)}" to review`,
    open.length > 0 && `"${buildCommandLine('accept ID', directory)}" for a group that is meant`,
  ].filter(Boolean);
  if (steps.length > 0) terminal.say(`Next: ${steps.join(', and ')}.`);
}

function printGroups(terminal: Terminal, open: OpenGroup[]): void {
  if (open.length === 0) return;
  const changeCount = open.reduce((sum, { changes }) => sum + changes.length, 0);
  terminal.say(
    `\n${describeLeftToReview(open.length, changeCount)}${open.length > 1 ? ', the gravest first' : ''}:`,
    'bold',
  );
  for (const [severity, groups] of groupBy(open, ({ group }) => group.stake)) {
    // Each severity gets some lines, so that a long first list does not hide the other severities.
    const shown = groups.slice(
      0,
      severity === open[0].group.stake || open.length <= MAX_GROUPS_SHOWN ? MAX_GROUPS_SHOWN : 3,
    );
    terminal.say(SEVERITY_NAMES[severity], severity === 'broken' ? 'red' : 'cyan');
    for (const { group, changes, paths, isPartlyAccepted } of shown) {
      const note = isPartlyAccepted ? `; ${ACCEPTED_ELSEWHERE}` : '';
      terminal.say(oneLine(`  ${group.id}  ${group.title} (${describeSpread(group, paths)}${note})`));
      // The title of a visual change names its values, which one of the group's rules would only obscure.
      if (changes.length > 1 && paths.length > 1 && !changes.some(isVisualChange))
        terminal.say(`${' '.repeat(16)}such as ${describeChange(changes[0], 48)}`, 'dim');
    }
    if (groups.length > shown.length)
      terminal.say(`  and ${plural(groups.length - shown.length, 'more', 'more')}`, 'dim');
  }
}

export function summariseCrawl(
  terminal: Terminal,
  { paths, pathsFile, isComplete }: CrawlResult,
  directory: string,
): void {
  terminal.say(`Found ${plural(paths.length, 'path')}; they are in ${pathsFile}.`, isComplete ? 'green' : undefined);
  if (isComplete)
    terminal.say(
      `Next: "${buildCommandLine('learn', directory)}" to rule out what changes by itself, then "${buildCommandLine('diff', directory)}".`,
    );
  else
    terminal.warn(
      `Not everything could be read, so pages may be missing. "${buildCommandLine('crawl --resume', directory)}" tries the rest again.`,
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
  if (failures.length === 0) terminal.say(`Next: "${buildCommandLine('diff', directory)}", once the site has changed.`);
  else
    terminal.warn(
      `${plural(failures.length, 'page')} could not be read; what was stored for them stays. "${buildCommandLine('store --resume', directory)}" tries them again.`,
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
    for (const rule of rules) printRuleReport(terminal, rule);
    if (compared !== seen) {
      const seenLines = new Set(seen.split('\n'));
      terminal.say(`\n${heading}: the lines that those rules rewrote, as they are compared`, 'cyan');
      terminal.say(
        compared
          .split('\n')
          .filter((line) => !seenLines.has(line))
          .join('\n') || '(they only removed lines)',
      );
    }
    terminal.say();
  }
  if (result.changes.length === 0) {
    terminal.say('No difference is left.', 'green');
    return;
  }
  terminal.say('The difference that is left', 'bold');
  if (result.unifiedDiff) terminal.printDiff(result.unifiedDiff);
  terminal.say();
  for (const change of result.changes.slice(0, 50)) terminal.say(`  ${change.id}  ${describeChange(change, 48)}`);
}

function printRuleReport(terminal: Terminal, rule: RuleReport): void {
  const outcome = !rule.applies
    ? 'not for this path'
    : rule.matches > 0
      ? plural(rule.matches, 'match', 'matches')
      : 'no match';
  terminal.say(`  ${oneLine(ruleName(rule))}: ${outcome}`, rule.matches > 0 ? undefined : 'dim');
  for (const sample of rule.samples) terminal.say(`      ${oneLine(sample)}`);
}
