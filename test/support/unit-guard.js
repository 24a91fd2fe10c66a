// Keeps unit tests, which are those with no tag, away from the build, browsers and child processes.
import childProcess from 'node:child_process';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { fileURLToPath } from 'node:url';
import { beforeEach } from 'vitest';

const DIST = fileURLToPath(new URL('../../dist/', import.meta.url));
const TAGS_THAT_GRANT = { process: ['process', 'browser'], browser: ['browser'] };

/** The running test's tags, and what it was refused. Code outside any test has no tags. */
let current = { tags: [], refusals: [] };

export const isGranted = (tag) => TAGS_THAT_GRANT[tag].some((granting) => current.tags.includes(granting));

export function requireTag(tag, deed) {
  if (isGranted(tag)) return;
  const refusal = new Error(`This test ${deed}, so it is no unit test. Give it the option { tags: '${tag}' }.`);
  current.refusals.push(refusal);
  throw refusal;
}

/** For the guard's own tests, which would fail for what they were refused. */
export const takeRefusals = () => current.refusals.splice(0);

function checkBeforeCall(owner, name, check) {
  owner[name] = new Proxy(owner[name], {
    apply(original, self, values) {
      check(...values);
      return Reflect.apply(original, self, values);
    },
  });
}

function checkProgram(program, words = []) {
  const isBrowser = Array.isArray(words) && words.includes('--remote-debugging-pipe');
  requireTag(isBrowser ? 'browser' : 'process', `starts ${program}`);
}

function checkFile(file) {
  const name = file instanceof URL ? fileURLToPath(file) : String(file);
  if (name.startsWith(DIST)) requireTag('process', `reads ${name}`);
}

// Every way to start a process without waiting for it ends in this method.
checkBeforeCall(childProcess.ChildProcess.prototype, 'spawn', ({ file, args }) => checkProgram(file, args));
for (const name of ['spawnSync', 'execSync', 'execFileSync']) checkBeforeCall(childProcess, name, checkProgram);
checkBeforeCall(fs, 'readFileSync', checkFile);
checkBeforeCall(fs.promises, 'readFile', checkFile);
syncBuiltinESMExports();

export function guardUnitTests() {
  beforeEach(({ task, onTestFinished }) => {
    current = { tags: task.tags ?? [], refusals: [] };
    onTestFinished(() => {
      const [refusal] = current.refusals;
      current = { tags: [], refusals: [] };
      // The product may have caught the error, and the test may have passed.
      if (refusal && task.result?.state !== 'fail') throw refusal;
    });
  });
}
