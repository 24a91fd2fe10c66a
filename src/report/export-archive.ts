import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { create } from 'tar';
import { renameFile, writeFile } from '../base/files.js';
import { forEachConcurrently } from '../base/for-each-concurrently.js';
import { pathHash } from '../base/hash.js';
import { DATA_FOLDER, type PageOutcome } from '../review/results-file.js';
import type { Verdict } from '../review/verdict.js';
import { copyReportImages } from './copy-and-embed-images.js';
import { renderOverview } from './overview-page.js';
import { diffFile } from './page-diff-html.js';
import { markHosting } from './render-templates.js';
import { EXPORT_FILE, renderSharedFiles } from './write-reports.js';

/** Renders a page's Text, Structure and whole-page views, and returns their HTML by view name. */
export type ViewRenderer = (page: PageOutcome) => Promise<Record<string, string>>;

/** Packs the report with all its views into `report.tgz`. */
export async function exportReport(
  directory: string,
  verdict: Verdict,
  renderViews: ViewRenderer,
  concurrency: number,
): Promise<string> {
  const staging = fs.mkdtempSync(path.join(os.tmpdir(), 'sitediff-export-'));
  const files = path.join(staging, 'report', 'files');
  const adaptToArchive = (html: string): string =>
    markHosting('export', html).replace('href="../report.html"', 'href="../../report.html"');
  try {
    const overview = renderOverview(verdict, { directory, diffs: 'files/diffs' });
    writeFile(path.join(staging, 'report', 'report.html'), markHosting('export', overview));
    for (const [name, text] of Object.entries(renderSharedFiles(verdict, directory)))
      writeFile(path.join(files, DATA_FOLDER, name), text);
    copyReportImages(verdict.run, directory, files);
    const changed = verdict.run.pages.filter(({ outcome }) => outcome === 'changed');
    await forEachConcurrently(changed, concurrency, async (page) => {
      writeFile(diffFile(files, page.path), adaptToArchive(fs.readFileSync(diffFile(directory, page.path), 'utf8')));
      for (const [view, html] of Object.entries(await renderViews(page))) {
        writeFile(path.join(files, 'views', `${pathHash(page.path)}.${view}.html`), adaptToArchive(html));
      }
    });
    const file = path.join(directory, EXPORT_FILE);
    await create({ file: `${file}.tmp`, cwd: staging, gzip: true, portable: true }, ['report']);
    renameFile(`${file}.tmp`, file);
    return file;
  } finally {
    fs.rmSync(staging, { recursive: true, force: true });
  }
}
