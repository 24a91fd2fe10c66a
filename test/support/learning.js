import { byChance, resetChance } from './chance.js';
import { Project } from './project.js';
import { numbered, page, startSite } from './site.js';

/**
 * Serves six pages on each side, or on one site, and learns from them. `render` gets the page's number, its side, the
 * count of its fetches, and whatever `passesWith` has put in force.
 */
export async function learnFrom(render, { isOneSite = false, config, ...options } = {}) {
  let state = {};
  const pagesOf = (isAfter) =>
    numbered(6, (n) => {
      let fetch = 0;
      return byChance(() => {
        const own = { ...state.both, ...(isAfter && state.after) };
        return page(`<h1>Item ${n}</h1>${render({ n, isAfter, fetch: fetch++, ...own })}`);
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

/** Runs a table's cases side by side, as `learn` mostly waits. Gives each name with what `run` made of its case. */
export async function eachCase(table, run) {
  resetChance();
  return Object.fromEntries(
    await Promise.all(Object.entries(table).map(async ([name, one]) => [name, await run(one)])),
  );
}

export const allAre = (table, value) => Object.fromEntries(Object.keys(table).map((name) => [name, value]));
