import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { inRepository } from '../support/project.js';

const architecture = fs.readFileSync(inRepository('docs/architecture.md'), 'utf8');
const folders = Array.from(architecture.matchAll(/^\| `src\/(\w+)`/gm), ([, name]) => name);
const files = fs
  .readdirSync(inRepository('src'), { recursive: true })
  .map((file) => file.replaceAll(path.sep, '/'))
  .filter((file) => /\/.*\.ts$/.test(file));
const folderOf = (file) => file.split('/')[0];

function importsOf(file) {
  const code = fs.readFileSync(inRepository(`src/${file}`), 'utf8').replace(/^(?:import|export) type [^;]*;/gm, '');
  const named = code.matchAll(/\b(?:from |import |import\()'(\.[^']+)'/g);
  return Array.from(named, ([, target]) => path.posix.join(path.posix.dirname(file), target));
}

test('the architecture lists every folder', () => {
  expect(folders.toSorted()).toEqual([...new Set(files.map(folderOf))].sort());
});

test('a folder imports code only from those listed below it', () => {
  const rank = (file) => folders.indexOf(folderOf(file));
  const upward = files.flatMap((file) =>
    importsOf(file)
      .filter((target) => rank(target) < rank(file))
      .map((target) => `${file} imports ${target}`),
  );
  expect(upward).toEqual([]);
});
