import http from 'node:http';
import { expect, test } from 'vitest';
import { Project, twoSites } from '../support/project.js';
import { page, text } from '../support/site.js';

const get = (url, path, headers) =>
  new Promise((resolve) => {
    http.get(url, { path, headers }, async (reply) =>
      resolve({
        status: reply.statusCode,
        headers: reply.headers,
        body: Buffer.concat(await reply.toArray()).toString(),
      }),
    );
  });

test('gives the report and the pages that were compared', async () => {
  const { project, before, after } = await twoSites(
    {
      '/é?x=1': text('a'),
      '*': { type: 'text/html; charset=latin1', body: Buffer.from(page('é', '<base href="/b/">'), 'latin1') },
    },
    { '*': text('new') },
  );
  await project.diff();
  const url = await project.serve();
  expect((await get(url, '/')).headers.location).toBe('/files/report.html');
  const stored = await get(url, '/cache/before/%C3%A9?x=1');
  expect(stored.body).toMatch(new RegExp(`^<!DOCTYPE html><base href="${before.url}/b/">[^]*<body>é`));
  expect(stored.headers['content-security-policy']).toBe('sandbox allow-scripts');
  after.pages['*'] = text('newer');
  await project.diff();
  expect((await get(url, '/cache/after/%C3%A9?x=1')).body).toContain('newer');
  expect((await get(url, '/sidebyside/%C3%A9?x=1')).body.match(/<iframe/g)).toHaveLength(2);
});

test('gives nothing else, and to no other host name', async () => {
  const project = new Project();
  for (const file of ['a/index.html', 'b/index.html', 'a/style.css', 'a/secret.txt', 'outside.css'])
    project.write(file, text(file));
  project.configure({ before_url: project.at('a'), after_url: project.at('b') });
  await project.diff();
  const url = await project.serve();
  expect((await get(url, '/cache/before/style.css')).status).toBe(200);
  const hidden = [
    '/files/sitediff.yaml',
    '/files/diffs/../sitediff.yaml',
    '/files/snapshot/before.json',
    '/files/report-data/results.json',
    '/cache/before/secret.txt',
    '/cache/before/../outside.css',
    '/cache/before/%2e%2e%2foutside.css',
    '/cache/before/%00%',
  ];
  for (const path of hidden) expect([path, (await get(url, path)).status]).toEqual([path, 404]);
  expect((await get(url, '/files/report.html', { host: 'other.example' })).status).toBe(403);
  expect((await get(url, '/files/report.html', { host: 'localhost:1' })).status).toBe(200);
});

test('says what to do when its port is taken', async () => {
  const { project, before } = await twoSites({ '/a': text('a') }, {});
  await project.diff();
  expect(await project.run('serve', '--no-browse', `--port=${before.port}`)).toMatchObject({
    code: 1,
    err: expect.stringContaining(`--port ${before.port + 1}`),
  });
});

test('the accept command that it suggests names the project', async () => {
  const { project } = await twoSites({ '/': text('a'), '/gone': text('b') }, { '/': text('a') });
  const [{ id }] = (await project.diff()).changes;
  const { body } = await get(await project.serve(), `/api/rules/${id}`);
  expect(JSON.parse(body).summary.at(-1)).toContain(`sitediff accept ${id} -C ${project.directory}`);
});
