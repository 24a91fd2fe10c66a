// @module-tag process
import { expect, test } from 'vitest';
import { inRepository, Project } from '../support/project.js';

test('the benchmark runs', { timeout: 300_000 }, async () => {
  const command = [process.execPath, inRepository('bench/run.js')];
  const { code, out } = await new Project().start(['--pages=20', '--runs=1'], { command }).done;
  expect([code, out]).toEqual([0, expect.stringMatching(/20 pages +[\d.]+ s.* × the time of "2 pages"/)]);
});
