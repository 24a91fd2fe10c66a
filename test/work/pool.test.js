import { expect, test } from 'vitest';
import { compare } from '../support/pages.js';
import { twoSites } from '../support/project.js';
import { numbered, page } from '../support/site.js';

const article = (n, year, filler = '') =>
  page(`<p>Story ${n % 7 ? n : n + year}</p>${filler}<footer>Year ${n % 3 ? year : 0}</footer>`);

test('a run that is large enough for worker threads gives the verdicts of one thread, in order', {
  tags: 'process',
}, async () => {
  const filler = '<section><p>Some <b>steady</b> words</p></section>'.repeat(1200);
  const [before, after] = [2025, 2026].map((year) => numbered(120, (n) => article(n, year, filler)));
  const { project } = await twoSites(before, after);
  // The command has a worker of its own, in its bundle.
  await project.run('diff', '--report-format=json');
  const reports = [JSON.parse(project.read('sitediff/report.json')), await project.diff()];
  const expected = Object.keys(before).map((path) => [
    path,
    compare(before[path], after[path])?.changes.map(({ id }) => id) ?? [],
  ]);
  for (const { paths } of reports)
    expect(Object.values(paths).map(({ path, changes }) => [path, changes])).toEqual(expected);
});
