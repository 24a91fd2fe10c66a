import { asCompared } from '../aspects/compare-html-and-aspects.js';
import { SiteDiffError } from '../base/errors.js';
import type { Listener } from '../base/events.js';
import { SIDES } from '../base/sides.js';
import { plural } from '../base/text-helpers.js';
import { list, oneOf, validate } from '../config/schema-building-blocks.js';
import { maskTokensInText } from '../noise/mask-tokens-in-messages.js';
import { writeReportImages } from '../report/copy-and-embed-images.js';
import { describeLook } from '../report/count-pages-that-look-different.js';
import { buildJsonReport, type Report } from '../report/json-report.js';
import { buildPageContext } from '../report/overview-page.js';
import { createChangeLookup, getSidePaths } from '../report/page-diff-html.js';
import { buildCommandLine, describePageOrigins } from '../report/summary-phrases.js';
import { REPORT_FILES, type ReportFormat, type ReportOutputs, writeReports } from '../report/write-reports.js';
import type { PageOutcome, Run } from '../review/results-file.js';
import { findStaleEntries, judge, type Verdict } from '../review/verdict.js';
import { isFailure, type PageRecord } from '../site/page-and-failure-types.js';
import type { BodyStore } from '../snapshot/body-store.js';
import { ThreadPool } from '../work/thread-pool.js';
import { suggestNextSteps } from './suggest-next-steps.js';

export interface OutputOptions {
  /** A list, or names with commas between them. Default `html`. */
  reportFormat?: string | string[];
  /** Also pack the HTML report into `report.tgz`. */
  export?: boolean;
  /** Also write the HTML report as this one file. */
  output?: string;
}

export interface DiffResult {
  /** No page differs, or every change is accepted. */
  passed: boolean;
  /** The content of `report.json`, whether or not it was written. */
  report: Report;
  /** The reports that were written. */
  files: string[];
  /** If pages were drawn, a line such as "3 of 4 pages look different". */
  lookSummary?: string;
}

export function resolveOutputs(options: OutputOptions, wantsExport: boolean): ReportOutputs {
  const names = [options.reportFormat ?? 'html']
    .flat()
    .flatMap((name) => name.split(/[\s,]+/))
    .filter(Boolean);
  if (names.length === 0) throw new SiteDiffError('--report-format: names no format');
  const formatSchema = oneOf(Object.keys(REPORT_FILES) as ReportFormat[]);
  const formats = new Set(names.flatMap((name) => validate(list(formatSchema), name, '--report-format')));
  if (wantsExport) formats.add('html');
  return {
    formats: [...formats],
    export: wantsExport,
    singleFile: options.output,
    diffs: formats.has('html') || !!options.output,
  };
}

export function listPageRecords(run: Run): PageRecord[] {
  return run.pages.flatMap(({ before, after, oldUrl }) => (oldUrl ? [before, after, oldUrl] : [before, after]));
}

/** Writes a run's reports, and emits its notices and warnings. Each page's diff file is already written. */
export async function reportResults(
  directory: string,
  run: Run,
  outputs: ReportOutputs,
  bodies: BodyStore,
  emit: Listener,
): Promise<DiffResult> {
  maskMessages(run);
  const verdict = judge(run);
  const report = buildJsonReport(verdict);
  if (outputs.diffs) writeReportImages(directory, run, bodies);
  const files = writeReports(directory, verdict, report, outputs);
  if (outputs.export) files.push(await exportWithViews(directory, verdict, bodies));
  for (const message of [...collectNotices(verdict, directory), ...suggestNextSteps(verdict, directory, bodies)])
    emit({ type: 'notice', message });
  for (const message of run.warnings) emit({ type: 'warning', message });
  const lookSummary = describeLook(verdict);
  return { passed: verdict.failures === 0, report, files, ...(lookSummary && { lookSummary }) };
}

function maskMessages(run: Run): void {
  run.warnings = run.warnings.map(maskTokensInText);
  run.counted &&= JSON.parse(JSON.stringify(run.counted), (_, value) =>
    typeof value === 'string' ? maskTokensInText(value) : value,
  );
  for (const page of run.pages) page.message &&= maskTokensInText(page.message);
}

async function exportWithViews(directory: string, verdict: Verdict, bodies: BodyStore): Promise<string> {
  const { exportReport } = await import('../report/export-archive.js');
  const { run } = verdict;
  const pool = new ThreadPool({ comparison: run.comparison, directory, frame: buildPageContext(run) });
  pool.progress.total = verdict.counts.changed + verdict.counts.accepted;
  const listPageChanges = createChangeLookup(run);
  const makeViews = async ({ path, isHtml = false, ...page }: PageOutcome): Promise<Record<string, string>> => {
    pool.progress.done++;
    if (page.isOnlyInFiles) return {};
    const [before, after] = SIDES.map((side) => bodies.load(page[side]));
    return isFailure(before) || isFailure(after)
      ? {}
      : pool.run('views', {
          path,
          paths: getSidePaths({ path, ...page }),
          isHtml,
          changes: listPageChanges(page),
          pages: { before, after: asCompared(after, page) },
        });
  };
  return exportReport(directory, verdict, makeViews, pool.capacity).finally(() => pool.close());
}

function collectNotices({ run, counts }: Verdict, directory: string): string[] {
  const notices = SIDES.filter((side) => run.sides[side].stored.length > 0).map(
    (side) => `${side === 'before' ? 'Before' : 'After'}: ${describePageOrigins(run.sides[side], run.startedAt)}.`,
  );
  // An incomplete run calls no entry stale, as the entry's change may be on a page that was left out or unreadable.
  const stale =
    run.isPartial || run.shard || counts.error > 0 || run.accepted.length === 0 ? [] : findStaleEntries(run);
  if (stale.length > 0) {
    const remedy = buildCommandLine(`accept --undo ${stale.slice(0, 20).join(' ')}`, directory);
    notices.push(
      `accepted.yaml has ${plural(stale.length, 'stale entry', 'stale entries')} that no longer ${stale.length > 1 ? 'match' : 'matches'} anything. To clear up: ${remedy}`,
    );
  }
  return notices;
}
