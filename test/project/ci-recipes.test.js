// @module-tag process
// Runs the commands of docs/ci.md, with folders in place of the runners and their artifacts.
import fs from 'node:fs';
import path from 'node:path';
import { load } from 'js-yaml';
import { expect, test } from 'vitest';
import { inRepository, Project } from '../support/project.js';
import { linking, startSite, text } from '../support/site.js';

const manual = fs.readFileSync(inRepository('docs/ci.md'), 'utf8');
const [github, gitlab, sharded] = Array.from(manual.matchAll(/```yaml\n(.*?)```/gs), ([, yaml]) => load(yaml));
const SECRETS = { STAGING_PASSWORD: 'open sesame' };

/** Gives a function that makes a checkout of a project whose staging site has one page changed and one added. */
async function repository() {
  const pages = { '/': linking('/a', '/b', '/c'), '/a': text('a'), '/b': text('b'), '/c': text('c') };
  const before = await startSite(pages);
  const after = await startSite({ ...pages, '/b': linking('/new'), '/new': text('Quite another page') });
  const staging = { url: after.url, curl_opts: { userpwd: `ci:\${STAGING_PASSWORD}` } };
  return () => new Project().configure({ before: before.url, after: staging });
}

async function shell(runner, script, env) {
  if (script !== 'npm ci') return runner.start(['-ec', script], { command: ['sh'], env }).done;
  fs.mkdirSync(runner.at('node_modules/.bin'), { recursive: true });
  fs.symlinkSync(inRepository('bin/sitediff.js'), runner.at('node_modules/.bin/sitediff'));
  return { code: 0, all: '' };
}

function upload(runner, artifacts, { name, path: source }) {
  const isFile = fs.statSync(runner.at(source)).isFile();
  fs.cpSync(runner.at(source), artifacts.at(isFile ? `${name}/${path.basename(source)}` : name), { recursive: true });
}

function download(runner, artifacts, { name, pattern, path: target }) {
  const names = name ? [name] : fs.readdirSync(artifacts.root).filter((one) => one.startsWith(pattern.slice(0, -1)));
  for (const one of names)
    fs.cpSync(artifacts.at(one), runner.at(name ? target : `${target}/${one}`), { recursive: true });
}

/** Runs each job on a runner of its own, and gives the last. */
async function runWorkflow(workflow) {
  const [checkOut, artifacts] = [await repository(), new Project()];
  const codes = [];
  let last;
  for (const job of Object.values(workflow.jobs)) {
    for (const shard of job.strategy?.matrix.shard ?? [0]) {
      const values = { 'matrix.shard': shard, 'secrets.STAGING_PASSWORD': SECRETS.STAGING_PASSWORD };
      const filled = (value) =>
        JSON.parse(JSON.stringify(value).replace(/\$\{\{ ([\w.]+) \}\}/g, (_, key) => values[key]));
      const runner = checkOut();
      let [code, said] = [0, ''];
      for (const step of filled(job.steps)) {
        if (code !== 0 && !step.if?.includes('!cancelled()')) continue;
        if (step.uses?.includes('upload-artifact')) upload(runner, artifacts, step.with);
        if (step.uses?.includes('download-artifact')) download(runner, artifacts, step.with);
        if (!step.run) continue;
        const env = { ...filled(workflow.env ?? {}), ...step.env, GITHUB_STEP_SUMMARY: runner.at('summary.md') };
        const result = await shell(runner, step.run, env);
        [code, said] = [code || result.code, said + result.all];
      }
      codes.push(code);
      last = { runner, said };
    }
  }
  return { ...last, codes, artifacts };
}

test('the GitHub job fails on a difference, and leaves a summary and the report', async () => {
  const { codes, runner, artifacts } = await runWorkflow(github);
  expect(codes).toEqual([2]);
  expect(runner.read('summary.md')).toContain('/new');
  expect(artifacts.has('sitediff-report/report.tgz')).toBe(true);
});

test('the GitLab job fails on a difference, and leaves the files that it names', async () => {
  const runner = (await repository())();
  const { script, artifacts } = gitlab.sitediff;
  const codes = [];
  for (const line of script) codes.push((await shell(runner, line, SECRETS)).code);
  expect(codes).toEqual([0, 2]);
  expect([...artifacts.paths, artifacts.reports.junit].filter((file) => !runner.has(file))).toEqual([]);
});

test('the shards need no committed list of paths, and only their merge fails', async () => {
  const { codes, said, artifacts } = await runWorkflow(sharded);
  expect(codes).toEqual([0, 0, 0, 0, 0, 2]);
  expect(said).toMatch(/5 pages compared: .*1 changed, 1 added/);
  expect(artifacts.has('sitediff-report/report.tgz')).toBe(true);
});
