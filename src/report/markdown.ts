import { clip, formatCount, oneLine, plural, showControls } from '../base/text.js';
import { STATUS, type Verdict } from '../review/verdict.js';
import { ACCEPTED_ELSEWHERE, commandLine, describeChange, describeCounts, describeSpread } from './wording.js';

/** Each list stops here, so that the whole stays under the 65,536 that GitHub allows a comment. */
const LIST_BYTES = 18_000;
const LIST_ITEMS = 40;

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
export function markdownReport({ run, results, counts, failures, changes }: Verdict, directory: string): string {
  const open = changes.filter(({ accepted }) => !accepted);
  const failing = run.pages
    .map((page, index) => ({ ...page, result: results[index] }))
    .filter(({ result }) => STATUS[result] > 0);
  failing.sort((a, b) => STATUS[b.result] - STATUS[a.result]);
  const blocks = [
    `## ${plain(run.title ?? 'SiteDiff')}`,
    `**${failures > 0 ? 'Failed' : 'Passed'}.** ${describeCounts(counts)}.`,
    ...section('Warnings', run.warnings, code),
    ...section(`Changes to review (${formatCount(open.length)})`, open, (change) => {
      const { pages, openPages, occurrences } = change;
      const spread =
        occurrences > 1 ? describeSpread(pages.length, openPages.length, occurrences) : code(run.pages[pages[0]].path);
      const note = change.isAcceptedElsewhere ? ` (${ACCEPTED_ELSEWHERE})` : '';
      return `${code(change.id)} on ${spread}: ${describeChange(change, 100, code)}${note}`;
    }),
    ...section(`Pages (${formatCount(failures)})`, failing, ({ path, result, message = '' }) =>
      result === 'error' ? `${code(path)} error: ${code(message)}` : `${code(path)} ${result}`,
    ),
    ...(open.length > 0 ? [`Accept an intended change with ${code(commandLine('accept ID', directory))}.`] : []),
  ];
  return `${blocks.join('\n\n')}\n`;
}
