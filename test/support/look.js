import { expect, test } from 'vitest';
import { explainOnFailure } from './explain-failure.js';
import { twoSites } from './project.js';
import { page } from './site.js';

export const LOOK = { compare: 'look', browser: { viewports: '640x400' } };

export const GAP = '<div style="height:900px"></div>';

/** For a row that expects at least one change, of any wording. */
export const SOME_CHANGE = expect.arrayContaining([expect.any(String)]);

/** Each body is a function of a price, which is all that changes. */
export const priced = (bodies) =>
  Object.entries(bodies).map(([name, body]) => [
    name,
    ...[10, 99].map((n) => page(body(`<p>${n}</p>`))),
    ['p 10 → 99'],
  ]);

export const formatChanges = (changes) =>
  changes.map(({ where, before, after, summary }) =>
    summary ? `${summary}: ${where}` : `${where} ${before} → ${after}`,
  );

async function diffPages(pages, files, config) {
  const [before, after] = ['before', 'after'].map((side, index) => ({
    ...Object.fromEntries(pages.map((one) => [one.path, one[side]])),
    ...files[index],
  }));
  const { project } = await twoSites(before, after, config);
  const { report } = await project.call('diff', { paths: pages.map(({ path }) => path) });
  return { ...report, said: project.said };
}

/**
 * Makes a test of each row, which is `[name, HTML before, HTML after, expected changes]`. Row N is the page `/N`, and
 * `files` holds the other files of each side. The rows that `-t` selects share one run, which is far quicker.
 */
export function testPages(rows, { files = [], config = LOOK, format = formatChanges } = {}) {
  const pages = rows.map(([name, before, after, expected = []], n) => ({
    name,
    path: `/${n}`,
    before,
    after,
    expected,
  }));
  let sharedRun;
  for (const { name, path, expected } of pages) {
    test(name, async ({ task }) => {
      const isSelected = (one) => task.suite.tasks.some(({ name, mode }) => name === one.name && mode !== 'skip');
      sharedRun ??= diffPages(pages.filter(isSelected), files, config);
      const { paths, changes, said } = await sharedRun;
      explainOnFailure([paths[path]], said);
      const found = format(changes.filter((change) => change.paths.includes(path)));
      expect({ result: paths[path].result, changes: found }).toEqual({
        result: expected.length === 0 ? 'unchanged' : 'changed',
        changes: expected,
      });
    });
  }
}
