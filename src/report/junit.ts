import { escapeControlCharacters } from '../base/text-helpers.js';
import { withWhere } from '../compare/change.js';
import { escapeAttribute, escapeText } from '../html/escape.js';
import { Acceptance } from '../review/match-accepted-changes.js';
import { STATUS, type Verdict } from '../review/verdict.js';
import { describeChange } from './summary-phrases.js';

const MAX_LISTED_CHANGES = 20;

const toAttributeValue = (text: string): string => escapeAttribute(escapeControlCharacters(text));

/** A test case for each page, in the form that GitLab and Jenkins read. */
export function renderJunitReport({ run, results, counts, failures, changes }: Verdict): string {
  const byId = new Map(changes.map((change) => [change.id, change]));
  const acceptance = new Acceptance(run.accepted);
  const cases = run.pages.map((page, index) => {
    const result = results[index];
    const start = `    <testcase classname="sitediff" name="${toAttributeValue(page.path)}" time="0"`;
    if (STATUS[result] === 0) return `${start}/>`;
    const found = page.changes.flatMap((id, position) =>
      acceptance.passes(page, position) ? [] : (byId.get(id) ?? []),
    );
    const lines = found
      .slice(0, MAX_LISTED_CHANGES)
      .map((change) => `${change.id} ${describeChange(withWhere(change), 120)}`);
    if (found.length > MAX_LISTED_CHANGES) lines.push(`and ${found.length - MAX_LISTED_CHANGES} more`);
    const tag = result === 'error' ? 'error' : 'failure';
    const message = result === 'error' ? (page.message ?? '') : `Page ${result}`;
    const text = escapeText(escapeControlCharacters(lines.join('\n') || message));
    return `${start}>\n      <${tag} type="${result}" message="${toAttributeValue(message)}">${text}</${tag}>\n    </testcase>`;
  });
  const totals = `name="${toAttributeValue(run.title ?? 'SiteDiff')}" tests="${results.length}" failures="${failures - counts.error}" errors="${counts.error}" time="0"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${totals}>`,
    `  <testsuite ${totals} skipped="0" timestamp="${run.startedAt.slice(0, 19)}">`,
    cases.join('\n'),
    '  </testsuite>',
    '</testsuites>\n',
  ].join('\n');
}
