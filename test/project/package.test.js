// @module-tag process
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { COMMANDS, GLOBAL_OPTIONS, longName } from '../../src/cli/command-definitions.js';
import * as library from '../../src/index.js';
import { hasBrowser } from '../support/browser.js';
import { inRepository, Project } from '../support/project.js';
import { freePort, text } from '../support/site.js';

test('the library exports what it has promised', () => {
  const commands = ['accept', 'crawl', 'diff', 'explain', 'init', 'learn', 'merge', 'rule', 'serve', 'store'];
  expect(Object.keys(library).sort()).toEqual(
    [...commands, 'SiteDiffError', 'delta', 'sanitize', 'structureDiff', 'textDiff'].sort(),
  );
});

test('the manual names every command and option', () => {
  const manual = fs.readFileSync(inRepository('docs/commands.md'), 'utf8').replaceAll('_', '-');
  const options = [...GLOBAL_OPTIONS, ...COMMANDS.flatMap((command) => command.options)].map(longName);
  const names = [...COMMANDS.map(({ name }) => `sitediff ${name}`), ...options];
  expect(names.filter((name) => !manual.includes(name) && !manual.includes(name.replace('--', '--no-')))).toEqual([]);
});

test('the packed package runs with its templates and presets', () => {
  const project = new Project();
  const run = (program, words, cwd = project.root) =>
    execFileSync(program, words, { cwd, encoding: 'utf8', stdio: 'pipe' });
  // From a copy, because packing builds, and the other tests are using this build.
  for (const name of ['bin', 'dist', 'presets', 'templates'])
    fs.cpSync(inRepository(name), project.at(`source/${name}`), { recursive: true });
  const manifest = JSON.parse(fs.readFileSync(inRepository('package.json'), 'utf8'));
  project.write('source/package.json', JSON.stringify({ ...manifest, scripts: {} }));
  run('tar', ['xzf', run('npm', ['pack', '--silent', './source']).trim()]);
  for (const name of Object.keys(manifest.dependencies)) {
    fs.mkdirSync(project.at(`package/node_modules/${name}/..`), { recursive: true });
    fs.symlinkSync(inRepository(`node_modules/${name}`), project.at(`package/node_modules/${name}`));
  }
  project.write('a/index.html', text('same<!-- 1 -->'));
  project.write('b/index.html', text('same'));
  expect(
    run(process.execPath, ['package/bin/sitediff.js', 'diff', '--before=a', '--after=b', '--preset=tidy', '--export']),
  ).toContain('1 unchanged');
  expect(project.read('sitediff/report.html')).toContain('No changes on 1 page');
  expect(project.has('package/dist/sitediff.schema.json')).toBe(true);
});

/** Gives what the demo prints and the report that it serves. */
async function demo(env) {
  const port = await freePort();
  const { child, output, done } = new Project().start(['--no-browse', `--port=${port}`], {
    command: [process.execPath, inRepository('scripts/demo.js')],
    env,
  });
  onTestFinished(() => child.kill() && done);
  await vi.waitFor(() => expect(output.out).toContain('The report is at'), 200_000);
  return { out: output.out, report: await (await fetch(`http://127.0.0.1:${port}/`)).text() };
}

const PICTURE = /[\da-f]{32}\.png/;

test('the demo shows each sort of change without a browser', async () => {
  const { out, report } = await demo({ CHROME_PATH: 'no-browser' });
  for (const line of [
    '8 pages compared: 6 changed, 1 added, 1 removed',
    'button: background #2f4a3c → #9c4216',
    'An image is missing: /map.svg',
    'x-frame-options: deny is gone',
    '/story/ → /about/',
  ])
    expect(out).toContain(line);
  expect(out).not.toContain('token');
  expect(report).toContain('Towpath Bakery');
  expect(report).not.toMatch(PICTURE);
});

test.skipIf(!hasBrowser)('with a browser the demo has pictures', { tags: 'browser' }, async () => {
  expect((await demo()).report).toMatch(PICTURE);
});
