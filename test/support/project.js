import { spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import * as sitediff from '../../src/index.js';
import { ensureBuild } from './build.js';
import { explainOnFailure } from './explain-failure.js';
import { runInProcess } from './run-in-process.js';
import { startSite } from './site.js';
import { isGranted } from './unit-guard.js';

const COMMANDS = { ...sitediff };

export const inRepository = (file) => fileURLToPath(new URL(`../../${file}`, import.meta.url));

export const COMMAND = [process.execPath, inRepository('bin/sitediff.js')];

/** Linux has a folder in memory, where writing and removing files is far quicker. A container's is too small. */
const IN_MEMORY = '/dev/shm';
const memory = fs.existsSync(IN_MEMORY) && fs.statfsSync(IN_MEMORY);
const hasRoomInMemory = memory && memory.bavail * memory.bsize > 2 ** 30;

/** A test that starts processes stays on the disk, as programs may be forbidden to run from memory. */
const scratchFolder = () => (hasRoomInMemory && !isGranted('process') ? IN_MEMORY : os.tmpdir());

/** A scratch folder in which the built command and the library's source run. */
export class Project {
  root = fs.realpathSync(fs.mkdtempSync(path.join(scratchFolder(), 'sitediff-test-')));
  directory = path.join(this.root, 'sitediff');
  /** The notices and warnings of the last library call. */
  said = '';

  constructor() {
    onTestFinished(() => fs.rmSync(this.root, { recursive: true, force: true, maxRetries: 5 }));
  }

  at = (file) => path.join(this.root, file);
  has = (file) => fs.existsSync(this.at(file));
  read = (file) => fs.readFileSync(this.at(file), 'utf8');
  lines = (file) => this.read(file).split('\n').filter(Boolean);
  remove = (file) => fs.rmSync(this.at(file), { recursive: true });

  /** Every file below a folder, with its content. */
  files(folder) {
    const names = fs.readdirSync(this.at(folder), { recursive: true }).map((name) => path.join(folder, name));
    return Object.fromEntries(
      names.filter((name) => fs.statSync(this.at(name)).isFile()).map((name) => [name, this.read(name)]),
    );
  }

  write(file, content) {
    fs.mkdirSync(path.dirname(this.at(file)), { recursive: true });
    fs.writeFileSync(this.at(file), content);
  }

  configure(config, paths) {
    this.write('sitediff/sitediff.yaml', typeof config === 'string' ? config : JSON.stringify(config));
    if (paths) this.write('sitediff/paths.txt', `${paths.join('\n')}\n`);
    return this;
  }

  start(words, { env, input, command = COMMAND } = {}) {
    ensureBuild();
    const child = spawn(command[0], [...command.slice(1), ...words], {
      cwd: this.root,
      env: { ...process.env, ...env },
    });
    onTestFinished(() => child.kill('SIGKILL'));
    const output = { out: '', err: '' };
    for (const [stream, key] of [
      [child.stdout, 'out'],
      [child.stderr, 'err'],
    ]) {
      stream.setEncoding('utf8').on('data', (chunk) => {
        output[key] += chunk;
      });
    }
    child.stdin.on('error', () => {});
    if (input !== null) child.stdin.end(input);
    const done = new Promise((resolve) =>
      child.on('close', (code) => resolve({ ...output, code, all: output.out + output.err })),
    );
    return { child, output, done };
  }

  /** Runs the built command, or its source if this test may start no process. */
  run = (...words) => (isGranted('process') ? this.start(words).done : runInProcess(words, this.root));

  call(name, options) {
    this.said = '';
    const onEvent = ({ type, message }) => {
      if (type === 'notice' || type === 'warning') this.said += `${message}\n`;
    };
    return COMMANDS[name]({ directory: this.directory, onEvent, ...options });
  }

  /** The report, with each path's result under `results`. */
  async diff(options) {
    const { report, passed } = await this.call('diff', options);
    explainOnFailure(Object.values(report.paths), this.said);
    const results = Object.fromEntries(Object.values(report.paths).map((entry) => [entry.path, entry.result]));
    return { ...report, passed, results };
  }

  async serve() {
    const server = await this.call('serve', { port: 0 });
    onTestFinished(() => server.close());
    return server.url.slice(0, -1);
  }
}

/** Two sites, and a project that compares every path that either has. */
export async function twoSites(beforePages, afterPages, config = {}) {
  const [before, after] = [await startSite(beforePages), await startSite(afterPages)];
  const sides = { before: { url: before.url, ...config.before }, after: { url: after.url, ...config.after } };
  const paths = Object.keys({ ...beforePages, ...afterPages }).filter((key) => key !== '*');
  return { before, after, project: new Project().configure({ ...config, ...sides }, paths) };
}

/** One site to follow over time, not yet crawled. */
export async function oneSite(pages, settings = {}) {
  const site = await startSite(pages);
  return { site, project: new Project().configure({ after: { url: site.url }, settings }) };
}

/** The result of one page that has these two versions. */
export async function resultOf(before, after, config) {
  const { project } = await twoSites({ '/': before }, { '/': after }, config);
  return (await project.diff()).results['/'];
}
