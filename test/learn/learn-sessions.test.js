import { expect, test } from 'vitest';
import { hex } from '../support/chance.js';
import { LOGIN, startMemberSite } from '../support/members.js';
import { Project } from '../support/project.js';
import { numbered, page } from '../support/site.js';

/** `render` gets the page's number and an object that lasts as long as the session. */
async function memberProject(count, render) {
  const sessions = new Map();
  const inside = numbered(count, (n) => (id) => {
    if (!sessions.has(id)) sessions.set(id, { token: hex(), trail: [] });
    return page(render(n, sessions.get(id)));
  });
  const site = await startMemberSite({ inside });
  const project = new Project().configure({ after: { url: site.url }, login: LOGIN }, Object.keys(inside));
  return { site, project };
}

const tokenField = (token) => `<input type="hidden" name="sectok" value="${token}">`;

test('a token that lasts for a session is learned', { tags: 'slow' }, async () => {
  let price = 12;
  const { site, project } = await memberProject(3, (_, { token }) => `${tokenField(token)}<p>Price ${price}</p>`);
  await project.call('store');
  const { rules, unstable } = await project.call('learn');
  expect([rules.length, unstable, site.posts.length]).toEqual([1, [], 1 + 6]);
  expect((await project.diff()).passed).toBe(true);
  price = 13;
  expect((await project.diff()).passed).toBe(false);
});

test('a site that refuses a second login is read in the first session, with a warning', async () => {
  const { site, project } = await memberProject(3, (n) => `<p>Page ${n}</p>`);
  site.allowedLogins = 1;
  const { pagesSampled, unstable } = await project.call('learn');
  expect([pagesSampled, unstable, site.posts.length]).toEqual([3, [], 2]);
  expect(project.said).toMatch(/^Going on in one session, so its tokens may not be learned\..*HTTP 429[^\n]*\n$/);
});

test('a trail of visited pages is named, and gets no rules', { tags: 'slow' }, async () => {
  const names = 'ash beech cedar elm fir larch oak pine yew lime maple birch alder hazel rowan holly willow'.split(' ');
  const crumb = (name) =>
    `<span class="sep">•</span> <bdi><a href="/wiki?id=${name}" title="${name}">${name}</a></bdi>`;
  const { project } = await memberProject(16, (n, session) => {
    session.trail = [...names.slice(0, 5), ...session.trail, names[n]].slice(-5);
    const trail = `<div class="trace"><span>Trace:</span> ${session.trail.map(crumb).join(' ')}</div>`;
    return `${trail}${tokenField(session.token)}<p>About ${names[n]}</p>`;
  });
  await project.call('store');
  const { code, all } = await project.run('learn');
  expect([code, all]).toEqual([0, expect.stringContaining('Learned 1 rule ')]);
  expect(all).toContain('Not learned: div.trace varies');
  expect(all).not.toMatch(/--same|Still unstable/);

  const [rule] = /\{ type: remove.*\}/.exec(all);
  project.configure(project.read('sitediff/sitediff.yaml').replace(/\}$/, `, dom_transform: [${rule}]}`));
  expect((await project.diff()).passed).toBe(true);
});
