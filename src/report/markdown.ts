import { clip, escapeControlCharacters, excerpt, formatCount, oneLine, plural } from '../base/text-helpers.js';
import type { WordDiff } from '../compare/word-diff-for-display.js';
import { STATUS, type Verdict } from '../review/verdict.js';
import { describeLook } from './count-pages-that-look-different.js';
import type { Report } from './json-report.js';
import {
  ACCEPTED_ELSEWHERE,
  buildCommandLine,
  describeChange,
  describeCounts,
  describeLeftToReview,
  describeSpread,
  listOpenGroups,
  SEVERITY_NAMES,
} from './summary-phrases.js';

/** Each list stops here, so that the summary stays under the 65,536 characters that GitHub allows a comment. */
const MAX_LIST_BYTES = 18_000;
const MAX_LIST_ITEMS = 40;
const MAX_EXAMPLES = 2;

/** In a code span, a site's text cannot become a link, a mention or markup. */
function toCodeSpan(text: string): string {
  const content = escapeControlCharacters(clip(oneLine(text), 300)).replace(/`{9,}/g, '`…`');
  const fence = '`'.repeat(Math.max(0, ...(content.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  return /^[` ]|[` ]$|^$/.test(content) ? `${fence} ${content} ${fence}` : fence + content + fence;
}

function escapeMarkdown(text: string): string {
  return escapeControlCharacters(clip(oneLine(text), 200)).replace(/[\\`*_[\]<>&#|~!@$:]/g, (character) =>
    character === '@' ? '@&#8203;' : `\\${character}`,
  );
}

/** In git's form, `the [-red-]{+grey+} fox`, starting a little before the first edit. */
function formatWordDiff(prose: WordDiff): string {
  const marked = prose.map((text, index) =>
    index % 3 === 0 || !text ? text : index % 3 === 1 ? `[-${text}-]` : `{+${text}+}`,
  );
  return excerpt(marked.join(''), prose[0].length - 60, Infinity);
}

function renderSection<T>(heading: string, items: T[], toLine: (item: T) => string): string[] {
  if (items.length === 0) return [];
  const lines: string[] = [];
  let bytes = 0;
  for (const item of items.slice(0, MAX_LIST_ITEMS)) {
    const line = `- ${toLine(item)}`;
    bytes += Buffer.byteLength(line);
    if (bytes > MAX_LIST_BYTES) break;
    lines.push(line);
  }
  const rest = items.length - lines.length;
  return [
    `### ${heading}`,
    [...lines, ...(rest > 0 ? [`- … and ${plural(rest, 'more', 'more')} in the full report`] : [])].join('\n'),
  ];
}

/** A summary that fits a pull-request comment, however large the run. */
export function renderMarkdownReport(verdict: Verdict, report: Report, directory: string): string {
  const { run, results, counts, failures, groups } = verdict;
  const look = describeLook(verdict);
  const open = listOpenGroups(report);
  const byId = new Map(groups.map((group) => [group.id, group]));
  const failing = run.pages
    .map((page, index) => ({ ...page, result: results[index] }))
    .filter(({ result }) => STATUS[result] > 0);
  failing.sort((a, b) => STATUS[b.result] - STATUS[a.result]);
  const blocks = [
    `## ${escapeMarkdown(run.title ?? 'SiteDiff')}`,
    `**${failures > 0 ? 'Failed' : 'Passed'}.** ${look ? `${look}. ` : ''}${describeCounts(counts)}.`,
    ...renderSection('Warnings', run.warnings, toCodeSpan),
    ...renderSection(
      describeLeftToReview(open.length, open.flatMap(({ changes }) => changes).length),
      open,
      ({ group, changes, paths, isPartlyAccepted }) => {
        const note = isPartlyAccepted ? `; ${ACCEPTED_ELSEWHERE}` : '';
        const { prose, unshown = [] } = byId.get(group.id) ?? {};
        const listed = prose ? changes.filter(({ id }) => unshown.includes(group.changes.indexOf(id))) : changes;
        const examples = [
          ...(prose ? [toCodeSpan(formatWordDiff(prose))] : []),
          ...listed.slice(0, MAX_EXAMPLES).map((change) => describeChange(change, 100, toCodeSpan)),
        ].map((line) => `\n  - ${line}`);
        return `**${SEVERITY_NAMES[group.stake]}:** ${toCodeSpan(group.title)} (${describeSpread(group, paths, toCodeSpan)}${note}) ${toCodeSpan(group.id)}${examples.join('')}`;
      },
    ),
    ...renderSection(`Pages (${formatCount(failures)})`, failing, ({ path, result, message = '' }) =>
      result === 'error' ? `${toCodeSpan(path)} error: ${toCodeSpan(message)}` : `${toCodeSpan(path)} ${result}`,
    ),
    ...(open.length > 0
      ? [`Accept an intended group with ${toCodeSpan(buildCommandLine('accept ID', directory))}.`]
      : []),
  ];
  return `${blocks.join('\n\n')}\n`;
}
