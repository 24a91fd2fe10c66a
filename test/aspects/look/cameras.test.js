import { expect, test } from 'vitest';
import { Cameras } from '../../../src/aspects/look/compare-screenshots.js';

// No page can make a real browser give a half-drawn picture.
const tabThatGives = (...pictures) => ({
  size: async () => [800, 600],
  run: async () => [],
  picture: async () => Buffer.from(pictures.length > 1 ? pictures.shift() : pictures[0]),
});

test.for([
  [['half drawn', 'page'], true],
  [['other page'], false],
])('a picture differs only if it does so again: %j', async ([pictures, isSame]) => {
  const cameras = new Cameras({ before: tabThatGives('page'), after: tabThatGives(...pictures) });
  expect(await cameras.seeTheSame()).toBe(isSame);
});
