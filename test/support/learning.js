import { test } from 'vitest';
import { byChance, randomInt, resetChance } from './chance.js';
import { Project } from './project.js';
import { numbered, page, startSite } from './site.js';

/** A site's clock, on which a page's fetches lie as far apart as `learn` spaces them outside the tests. */
export const timeOfFetch = (fetch) => new Date(Date.UTC(2026, 0, 5, 9, 30) + fetch * 367 + randomInt(50));

/**
 * Serves six pages on each side, or on one site, and learns from them. `render` gets the page's number, its side, the
 * count of its fetches, the site's time, and whatever `passesWith` has put in force.
 */
export async function learnFrom(render, { isOneSite = false, config, ...options } = {}) {
  let state = {};
  const pagesOf = (isAfter) =>
    numbered(6, (n) => {
      let fetch = 0;
      return byChance(() => {
        const own = { ...state.both, ...(isAfter && state.after) };
        const now = timeOfFetch(fetch);
        return page(`<h1>Item ${n}</h1>${render({ n, isAfter, now, fetch: fetch++, ...own })}`);
      });
    });
  const [beforePages, afterPages] = [pagesOf(false), pagesOf(true)];
  const after = await startSite(afterPages);
  const before = isOneSite ? after : await startSite(beforePages);
  const sides = { before: { url: before.url }, after: { url: after.url } };
  const project = new Project().configure({ ...config, ...sides }, Object.keys(afterPages));
  if (isOneSite) await project.call('store');
  const result = await project.call('learn', options);
  const passesWith = async (later = {}) => {
    state = later;
    return (await project.diff({ cached: isOneSite ? 'before' : 'none' })).passed;
  };
  return { ...result, project, passesWith };
}

/** Makes a test of each case in a table, named by its key. The noise of one does not depend on the others. */
export function testEach(table, check) {
  test.for(Object.keys(table))('%s', (name) => {
    resetChance();
    return check(table[name]);
  });
}
