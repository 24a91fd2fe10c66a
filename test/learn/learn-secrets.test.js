import { expect, test } from 'vitest';
import { hex, randomBytes, randomInt, uuid } from '../support/chance.js';
import { allAre, eachCase, learnFrom } from '../support/learning.js';

const SESSION = 'kQzXwPmRtYbNcVdLfGhJsAeUoIxZ';

test('learned.yaml holds no token, whether it varies or stands beside what does', async () => {
  const cases = {
    hex: [hex, (token) => `<input name="csrf" value="${token}">`],
    uuid: [uuid, (token) => `<a href="/go?session=${token}">Go</a>`],
    base64: [() => randomBytes(30).toString('base64'), (token) => `<script>start("${token}")</script>`],
    digits: [() => `${1e9 + randomInt(1e9)}${1e9 + randomInt(1e9)}`, (token) => `<input name="s" value="${token}">`],
    'before a counter': [() => SESSION, (token) => `<p>Session ${token} hit ${randomInt(900)}</p>`],
    'in a block that comes and goes': [
      () => SESSION,
      (token, fetch) => `<p>Text</p>${fetch % 2 ? `<div class="poll"><input name="t" value="${token}"></div>` : ''}`,
    ],
  };
  const results = await eachCase(cases, async ([make, render]) => {
    const tokens = [];
    const { project, passesWith } = await learnFrom(({ fetch }) => {
      tokens.push(make());
      return render(tokens.at(-1), fetch);
    });
    const file = project.read('sitediff/learned.yaml');
    return { passes: await passesWith(), shown: tokens.filter((token) => file.includes(token.slice(2, 10))) };
  });
  expect(results).toEqual(allAre(cases, { passes: true, shown: [] }));
});
