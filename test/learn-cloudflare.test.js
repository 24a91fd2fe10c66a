import { expect, test } from 'vitest';
import { protectedContact } from './support/cloudflare.js';
import { resultOf } from './support/project.js';
import { page } from './support/site.js';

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
