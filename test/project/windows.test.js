// What Windows does otherwise, imitated.
import fs from 'node:fs';
import path from 'node:path';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { replaceFile } from '../../src/base/files.js';
import { buildCommandLine } from '../../src/report/summary-phrases.js';
import { Project } from '../support/project.js';
import { text } from '../support/site.js';

afterEach(() => vi.restoreAllMocks());

function refuse(code = 'EPERM') {
  throw Object.assign(new Error(code), { code });
}

function folders(files) {
  const project = new Project();
  for (const file of ['old/index.html', 'new/index.html', ...files]) project.write(file, text('Same'));
  return project.configure({ before: project.at('old'), after: project.at('new') });
}

test('a rename that is refused for a moment is tried again', () => {
  const project = new Project();
  vi.spyOn(fs, 'renameSync')
    .mockImplementationOnce(() => refuse())
    .mockImplementationOnce(() => refuse('EBUSY'));
  replaceFile(project.at('file'), 'new');
  expect(project.read('file')).toBe('new');
});

test('a rename that stays refused leaves the old file, and says why', { tags: 'slow' }, () => {
  const project = new Project();
  project.write('file', 'old');
  vi.spyOn(fs, 'renameSync').mockImplementation(() => refuse());
  expect(() => replaceFile(project.at('file'), 'new')).toThrow('cannot be written: permission denied');
  expect(project.files('.')).toEqual({ file: 'old' });
});

test.each([
  ['win32', 'C:\\sites\\shop', 'C:/sites/shop'],
  ['win32', "C:\\Jo's sites\\", `"C:/Jo's sites/"`],
  ['win32', "$jo's", "'$jo''s'"],
  ['linux', "Jo's sites", "'Jo'\\''s sites'"],
])('on %s a printed command gives the folder %s as %s', (platform, directory, word) => {
  const real = process.platform;
  onTestFinished(() => Object.defineProperty(process, 'platform', { value: real }));
  Object.defineProperty(process, 'platform', { value: platform });
  expect(buildCommandLine('diff', directory)).toBe(`sitediff diff -C ${word}`);
});

test('a file that gives EPERM is unreadable, not removed', async () => {
  const project = folders(['old/a.html', 'new/a.html']);
  const { statSync } = fs;
  vi.spyOn(fs, 'statSync').mockImplementation((file, options) =>
    file === project.at('new/a.html') ? refuse() : statSync(file, options),
  );
  expect((await project.diff()).results['/a.html']).toBe('error');
});

test('a rename that changes only case is seen where the file system ignores case', async () => {
  const project = folders(['old/About.html', 'new/about.html', 'old/Team/index.html', 'new/team/index.html']);
  const onDisk = new Map(
    Object.keys(project.files('.')).map((file) => [project.at(file).toLowerCase(), project.at(file)]),
  );
  for (const name of ['statSync', 'readFileSync']) {
    const real = fs[name];
    vi.spyOn(fs, name).mockImplementation((file, options) =>
      real(onDisk.get(String(file).toLowerCase()) ?? file, options),
    );
  }
  expect(fs.statSync(path.join(project.root, 'new/About.html')).isFile()).toBe(true);
  const { results } = await project.diff();
  expect(results).toMatchObject({
    '/About.html': 'removed',
    '/about.html': 'added',
    '/Team/': 'removed',
    '/team/': 'added',
  });
});
