import fs from 'node:fs';
import { expect, test } from 'vitest';
import { readChecksummedJson, writeChecksummedJson } from '../../src/base/checksummed-json-file.js';
import { contentHash } from '../../src/base/hash.js';
import { Project } from '../support/project.js';

test.for([0, 1, 1000, 1001, 3000])('a sealed list of %i items has the checksum of its whole JSON', (length) => {
  const file = new Project().at('sealed.json');
  const data = { none: undefined, pages: Array.from({ length }, (_, n) => [`/é😀${n}`, { n }]), inner: { list: [] } };
  writeChecksummedJson(file, 1, data, true);
  const text = fs.readFileSync(file, 'utf8');
  expect(JSON.parse(text)).toEqual({ version: 1, checksum: contentHash(JSON.stringify(data)), data });
  expect(readChecksummedJson(file, 1, '')).toEqual(data);
  fs.writeFileSync(file, text.replace('"list":[]', '"list":[1]'));
  expect(() => readChecksummedJson(file, 1, '')).toThrow('damaged');
});
