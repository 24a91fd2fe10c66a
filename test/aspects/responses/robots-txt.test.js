import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { diffSiteCheck } from '../../../src/aspects/responses/diff-robots-sitemap-and-404.js';
import {
  createRobotsTest,
  describeRobotsTxt,
} from '../../../src/aspects/responses/normalize-and-match-robots-rules.js';
import { parseRobotsTxt } from '../../../src/crawl/parse-robots-txt.js';
import { edits } from '../../support/assets.js';
import { inRepository, Project, twoSites } from '../../support/project.js';
import { redirect, startSite, text } from '../../support/site.js';

const ALL = 'User-agent: *\n';
const BAN = `${ALL}Disallow: /\n`;
const parse = (file) => parseRobotsTxt(Buffer.from(file));

function diff(...files) {
  const [before, after] = files.map((file) => describeRobotsTxt(parse(file), new URL('http://site.test')).join('\n'));
  return diffSiteCheck('/robots.txt', { before, after }).map((edit) => [edit.context, edit.before, edit.after]);
}

describe('the ban on a page', () => {
  test.each([
    [`${ALL}Crawl-delay: 5\nSitemap: /s.xml\n\nUser-agent: BadBot\nDisallow: /`, '/a', true],
    [`${ALL}Disallow:\nUser-agent: BadBot\nDisallow: /`, '/a', false],
    [`<br />\n<b>Notice</b>: x<br />\n${BAN}`, '/a', true],
    [`<br />${BAN}`, '/a', false],
    [`\ufeff${BAN}`, '/a', true],
    [`\n\ufeff${BAN}`, '/a', false],
    ['useragent *\rDissalow /a # why', '/a', true],
    [`${ALL}Disallow /a /b`, '/a', false],
    [`${ALL}Disallow:\u00a0/`, '/a', false],
    ['Disallow: /', '/a', false],
    ['User-agent: Googlebot/2.1\nDisallow: /', '/a', true],
    ['User-agent: Googlebot-Image\nDisallow: /', '/a', false],
    ['User-agent: * all\nDisallow: /', '/a', true],
    [`${BAN}User-agent: googlebot\nUser-agent: BINGBOT`, '/a', false],
    [`${ALL}Disallow: /b\nUser-agent: x\nDisallow: /c\n${ALL}Disallow: /a`, '/a', true],
    [`${BAN}Allow: /a`, '/ab', false],
    [`${ALL}Allow: /a\nDisallow: /ab`, '/ab', true],
    [`${ALL}Disallow: /a\nAllow: /a`, '/a', false],
    [`${ALL}Disallow: /A`, '/a', false],
    [`${ALL}Disallow: /*.php$`, '/x/a.php', true],
    [`${ALL}Disallow: /*.php$`, '/a.php?x', false],
    [`${ALL}Disallow: /a*a$`, '/a', false],
    [`${ALL}Disallow: /a$b`, '/a$b', true],
    [`${ALL}Disallow: /${'*a'.repeat(60)}b`, `/${'a'.repeat(200)}`, false],
    [`${ALL}Disallow: /café`, '/caf%c3%a9', true],
    [`${ALL}Disallow: /%7Ea`, '/~a', true],
    [`${ALL}Disallow: /a%2Fb`, '/a/b', false],
    ['User-agent: Googlebot\nDisallow: /\nAllow: /a/index.html', '/a/', false],
    [Buffer.from(`${ALL}Disallow: /café`, 'latin1'), '/caf%E9', true],
    [Buffer.from(`\ufeff${BAN}`, 'utf16le'), '/a', false],
  ])('%j for %s is %s', (file, path, isBanned) => {
    expect(createRobotsTest(parse(file))(path)).toBe(isBanned);
  });
});

describe('the rules of a site', () => {
  test.each([
    [BAN, '\ufeffuser agent:*\r\n\r\nDISALOW /'],
    [BAN, `<br />\n<b>Notice</b>: x<br />\n${ALL}<b>Notice</b>: y\nDisallow: /`],
    [`${ALL}Disallow: /é`, `${ALL}Disallow: /%c3%a9`],
    ['User-agent: a\nUser-agent: b\nDisallow: /', 'User-agent: B/1.0\nDisallow: /\nUser-agent: a\nDisallow: /'],
    ['User-agent: a\nDisallow:', 'User-agent: a'],
    ['', '<!DOCTYPE html>\n<style>\ncolor: red\n</style>\nSitemap page'],
  ])('%j mean %j', (before, after) => {
    expect(diff(before, after)).toEqual([]);
  });

  const [BAD_BOT, DELAY] = ['User-agent: BadBot\nDisallow: /\n', `${ALL}Crawl-delay: 10\n`];
  test.each([
    [BAD_BOT + DELAY, DELAY + BAD_BOT, ['robots.txt, User-agent *', null, 'Disallow: /']],
    [BAN, `${BAN}User-agent: Googlebot`, ['robots.txt, User-agent googlebot', null, 'Disallow: ']],
    [DELAY, `${ALL}Crawl-delay: 5`, ['robots.txt, User-agent *', 'Crawl-delay: 10', 'Crawl-delay: 5']],
    ['', `${ALL}Disallow /café`, ['robots.txt, User-agent *', null, 'Disallow: /café']],
    ['', 'Site-map: http://site.test/s.xml', ['robots.txt, Sitemap', null, 'Sitemap: /s.xml']],
  ])('%j are not %j', (before, after, edit) => {
    expect(diff(before, after)).toEqual([edit]);
  });
});

describe('how robots.txt is served', () => {
  const plain = (body) => ({ type: 'text/plain', body });
  const BANNED = ['robots.txt, this page', 'allowed', 'disallowed'];

  async function diffFromNone(files) {
    const config = { compare: 'responses', settings: { retries: 0 } };
    const { project } = await twoSites({ '/': text('a') }, { '/': text('a'), ...files }, config);
    return { found: edits(await project.diff({ paths: ['/'] })), said: project.said };
  }

  test.each([
    [503, [BANNED, ['robots.txt, Status', null, 'Status: 503']]],
    [429, [BANNED, ['robots.txt, Status', null, 'Status: 429']]],
    [403, []],
  ])('the status %i', async (status, expected) => {
    expect((await diffFromNone({ '/robots.txt': { status, body: BAN } })).found).toEqual(expected);
  });

  test.each([
    [5, 2],
    [6, 0],
  ])('after %i redirects', async (count, changes) => {
    const paths = ['/robots.txt', ...Array.from({ length: count }, (_, index) => `/r${index}`)];
    const files = paths.map((path, index) => [path, index < count ? redirect(paths[index + 1]) : plain(BAN)]);
    expect((await diffFromNone(Object.fromEntries(files))).found).toHaveLength(changes);
  });

  test('rules after 500 KiB do not count, and the run says so', async () => {
    const result = await diffFromNone({ '/robots.txt': plain(`${'#'.repeat(500 * 1024)}\n${BAN}`) });
    expect(result).toEqual({ found: [], said: expect.stringContaining('after its first 500 KiB') });
  });
});

describe('against a baseline from a release that read no rule without a colon', () => {
  async function diffWithRules(rules) {
    const project = new Project();
    fs.cpSync(inRepository('test/stored/responses-1'), project.directory, { recursive: true });
    const site = await startSite({ '/': text('a'), '/robots.txt': { type: 'text/plain', body: ALL + rules } });
    project.configure({ after: { url: site.url }, compare: 'responses' });
    const found = edits(await project.diff({ paths: ['/'] })).filter(([where]) => where.startsWith('robots.txt'));
    return { found, said: project.said };
  }

  test('such a rule is no change, and the run says what it could not compare', async () => {
    expect(await diffWithRules('Disallow /')).toEqual({
      found: [],
      said: expect.stringContaining('an earlier release stored these pages'),
    });
  });

  test.each([
    ['Disalow: /\nDisallow: /x', ['robots.txt, User-agent *']],
    ['Disallow: /', ['robots.txt, this page', 'robots.txt, User-agent *']],
  ])('%j changes %j', async (rules, places) => {
    expect((await diffWithRules(rules)).found.map(([where]) => where)).toEqual(places);
  });
});
