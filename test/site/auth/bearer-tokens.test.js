import { randomBytes } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { findBearerTokens, replaceTokens } from '../../../src/noise/find-and-mask-tokens-in-data.js';
import { alignMasks } from '../../../src/site/auth/mask-tokens-in-fetched-data.js';
import { json, png, sitesWithAssets } from '../../support/assets.js';
import { hasBrowser } from '../../support/browser.js';
import { twoSites } from '../../support/project.js';
import { page } from '../../support/site.js';

const SECRET = 'q7Zk29xWm4Tb81LcVn5R';
const MASK = 'sitediff-masked-token';
const encode = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');
const jwt = (claims, signature = SECRET) => `${encode({ alg: 'HS256' })}.${encode(claims)}.${signature}`;
const mask = (text) => replaceTokens(text, findBearerTokens(text));
const data = (value) => json(JSON.stringify(value));

test.for([
  [`{"access_token": "${SECRET}", "url": "/a?x=${SECRET}"}`, `{"access_token": "${MASK}", "url": "/a?x=${MASK}"}`],
  [`{"id_token":"${SECRET}","refreshToken":"1\\/\\/${SECRET}"}`, `{"id_token":"${MASK}","refreshToken":"${MASK}-2"}`],
  [`{"token":"sk_live_${SECRET}"}`, `{"token":"sk_live_${MASK}"}`],
  [`{"authorization":"Bearer ${SECRET}"}`, `{"authorization":"Bearer ${MASK}"}`],
  [`{"a":"{\\"authToken\\":\\"${SECRET}\\"}"}`, `{"a":"{\\"authToken\\":\\"${MASK}\\"}"}`],
  [`access_token=${SECRET}&scope=read`, `access_token=${MASK}&scope=read`],
  [`<r><SessionToken>${SECRET}</SessionToken></r>`, `<r><SessionToken>${MASK}</SessionToken></r>`],
])('masks %s', ([text, masked]) => {
  expect(mask(text)).toBe(masked);
  expect(mask(masked)).toBe(masked);
});

test.for([
  { id: SECRET, sku: SECRET, nextPageToken: SECRET },
  { token: `pk_live_${SECRET}`, accessToken: `pk.${encode({ u: 'shop' })}.${SECRET}` },
  { anonKey: jwt({ role: 'anon' }) },
  { accessToken: 'Zugriffstoken', refreshToken: 'Refresh token', token: 'color.blue-500.hover' },
  { image: `/a.png?token=${SECRET}` },
])('keeps %j', (value) => {
  expect(mask(JSON.stringify(value))).toBe(JSON.stringify(value));
});

test("a JWT's mask keeps its lasting claims", () => {
  const masked = (claims, signature) => mask(JSON.stringify({ a: jwt(claims, signature) }));
  const admin = masked({ role: 'admin', exp: 1, jti: 'a' });
  expect(admin).not.toContain(SECRET);
  expect(masked({ role: 'admin', exp: 2, jti: 'b' }, 'other')).toBe(admin);
  expect(masked({ role: 'guest', exp: 1, jti: 'a' })).not.toBe(admin);
});

test('a file that was stored with its tokens equals its masked version', () => {
  const file = (value) => ({ type: 'application/json', body: Buffer.from(JSON.stringify(value)) });
  const after = file({ k: MASK, id: 'item-0002', accessToken: `${MASK}-2` });
  const { before } = alignMasks({ before: file({ k: SECRET, id: 'item-0001', accessToken: `a${SECRET}` }), after });
  expect(JSON.parse(before.body)).toEqual({ k: MASK, id: 'item-0001', accessToken: `${MASK}-2` });
});

test.for([
  [SECRET, 'unchanged'],
  [`${SECRET}2`, 'changed'],
])('a listed page that is JSON is masked, and still compared: %s', async ([token, result]) => {
  const { project } = await twoSites({ '/s': data({ accessToken: SECRET }) }, { '/s': data({ accessToken: token }) });
  expect((await project.diff()).results['/s']).toBe(result);
  expect(JSON.stringify(project.files('sitediff'))).not.toContain(SECRET);
});

describe.skipIf(!hasBrowser)('a page that uses its tokens', { tags: 'browser' }, () => {
  /** A site that makes new tokens for each request, and serves only those who show one. */
  function memberSite(issued, name) {
    const issue = () => {
      issued.push(`a1${randomBytes(12).toString('hex')}`);
      return issued.at(-1);
    };
    return {
      '/': page(`<p id="who"></p><img id="photo"><script>(async () => {
        const { k, user } = await (await fetch('/session.json')).json();
        const me = await (await fetch('/me.json', { headers: { authorization: 'Bearer ' + k } })).json();
        who.textContent = JSON.parse(atob(user.split('.')[1])).role + ' ' + me.name;
        photo.src = '/photo/' + k + '/a.png';
        fetch('/seen/' + k, { method: 'POST' }).catch(() => {});
      })()</script>`),
      '/session.json': () => data({ k: issue(), user: jwt({ role: 'editor', iat: issued.length }, issue()) }),
      '/me.json': ({ headers }) => {
        const token = headers.authorization?.slice('Bearer '.length);
        return issued.includes(token) ? data({ name, echo: token }) : { status: 401 };
      },
      '*': ({ url }) => (issued.includes(url.split('/')[2]) ? png('00ff00') : { status: 404 }),
    };
  }

  test.for([
    ['passes, and leaves none in a file or a message', 'Ann', false],
    ['does so too when rendered', 'Ann', true],
    ['is drawn with what its tokens gave it', 'Bea', false],
  ])('%s', async ([, name, render]) => {
    const issued = [];
    const config = { compare: 'all', browser: { viewports: ['640x400', '390x400'], render } };
    const { project } = await sitesWithAssets(memberSite(issued, 'Ann'), memberSite(issued, name), config);
    const { changes, passed } = await project.diff({ reportFormat: 'html,json' });
    expect(changes.filter(({ kind }) => kind === 'look').map(({ after }) => after)).toEqual(
      name === 'Ann' ? [] : ['editor Bea'],
    );
    expect(passed).toBe(name === 'Ann');
    expect(project.said).toMatch(/Masked the tokens in .*\/session\.json/);
    expect(project.said).not.toMatch(/Not drawn|refused/);
    const written = JSON.stringify(project.files('sitediff')) + project.said;
    expect(issued.filter((token) => written.includes(token))).toEqual([]);
  });
});
