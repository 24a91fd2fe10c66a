// @module-tag process
import { expect, test } from 'vitest';
import { COMMAND, Project } from '../support/project.js';

test('a Node that cannot require an ES module is told which one is needed', async () => {
  const command = [COMMAND[0], '--no-experimental-require-module', COMMAND[1]];
  const run = await new Project().start(['diff'], { command }).done;
  expect(run.code).toBe(1);
  expect(run.all).toMatch(/^SiteDiff needs Node 20\.19 .* 22\.12 /);
});
