// An aspect is one folder and one line of the table. Code elsewhere must work for any aspect.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { ASPECT_NAMES, SOURCE_NAMES } from '../../src/aspects/table.js';
import { inRepository } from '../support/project.js';

const names = [...ASPECT_NAMES, ...SOURCE_NAMES].join('|');
const quotedName = `['"\`](?:${names})['"\`]`;

const WAYS_TO_BRANCH = {
  "imports an aspect's own file": new RegExp(`aspects/(?:${names})/`),
  'compares with its name': new RegExp(`[=!]== ${quotedName}|${quotedName} [=!]==|case ${quotedName}`),
  'looks its name up': new RegExp(`\\.(?:includes|has|indexOf)\\(${quotedName}|\\[${quotedName}\\]`),
  'matches its name': new RegExp(`[(|](?:\\?:)?(?:${names})\\||\\|(?:${names})\\)\\$`),
  'reads its record or its entry': new RegExp(`(?:gathered\\??|ASPECTS)\\.(?:${names})\\b`),
};

const waysIn = (code) => Object.keys(WAYS_TO_BRANCH).filter((way) => WAYS_TO_BRANCH[way].test(code));

/** A source reads its own record, a migration reads frozen formats, and `look` in a Ruby pattern is a lookahead. */
const EXEMPT = /^(?:aspects\/|replay\/render-source\.ts|review\/migrate-old-results\.ts|sanitize\/ruby-pattern\/)/;

test('no file outside aspects/ branches on an aspect', () => {
  const files = fs
    .readdirSync(inRepository('src'), { recursive: true })
    .map((file) => file.replaceAll(path.sep, '/'))
    .filter((file) => file.endsWith('.ts') && !EXEMPT.test(file));
  const found = files.flatMap((file) =>
    waysIn(fs.readFileSync(inRepository(`src/${file}`), 'utf8')).map((way) => `${file} ${way}`),
  );
  expect(files.length).toBeGreaterThan(100);
  expect(found).toEqual([]);
});

test.each([
  "import { x } from '../aspects/look/groups.js';",
  "if (comparison.mode === 'look') return;",
  "comparison.also?.includes('responses')",
  '/^(?:response|look|script-error)$/.test(kind)',
  'page.gathered?.assets',
])('the check notices %s', (code) => {
  expect(waysIn(code)).toHaveLength(1);
});
