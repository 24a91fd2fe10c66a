import { expect, test } from 'vitest';
import { protectedContact } from '../support/cloudflare.js';
import { learnFrom } from '../support/learning.js';
import { resultOf } from '../support/project.js';
import { page } from '../support/site.js';

const [SALES, HELP] = ['sales@example.org', 'hjälp@example.org'];

test.for([
  ['another key', protectedContact(SALES, HELP, 200), 'unchanged'],
  ["the origin's own page", `<p><a href="mailto:${SALES}">Write</a> to ${HELP}.</p>`, 'unchanged'],
  ['another link', protectedContact(HELP, HELP, 7), 'changed'],
  ['another address in the text', protectedContact(SALES, SALES, 7), 'changed'],
  ['a code that is cut short', protectedContact(SALES, HELP, 7).replace(/.(?=">Write)/, ''), 'changed'],
])('decode_cloudflare_emails: %s', async ([, after, result]) => {
  const config = { dom_transform: [{ type: 'decode_cloudflare_emails' }] };
  expect(await resultOf(page(protectedContact(SALES, HELP, 7)), page(after), config)).toBe(result);
});

test.for([
  ['on both sides', ({ fetch, isAfter, address = HELP }) => protectedContact(SALES, address, fetch + 99 * isAfter)],
  [
    'on a cached page',
    ({ n, isAfter, address = HELP }) => (n === 5 ? protectedContact(address, HELP, 1 + isAfter) : ''),
  ],
])('learn decodes addresses %s, and a changed one counts', async ([, render]) => {
  const { rules, passesWith } = await learnFrom(render, { pages: 2 });
  expect(rules).toMatchObject([{ type: 'decode_cloudflare_emails', description: expect.stringContaining(HELP) }]);
  expect([await passesWith(), await passesWith({ after: { address: SALES } })]).toEqual([true, false]);
});
