// Runs that earlier releases stored name a change's subject only in words.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { describeSubject } from '../../src/compare/change-subject-types-and-labels.js';
import { migrateChange } from '../../src/review/migrate-old-results.js';
import { loadRun, saveRun } from '../../src/review/results-file.js';
import { inRepository, Project } from '../support/project.js';

const rule = (selector, property, ...atRules) => ({ type: 'css-rule', atRules, selector, property });

test.each([
  ['page-added', '', { type: 'page' }],
  ['text', 'p#intro.lead', { type: 'element', tag: 'p', selector: 'p#intro.lead' }],
  ['added', 'div.card, as a wrapper', { type: 'wrapper', tag: 'div', selector: 'div.card' }],
  ['added', ', as a wrapper', { type: 'wrapper', tag: '', selector: '' }],
  ['attribute', 'a[href]', { type: 'attribute', tag: 'a', attribute: 'href' }],
  ['attribute', 'input[name="a[0]"][value]', { type: 'attribute', tag: 'input', attribute: 'value', field: 'a[0]' }],
  ['markup', 'img, order of attributes', { type: 'attribute-order', tag: 'img' }],
  ['markup', 'the rest of the page', { type: 'rest-of-page' }],
  ['syntax', 'outside the compared part', { type: 'unselected-part' }],
  ['image', '/logo.png', { type: 'file', name: '/logo.png' }, { file: '/logo.png' }],
  ['style', '@media (min-width: 9px) › a:hover: color', rule('a:hover', 'color', '@media (min-width: 9px)')],
  ['style', '@media (min-width: 9px) › a', rule('a', undefined, '@media (min-width: 9px)')],
  ['style', '@font-face: src', rule('@font-face', 'src')],
  ['data', '$.items[2].price', { type: 'json-value', path: '$.items[2].price' }],
  ['script', 'script#config', { type: 'element', tag: 'script', selector: 'script#config' }],
  ['response', 'set-cookie sid', { type: 'header', name: 'set-cookie sid' }],
  ['response', 'link', { type: 'header', name: 'link' }],
  ['response', 'link', { type: 'leaked-url', source: 'link' }, { summary: 'A link names' }],
  ['response', 'a relative link', { type: 'response', part: 'relative-link' }],
  ['response', 'robots.txt, this page', { type: 'robots-txt' }],
  ['response', 'robots.txt, User-agent *', { type: 'robots-txt', section: 'User-agent *' }],
  ['look', 'p.note', { type: 'drawn-element', selector: 'p.note' }],
  ['look', 'the page', { type: 'drawn-element' }],
  ['look', 'the page: redirect', { type: 'client-redirect' }],
  ['look', '/hero.png', { type: 'file', name: '/hero.png' }],
  ['look', '@media print › .menu: color', rule('.menu', 'color', '@media print')],
  ['look', 'p.note: style', { type: 'computed-style', selector: 'p.note', properties: [] }],
  [
    'look',
    'p: margin-top, margin-left',
    { type: 'computed-style', selector: 'p', properties: ['margin-top', 'margin-left'] },
  ],
])('a stored %s change at "%s" gets its subject, and reads as before', (kind, where, expected, fields) => {
  const { subject } = migrateChange({ id: '0123456789ab', kind, where, before: 'a', after: 'b', ...fields });
  expect(subject).toEqual(expected);
  expect(describeSubject(subject)).toBe(where);
});

test.each(['version-1', 'version-2', 'assets-1', 'responses-1', 'look-1'])(
  'the run of the stored project %s keeps its ids and words when it is written anew',
  async (name) => {
    const project = new Project();
    fs.cpSync(inRepository(`test/stored/${name}`), project.directory, { recursive: true });
    const { data } = JSON.parse(project.read('sitediff/report-data/results.json'));
    saveRun(project.directory, loadRun(project.directory));
    expect(JSON.parse(project.read('sitediff/report-data/results.json')).version).toBe(3);
    expect(loadRun(project.directory).changes.map(({ id, subject }) => [id, describeSubject(subject)])).toEqual(
      data.changes.map(({ id, where }) => [id, where]),
    );
  },
);

test('a stored project with version 3 of the run opens whole', async () => {
  const project = new Project();
  fs.cpSync(inRepository('test/stored/version-3'), project.directory, { recursive: true });
  await project.call('accept', { ids: ['fbcfabefdd17'] });
  const { changes } = await project.diff({ cached: 'all' });
  expect(changes.map(({ id, where, accepted }) => [id, where, accepted])).toEqual([
    ['fbcfabefdd17', '@media print › .lead: color', true],
    ['78870aded9c0', '$.price', false],
    ['ebd6d803bfc3', 'a[href]', false],
  ]);
});
