import fs from 'node:fs';
import { load } from 'js-yaml';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { configJsonSchema, configSchema, PRESETS } from '../../src/config/schema.js';
import { ensureBuild } from '../support/build.js';
import { inRepository, Project } from '../support/project.js';

const schema = JSON.parse(JSON.stringify(configJsonSchema()));
const editor = z.fromJSONSchema(schema);
const verdicts = (yaml) => [configSchema, editor].map((judge) => judge.safeParse(load(yaml)).success);

test('the shipped schema is up to date', { tags: 'process' }, () => {
  ensureBuild();
  expect(JSON.parse(fs.readFileSync(inRepository('dist/sitediff.schema.json'), 'utf8'))).toEqual(configJsonSchema());
});

test('the schema has every key', () => {
  const keysIn = ({ shape, in: from, out, innerType, element }) =>
    shape
      ? Object.entries(shape).flatMap(([key, { def }]) => [key, ...keysIn(def).map((inner) => `${key}.${inner}`)])
      : [from, out, innerType, element].flatMap((inner) => (inner ? keysIn(inner.def) : []));
  const offeredBy = ({ properties = {}, anyOf = [] }) => [
    ...Object.entries(properties).flatMap(([key, value]) => [
      key,
      ...offeredBy(value).map((inner) => `${key}.${inner}`),
    ]),
    ...anyOf.flatMap(offeredBy),
  ];
  const keys = keysIn(configSchema.def);
  expect(keys).toContain('before.sanitization.pattern');
  expect(offeredBy(schema)).toEqual(expect.arrayContaining([...keys, 'login.fields', 'settings.curl_opts.proxy']));
});

test.each([
  'before: old\nafter: {url: new, login: false}',
  'compare: text, assets',
  'compare: [text, "assets,responses"]',
  'settings: {preset: drupal, depth: "3", interval: 0.5, ignore_whitespace: "Yes", include: ^/a, sitemap: true}',
  'settings:\n  :depth: 3\n  exclude:\n  curl_opts: {timeout: 5, unheard_of: 1}',
  'settings: {response_headers: [x-a, -vary], follow_queries: "page, q"}',
  'settings: {response_headers: {add: x-a}}',
  'login: {path: /login, fields: {pin: 1234, empty: null}}',
  'selector: [main, {value: article, path: ^/blog}]\nremove_spacing: true',
  'sanitization: {pattern: 2024, selector: [a, b]}',
  'dom_transform: [{type: remove}, {selector: .ad}]',
  'browser: {viewports: 1280x800, hide: .clock}',
])('the command and an editor both take %j', (yaml) => expect(verdicts(yaml)).toEqual([true, true]));

test.each([
  'setings: {}',
  'before: {uri: old}',
  'compare: text, asets',
  'settings: {depth: deep}',
  'settings: {concurrency: 0}',
  'settings: {preset: unheard-of}',
  'export: perhaps',
  'sanitization: [{substitute: x}]',
  'dom_transform: [{type: delete, selector: a}]',
])('the command and an editor both refuse %j', (yaml) => expect(verdicts(yaml)).toEqual([false, false]));

test.each(PRESETS)('an editor takes the preset %s', (name) => {
  expect(verdicts(fs.readFileSync(inRepository(`presets/${name}.yaml`), 'utf8'))).toEqual([true, true]);
});

test("init names the project's own copy of the schema, or else that of the running command", {
  tags: 'process',
}, async () => {
  const project = new Project();
  const named = async () => {
    await project.run('init', 'old', 'new');
    return /^# yaml-language-server: \$schema=(.+)\n/.exec(project.read('sitediff/sitediff.yaml'))[1];
  };
  expect(JSON.parse(fs.readFileSync(new URL(await named()), 'utf8'))).toEqual(schema);
  project.write('node_modules/sitediff/dist/sitediff.schema.json', '{}');
  expect(await named()).toBe('../node_modules/sitediff/dist/sitediff.schema.json');
});
