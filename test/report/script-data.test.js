import fs from 'node:fs';
import { parse } from 'acorn';
import { expect, onTestFinished, test, vi } from 'vitest';
import { diff } from '../../src/index.js';
import { packRow } from '../../src/report/browser-data-format.js';
import { bundleScript } from '../../src/report/render-templates.js';
import { Project } from '../support/project.js';
import { text } from '../support/site.js';

async function loadUnpackRow() {
  vi.stubGlobal('document', { documentElement: { dataset: {} } });
  onTestFinished(() => vi.unstubAllGlobals());
  return (await import('../../templates/scripts/read-data.js')).unpackRow;
}

test('a card keeps the columns that diff files of older releases have', async () => {
  const unpackRow = await loadUnpackRow();
  const stored = ['1a2b', 'Image', 'img', ['old'], null, '/logo.png', ['a.png', 'b.png']];
  const card = unpackRow('card', stored);
  expect(card).toMatchObject({ id: '1a2b', label: 'Image', where: 'img', before: ['old'], file: '/logo.png' });
  expect(unpackRow('imageNames', card.imageNames)).toEqual({ before: 'a.png', after: 'b.png' });
  expect(packRow('card', card)).toEqual(stored);
});

test('a row leaves out its last columns where they have their default values', async () => {
  const unpackRow = await loadUnpackRow();
  const card = {
    id: '1a2b',
    label: 'Removed',
    where: '',
    before: ['old'],
    after: null,
    file: '',
    imageNames: null,
    crop: null,
    effect: null,
    content: null,
  };
  expect(packRow('card', card)).toEqual(['1a2b', 'Removed', '', ['old']]);
  expect(unpackRow('card', packRow('card', card))).toEqual(card);
});

test('the pager has one row for each changed page', async () => {
  const unpackRow = await loadUnpackRow();
  const project = new Project();
  project.write('a/index.html', text('old'));
  project.write('b/index.html', text('new'));
  await diff({ before: project.at('a'), after: project.at('b'), directory: project.at('sitediff') });
  const state = JSON.parse(/\{.*\}/s.exec(fs.readFileSync(project.at('sitediff/report-data/run.js'), 'utf8'))[0]);
  expect(state.pages.map((row) => unpackRow('pagerEntry', row))).toMatchObject([
    { path: '/', result: 'changed', ownChangeCount: 1, hasHtmlViews: true },
  ]);
});

test("the script's modules, which share one scope, declare no name twice", () => {
  const { body } = parse(bundleScript(), { ecmaVersion: 'latest' }).body[0].expression.callee.body;
  const names = body.flatMap((node) => node.declarations ?? [node]).flatMap(({ id }) => id?.name ?? []);
  expect(names).toContain('startReport');
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
});
