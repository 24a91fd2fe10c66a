import { twoSites } from './project.js';

export const LOOK = { compare: 'look', browser: { viewports: '800x600' } };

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
