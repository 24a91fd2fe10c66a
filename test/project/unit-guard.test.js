import { execFileSync, spawn } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { inRepository, Project } from '../support/project.js';
import { takeRefusals } from '../support/unit-guard.js';

describe('a unit test cannot', () => {
  test.for([
    ['start a process', () => spawn(process.execPath, ['--version'])],
    ['wait for a process', () => execFileSync(process.execPath, ['--version'])],
    ['start the built command', () => new Project().start(['version'])],
    ['read the build', () => fs.readFileSync(inRepository('dist/index.js'))],
  ])('%s', ([, deed]) => {
    expect(deed).toThrow("{ tags: 'process' }");
    expect(takeRefusals()).toHaveLength(1);
  });

  test('start a browser', () => {
    expect(() => spawn('chromium', ['--remote-debugging-pipe'])).toThrow("{ tags: 'browser' }");
    expect(takeRefusals()).toHaveLength(1);
  });

  test.fails('hide a process by catching the error', () => {
    expect(() => spawn(process.execPath, ['--version'])).toThrow();
  });
});

test('no test can import the build', async () => {
  await expect(import(inRepository('dist/index.js'))).rejects.toThrow(/Import it from src|Cannot find module/);
});
