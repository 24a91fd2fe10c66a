import { describe, expect } from 'vitest';
import { hex, randomBytes, randomInt, uuid } from '../support/chance.js';
import { learnFrom, testEach } from '../support/learning.js';

const SESSION = 'kQzXwPmRtYbNcVdLfGhJsAeUoIxZ';

describe('learned.yaml holds no token, whether it varies or stands beside what does', { tags: 'slow' }, () => {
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
  testEach(cases, async ([make, render]) => {
    const tokens = [];
    const { project, passesWith } = await learnFrom(({ fetch }) => {
      tokens.push(make());
      return render(tokens.at(-1), fetch);
    });
    const file = project.read('sitediff/learned.yaml');
    expect({ passes: await passesWith(), shown: tokens.filter((token) => file.includes(token.slice(2, 10))) }).toEqual({
      passes: true,
      shown: [],
    });
  });
});
