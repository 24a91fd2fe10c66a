import fs from 'node:fs';
import path from 'node:path';
import { activeAspects } from '../aspects/table.js';
import { listFolder, replaceFile, writeFile } from '../base/files.js';
import type { Run } from '../review/results-file.js';
import { DATA_FOLDER, type PageOutcome, runFile, saveRun } from '../review/results-file.js';
import { STATUS, type Verdict } from '../review/verdict.js';
import { embedReportImages, getReportImageType } from './copy-and-embed-images.js';
import type { Report } from './json-report.js';
import { renderJunitReport } from './junit.js';
import { renderMarkdownReport } from './markdown.js';
import { renderOverview, renderRunScript } from './overview-page.js';
import { diffFile } from './page-diff-html.js';
import { bundleScript, bundleStyles, markHosting } from './render-templates.js';

export const REPORT_FILES = {
  html: 'report.html',
  json: 'report.json',
  junit: 'report.xml',
  markdown: 'report.md',
} as const;

export type ReportFormat = keyof typeof REPORT_FILES;

export const EXPORT_FILE = 'report.tgz';

export interface ReportOutputs {
  formats: ReportFormat[];
  export: boolean;
  /** The report as one HTML file. */
  singleFile?: string;
  /** A file for each changed page is wanted. */
  diffs: boolean;
}

/** Removes what the run is about to write, so that one that fails leaves no older report to be taken for its own. */
export function clearReports(directory: string, outputs: ReportOutputs): void {
  const names: string[] = outputs.formats.map((format) => REPORT_FILES[format]);
  if (outputs.export) names.push(EXPORT_FILE);
  if (outputs.diffs) {
    const diffs = listFolder(path.join(directory, 'diffs')).filter(
      (name) => /^[0-9a-f]{40}\.html$/.test(name) || getReportImageType(name),
    );
    for (const name of diffs) fs.unlinkSync(path.join(directory, 'diffs', name));
    names.push(REPORT_FILES.html);
  }
  for (const file of [runFile(directory), ...names.map((name) => path.join(directory, name))])
    fs.rmSync(file, { force: true });
}

/** The stylesheet and scripts that all diff files load, by file name. */
export function renderSharedFiles(verdict: Verdict, directory: string): Record<string, string> {
  return { 'report.css': bundleStyles(), 'report.js': bundleScript(), 'run.js': renderRunScript(verdict, directory) };
}

/**
 * The text of `failures.txt`, which `--paths-file` can read. An unlisted file such as robots.txt becomes a comment,
 * followed by a path whose diff checks that file.
 */
function formatFailures(failures: PageOutcome[]): string {
  const lines = failures.flatMap(({ path, checkedWith }) => (checkedWith ? [`# ${path}`, checkedWith] : [path]));
  return Array.from(new Set(lines), (line) => `${line}\n`).join('');
}

/** Writes every report except the pages' diff files and the export. Returns the files' paths. */
export function writeReports(directory: string, verdict: Verdict, report: Report, outputs: ReportOutputs): string[] {
  const { run, results } = verdict;
  const failures = run.pages.filter((_, index) => STATUS[results[index]] > 0);
  replaceFile(path.join(directory, 'failures.txt'), formatFailures(failures), false);
  saveRun(directory, run);
  if (outputs.diffs) {
    fs.mkdirSync(path.join(directory, 'diffs'), { recursive: true });
    for (const [name, text] of Object.entries(renderSharedFiles(verdict, directory)))
      writeFile(path.join(directory, DATA_FOLDER, name), text);
  }
  const renderers: Record<ReportFormat, () => string> = {
    html: () => renderOverview(verdict, { directory, diffs: 'diffs' }),
    json: () => `${JSON.stringify(report)}\n`,
    junit: () => renderJunitReport(verdict),
    markdown: () => renderMarkdownReport(verdict, report, directory),
  };
  const files = outputs.formats.map((format) => {
    const file = path.join(directory, REPORT_FILES[format]);
    replaceFile(file, renderers[format](), false);
    return file;
  });
  files.push(...writeAspectFiles(directory, run));
  if (!outputs.singleFile) return files;
  writeFile(outputs.singleFile, renderSingleFileReport(verdict, directory));
  return [...files, outputs.singleFile];
}

/** Writes the active aspects' own reports. An inactive aspect's file is left alone, as the user may have made it. */
function writeAspectFiles(directory: string, run: Run): string[] {
  return activeAspects(run.comparison).flatMap(({ reportFile }) => {
    if (!reportFile) return [];
    const file = path.join(directory, reportFile.name);
    const text = reportFile.render(run);
    if (text) replaceFile(file, text, false);
    else fs.rmSync(file, { force: true });
    return text ? [file] : [];
  });
}

function renderSingleFileReport(verdict: Verdict, directory: string): string {
  const articles = verdict.run.pages
    .filter(({ outcome }) => outcome === 'changed')
    .map((page) => {
      const html = fs.readFileSync(diffFile(directory, page.path), 'utf8');
      const article = html.slice(html.indexOf('<main'), html.lastIndexOf('</main>') + '</main>'.length);
      return `<template id="page-${path.basename(diffFile(directory, page.path), '.html')}">${article}</template>`;
    });
  const pictures = embedReportImages(directory, verdict.run);
  return markHosting(
    'single',
    renderOverview(verdict, { directory, diffs: '', embeddedDiffs: articles.join('\n'), embeddedImages: pictures }),
  );
}
