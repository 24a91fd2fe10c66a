import { expect, test } from 'vitest';
import { maskTokensInText } from '../../src/noise/mask-tokens-in-messages.js';
import { twoSites } from '../support/project.js';
import { linking, redirect, text } from '../support/site.js';

const SECRET = 'q7Zk29xWm4Tb81LcVn5R';

test.for([
  [`Blocked /a?token=${SECRET}, /b?x=1&_wpnonce=12ab34cd56.`, 'Blocked /a?token=…, /b?x=1&_wpnonce=….'],
  [`(/a?api_key=${SECRET}&page=2)`, '(/a?api_key=…&page=2)'],
  [`/a#access_token=${SECRET}`, '/a#access_token=…'],
  [`/a;jsessionid=${SECRET}?b=1`, '/a;jsessionid=…?b=1'],
  [`/a?X-Amz-Signature=${SECRET}; try again`, '/a?X-Amz-Signature=…; try again'],
  [`/login?next=%2Fa%3Ftoken%3D${SECRET}%26b%3D1`, '/login?next=%2Fa%3Ftoken%3D…%26b%3D1'],
  [`/login?next=/a?token=${SECRET}`, '/login?next=/a?token=…'],
  [`/user/reset/7/${SECRET}/login`, '/user/reset/7/…/login'],
  [`/me/eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiI0MiJ9.${SECRET} (401)`, '/me/… (401)'],
  [`Error: Bearer ${SECRET} has run out`, 'Error: Bearer … has run out'],
])('masks %s', ([message, masked]) => {
  expect(maskTokensInText(message)).toBe(masked);
  expect(maskTokensInText(masked)).toBe(masked);
});

test.for([
  `/app.js?v=${SECRET}&id=${SECRET}`,
  `/list?pageToken=${SECRET}&key=title&s=tokens`,
  '/api/token/refresh and /login/how-to-log-in-in-2024',
  'Never matched: \\?token=[^&]+ and &nonce=\\w+',
])('keeps %s', (message) => {
  expect(maskTokensInText(message)).toBe(message);
});

test('a token in a redirect reaches no output and no file', async () => {
  const pages = { '/': linking('/a'), '/a': text('a') };
  const { project } = await twoSites(pages, { ...pages, '/a': redirect(`/gone?token=${SECRET}`) });
  const crawled = await project.run('crawl');
  const { all } = await project.run('diff', '--report-format', 'html,json,junit,markdown');
  expect(all).toContain('/gone?token=…');
  expect(crawled.all + all + JSON.stringify(project.files('sitediff'))).not.toContain(SECRET);
});
