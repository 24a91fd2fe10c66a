import { clip, excerpt, formatCount, oneLine, plural, showControls } from '../base/text.js';
import type { Prose } from '../compare/prose.js';
import { STATUS, type Verdict } from '../review/verdict.js';
import type { Report } from './json.js';
import {
  ACCEPTED_ELSEWHERE,
  commandLine,
  describeChange,
  describeCounts,
  describeOpen,
  describeSpread,
  openGroups,
  STAKE_NAMES,
} from './wording.js';

/** Each list stops here, so that the whole stays under the 65,536 that GitHub allows a comment. */
const LIST_BYTES = 18_000;
const LIST_ITEMS = 40;
const MOST_EXAMPLES = 2;

/** Text in a code span, where it is no link, mention or markup. */
function code(text: string): string {
  const content = showControls(clip(oneLine(text), 300)).replace(/`{9,}/g, '`…`');
  const fence = '`'.repeat(Math.max(0, ...(content.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  return /^[` ]|[` ]$|^$/.test(content) ? `${fence} ${content} ${fence}` : fence + content + fence;
}

function plain(text: string): string {
  return showControls(clip(oneLine(text), 200)).replace(/[\\`*_[\]<>&#|~!@$:]/g, (sign) =>
    sign === '@' ? '@&#8203;' : `\\${sign}`,
  );
}

/** As git writes one, from a little before the first edit. */
function wordDiff(prose: Prose): string {
  const marked = prose.map((text, at) => (at % 3 === 0 || !text ? text : at % 3 === 1 ? `[-${text}-]` : `{+${text}+}`));
  return excerpt(marked.join(''), prose[0].length - 60, Infinity);
}

function section<T>(heading: string, items: T[], toLine: (item: T) => string): string[] {
  if (items.length === 0) return [];
  const lines: string[] = [];
  let bytes = 0;
  for (const item of items.slice(0, LIST_ITEMS)) {
    const line = `- ${toLine(item)}`;
    bytes += Buffer.byteLength(line);
    if (bytes > LIST_BYTES) break;
    lines.push(line);
  }
  const rest = items.length - lines.length;
  return [
    `### ${heading}`,
    [...lines, ...(rest > 0 ? [`- … and ${plural(rest, 'more', 'more')} in the full report`] : [])].join('\n'),
  ];
}

/** A summary that fits a pull-request comment, however large the run. */
export function markdownReport(
  { run, results, counts, failures, groups }: Verdict,
  report: Report,
  directory: string,
): string {
  const open = openGroups(report);
  const byId = new Map(groups.map((group) => [group.id, group]));
  const failing = run.pages
    .map((page, index) => ({ ...page, result: results[index] }))
    .filter(({ result }) => STATUS[result] > 0);
  failing.sort((a, b) => STATUS[b.result] - STATUS[a.result]);
  const blocks = [
    `## ${plain(run.title ?? 'SiteDiff')}`,
    `**${failures > 0 ? 'Failed' : 'Passed'}.** ${describeCounts(counts)}.`,
    ...section('Warnings', run.warnings, code),
    ...section(
      describeOpen(open.length, open.flatMap(({ changes }) => changes).length),
      open,
      ({ group, changes, paths, isPartlyAccepted }) => {
        const note = isPartlyAccepted ? `; ${ACCEPTED_ELSEWHERE}` : '';
        const { prose, unshown = [] } = byId.get(group.id) ?? {};
        const listed = prose ? changes.filter(({ id }) => unshown.includes(group.changes.indexOf(id))) : changes;
        const examples = [
          ...(prose ? [code(wordDiff(prose))] : []),
          ...listed.slice(0, MOST_EXAMPLES).map((change) => describeChange(change, 100, code)),
        ].map((line) => `\n  - ${line}`);
        return `**${STAKE_NAMES[group.stake]}:** ${code(group.title)} (${describeSpread(group, paths, code)}${note}) ${code(group.id)}${examples.join('')}`;
      },
    ),
    ...section(`Pages (${formatCount(failures)})`, failing, ({ path, result, message = '' }) =>
      result === 'error' ? `${code(path)} error: ${code(message)}` : `${code(path)} ${result}`,
    ),
    ...(open.length > 0 ? [`Accept an intended group with ${code(commandLine('accept ID', directory))}.`] : []),
  ];
  return `${blocks.join('\n\n')}\n`;
}
