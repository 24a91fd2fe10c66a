// The stored project holds a baseline of SITE from a release that followed fewer URLs.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { inRepository, Project } from '../../support/project.js';

const SITE = JSON.parse(fs.readFileSync(inRepository('test/stored/assets-unrevised/site.json'), 'utf8'));

async function diffAgainstBaseline(edits) {
  const project = new Project();
  fs.cpSync(inRepository('test/stored/assets-unrevised'), project.directory, { recursive: true });
  for (const [file, content] of Object.entries({ ...SITE, ...edits })) project.write(`site/${file}`, content);
  const { code, all } = await project.run('diff', '--report-format=json');
  return { passed: code === 0, said: all, changes: JSON.parse(project.read('sitediff/report.json')).changes };
}

test('an unchanged site passes, and what the baseline lacks is named', async () => {
  const { passed, changes, said } = await diffAgainstBaseline({});
  expect([passed, changes]).toEqual([true, []]);
  expect(said).toMatch(/\d files that the baseline lacks/);
  expect(said).toContain('no answer now, and none stored from before (/gone.mp4, /gone.png)');
  expect(said).toContain('wrong integrity attribute (/wrong.js)');
});

test('the files that it has are still compared', async () => {
  const { changes } = await diffAgainstBaseline({ 'half.png': 'other', 'signed.js': `${SITE['signed.js']} ` });
  expect(changes.map(({ kind, file }) => `${kind} ${file}`).sort()).toEqual(['asset /signed.js', 'image /half.png']);
});
