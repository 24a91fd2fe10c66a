import { twoSites } from './project.js';
import { page } from './site.js';

export const LOOK = { compare: 'look', browser: { viewports: '640x400' } };

export const GAP = '<div style="height:900px"></div>';

/** Each body is a function of a price, which is all that changes. */
export const priced = (bodies) =>
  Object.entries(bodies).map(([name, body]) => [
    name,
    ...[10, 99].map((n) => page(body(`<p>${n}</p>`))),
    ['p 10 → 99'],
  ]);

/** Each row is a page: its name, its two versions, and what is expected of it. Gives what each page's changes are. */
export async function changesBy(rows, files = [{}, {}], config = LOOK) {
  const sides = [1, 2].map((at) => ({
    ...Object.fromEntries(rows.map((row, n) => [`/${n}`, row[at]])),
    ...files[at - 1],
  }));
  const { project } = await twoSites(...sides, config);
  const report = { ...(await project.diff({ paths: rows.map((_, n) => `/${n}`) })), said: project.said };
  const described = ({ where, before, after, summary }) =>
    summary ? `${summary}: ${where}` : `${where} ${before} → ${after}`;
  const found = rows.map(([name], n) => [
    name,
    report.paths[`/${n}`].message ?? report.changes.filter(({ paths }) => paths.includes(`/${n}`)).map(described),
  ]);
  return {
    found: Object.fromEntries(found),
    expected: Object.fromEntries(rows.map(([name, , , expected = []]) => [name, expected])),
    report,
  };
}
