import { expect, test } from 'vitest';
import { buildSiteUrlRules } from '../../src/sanitize/mask-site-urls.js';
import { gsub } from '../../src/sanitize/match-and-substitute-patterns.js';
import { Project } from '../support/project.js';
import { linking, startSite } from '../support/site.js';

const masked = (bases, text) =>
  buildSiteUrlRules(bases).reduce((result, rule) => gsub(result, rule.pattern, rule.substitute), text);

const SITES = ['https://www.example.com', 'https://xn--bcher-kva.example/caf%C3%A9', 'https://xn--e1afmkfd.xn--p1ai'];

test.for([
  'https://example.com',
  'https:\\/\\/example.com',
  'https://www.xn--bcher-kva.example/caf%C3%A9',
  'https://bücher.example/café',
  'https://www.BÜCHER.example/caf%c3%a9',
  'https:\\/\\/b\\u00fccher.example\\/caf\\u00e9',
  'https%3A%2F%2Fb%C3%BCcher.example%2Fcaf%C3%A9',
  'https%253A%252F%252Fb%25C3%25BCcher.example%252Fcaf%25C3%25A9',
  'https://пример.рф',
])('%s is a site', (url) => {
  for (const rest of ['/a', '. Next', '。', '\\u0022']) expect(masked(SITES, url + rest)).toBe(`[site]${rest}`);
});

test.for([
  'https://shop.example.com/',
  'https://www.www.example.com/',
  'https://wwwexample.com/',
  'https://example.com.au/',
  'https://example.com:8443/',
  'https://example.com.рф/',
  'https://example.com.%D1%80%D1%84/',
  'https://bucher.example/café',
  'https://bücher.example/cafés',
  'https://пример.рфы/',
  'https://пример.рф\\u044b/',
])('%s is none', (url) => {
  expect(masked(SITES, url)).toBe(url);
});

test('Japanese may follow a URL with no space', () => {
  expect(masked(SITES, 'https://example.comです')).toBe('[site]です');
});

test("sides that are each other's twins keep their own schemes and paths", () => {
  const twins = ['http://example.com/old', 'https://www.example.com'];
  expect(masked(twins, 'http://example.com/old/a https://www.example.com/a')).toBe('[site]/a [site]/a');
  expect(masked(twins, 'http://www.example.com/a')).toBe('http://[site]/a');
  expect(masked(twins, 'https://www.example.com/old/a')).toBe('[site]/old/a');
});

test('a diff takes a link to the twin for one to the site', async () => {
  const [before, after] = [await startSite({}), await startSite({})];
  const side = (host, { port }) => ({
    url: `http://${host}:${port}`,
    curl_opts: { resolve: `${host}:${port}:127.0.0.1` },
  });
  before.pages['/'] = linking(`http://www.bücher.test:${before.port}/a`);
  after.pages['/'] = linking(`http://new.test:${after.port}/a`);
  const config = { before: side('xn--bcher-kva.test', before), after: side('new.test', after), ignore_site_urls: true };
  expect((await new Project().configure(config, ['/']).diff()).results).toEqual({ '/': 'unchanged' });
});
