import { describe, expect, test } from 'vitest';
import { Project, resultOf, twoSites } from '../support/project.js';
import { page, startSite, text } from '../support/site.js';

describe('a mistake stops the run before its first request', () => {
  const bomb = [
    'a: &a [x,x,x,x,x,x,x,x,x,x]',
    ...[...'bcdefghi'].map((name, n) => `${name}: &${name} [${Array(10).fill(`*${'abcdefgh'[n]}`)}]`),
  ].join('\n');

  test.for([
    [
      'sanitization:\n- pattern: a\n- {title: Build id, pattern: "("}',
      /sitediff\.yaml: sanitization\[1\] "Build id": pattern: \/\(\/ is not a valid pattern/,
    ],
    [
      'before:\n  dom_transform: [{name: Ads, type: remove, selector: "p["}]',
      /before\.dom_transform\[0\] "Ads": selector: "p\[" is not a valid selector/,
    ],
    ['selector: "div >"', /ends in a combinator/],
    ['sanitisation: []', /unknown key "sanitisation"; did you mean "sanitization"\?/],
    ['settings: {concurency: 2}', /settings: unknown key "concurency"; did you mean "concurrency"/],
    ['settings: {depth: -1}', /settings\.depth: must be a whole number, 0 or more/],
    ['settings: {preset: drupl}', /did you mean "drupal"/],
    ['settings: {curl_opts: {timeout: soon}}', /settings\.curl_opts: timeout: must be a number/],
    ['settings: {curl_opts: {cainfo: nowhere.pem}}', /cainfo: nowhere\.pem: no such file/],
    [
      `settings: {curl_opts: {cookie: "\${NO_SUCH_VARIABLE}"}}`,
      /cookie: the environment variable NO_SUCH_VARIABLE is not set/,
    ],
    [
      'dom_transform:\n- type: remove\n  selector: #id',
      /needs the key "selector" \(one that starts with # needs quotes\)/,
    ],
    ['dom_transform: [{type: unwrp, selector: p}]', /did you mean "unwrap"/],
    ['regions: [{name: title, selector: h1}]\noutput: [titel]', /has no region "titel"; did you mean "title"/],
    ['selector: [{value: p, path: a}, {value: b, path: ^/}]', /selector\[0\] and .*selector\[1\] both match \/a/],
    ['includes: [gone.yaml]', /includes: .*gone\.yaml: no such file/],
    ['includes: [sitediff.yaml]', /form a cycle/],
    ['report:\n\ttitle: a', /sitediff\.yaml:3:\d+: not valid YAML/],
    ['version: 2', /newer SiteDiff/],
    [bomb, /aliases expand to more than the limit/],
  ])('%s', async ([yaml, message]) => {
    const site = await startSite({});
    const project = new Project().configure(`after_url: ${site.url}\n${yaml}\n`, ['/a']);
    await expect(project.diff()).rejects.toThrow(message);
    expect(site.requests).toEqual([]);
  });

  test.for([
    'after_url: http://u:s3cret@host\n  bad: [',
    'after_url: http://u:s3/cret@host',
    'after_url: u:s3cret@host',
    'settings: {curl_opts: {userpwd: *s3cret}}',
  ])('and %j is not quoted', async (yaml) => {
    const error = await new Project()
      .configure(yaml, ['/'])
      .diff()
      .catch((thrown) => thrown);
    expect(error.name).toBe('SiteDiffError');
    expect(error.message).not.toContain('cret');
  });
});

test('a file as the Ruby SiteDiff and its manual write it', async () => {
  const { project, before, after } = await twoSites(
    { '/a': page('<p>ID-1 a  b v1.10</p><i>1</i>') },
    { '/a': page('<p>id-2 a b V</p><i>2</i>') },
  );
  project.configure(`---
before_url: ${before.url}/
after_url: ${after.url}
includes:
remove_spacing: yes
export: 'true'
settings:
  depth: '2'
  exclude: !ruby/regexp /\\.pdf$/
  curl_opts: !ruby/hash:Thor::CoreExt::HashWithIndifferentAccess
    :timeout: '30'
    http_version: 2
dom_transform:
- type: remove
- selector: i
sanitization:
- pattern: !ruby/regexp /id-\\d/i
  substitute:
after:
  sanitization:
  - {pattern: V, substitute: v1.10}
`);
  expect((await project.diff()).results).toEqual({ '/a': 'unchanged' });
  expect(project.said).toContain('"http_version" is not supported');
  expect(project.has('sitediff/report.tgz')).toBe(true);
});

test('includes: the order of rules, and who wins', async () => {
  const step = (from, to) => ({ sanitization: [{ pattern: `>${from}<`, substitute: `>${to}<` }] });
  const { project } = await twoSites(
    { '/a': page('<p>1</p><i>x</i>') },
    { '/a': page('<p>5</p><i>y</i>') },
    {
      before: step(1, 2),
      ...step(2, 3),
      selector: 'p',
      report: { title: 'Outer title', details: 'Outer details' },
      includes: ['more/one.yaml'],
    },
  );
  project.write(
    'sitediff/more/one.yaml',
    JSON.stringify({ ...step(3, 4), selector: 'i', report: { title: 'Inner title' }, includes: 'two.yaml' }),
  );
  project.write('sitediff/more/two.yaml', JSON.stringify(step(4, 5)));
  expect((await project.diff()).results).toEqual({ '/a': 'unchanged' });
  expect(project.read('sitediff/report.html')).toMatch(/<h1>Inner title[\s\S]*Outer details/);
});

test.for([
  [{ ignore_whitespace: true }],
  [{ settings: { ignore_whitespace: true } }],
  [{ after: { ignore_whitespace: true } }],
])('%j is honoured', async ([config]) => {
  expect(await resultOf(text('a b'), text('a  b'), config)).toBe('unchanged');
});

test("a rule for one side applies although the sides' bytes are equal", async () => {
  expect(
    await resultOf(text('a'), text('a'), { after: { sanitization: [{ pattern: '>a<', substitute: '>b<' }] } }),
  ).toBe('changed');
});

describe('files as people save them', () => {
  const utf16 = (content) => Buffer.from(content, 'utf16le');
  const SAVED = {
    'a mark': (content) => `\ufeff${content}`,
    CRLF: (content) => content.replaceAll('\n', '\r\n'),
    CR: (content) => content.replaceAll('\n', '\r'),
    'UTF-16': (content) => utf16(`\ufeff${content}`),
    'UTF-16, big end first': (content) => utf16(`\ufeff${content}`).swap16(),
    'UTF-16 with no mark': utf16,
    'Windows-1252': (content) => Buffer.from(content, 'latin1'),
  };

  test.for(Object.keys(SAVED))('%s', async (name) => {
    const { project, before, after } = await twoSites(
      { '/caf%C3%A9': text('Größe 1') },
      { '/caf%C3%A9': text('Größe 2') },
    );
    const yaml = `before_url: ${before.url}\nafter_url: ${after.url}\nsanitization:\n- pattern: Größe \\d\n  path: café\n`;
    project.write('sitediff/sitediff.yaml', SAVED[name](yaml));
    project.write('sitediff/paths.txt', SAVED[name]('/café\n'));
    expect((await project.diff()).results).toEqual({ '/café': 'unchanged' });
    expect(/paths\.txt:1: not UTF-8/.test(project.said)).toBe(name === 'Windows-1252');
  });

  test('comments, blank lines, repeats, whole URLs, quotes, spaces', async () => {
    const pages = { '/a': text('a'), '/b?x=1': text('b'), '/c%20d': text('c'), '/e': text('e') };
    const { project, after } = await twoSites(pages, pages);
    project.write('sitediff/paths.txt', ` a \n\n# note\n${after.url}/b?x=1#top\n/c d\n/c%20d\n"/e"  # quoted\n/a\n`);
    expect((await project.diff()).results).toEqual({
      '/a': 'unchanged',
      '/b?x=1': 'unchanged',
      '/c d': 'unchanged',
      '/e': 'unchanged',
    });
  });

  test.for([
    ['# nothing\n\n', 'lists no paths'],
    ['/a\nhttps://elsewhere.example/b\n', 'paths.txt:2: https://elsewhere.example/b is on neither site'],
    ['PK\x03\x04\0\0', 'not a text file'],
  ])('%j is refused', async ([content, message]) => {
    const { project } = await twoSites({}, {});
    project.write('sitediff/paths.txt', content);
    await expect(project.diff()).rejects.toThrow(message);
  });
});

describe('--clean-config', () => {
  const cleaned = async (clean, html) => {
    const { project } = await twoSites({ '/': page(html) }, { '/': page(html) });
    const { after } = await project.call('explain', { path: '/', cleanConfig: JSON.stringify(clean) });
    return /<body>(.*)<\/body>/.exec(after.compared.replace(/\n */g, ''))?.[1];
  };
  const html = '<p id="a1">Ad 7</p><p>b</p>';

  test.for([
    [{ selector: '#a1' }, '<p id="a1"/><p>b</p>'],
    [{ selector: '#a1', empty: true, replacement: 'x' }, '<p id="a1"><!--x--></p><p>b</p>'],
    [{ selector: 'p', contains: 'Ad', remove: true, empty: true }, '<p>b</p>'],
    [
      { selector: 'p', containsRegex: 'ad \\d', containsRegexFlags: 'i', remove: true, replacement: 'x' },
      '<!--x--><p>b</p>',
    ],
    [{ selector: 'p', containsRegex: 'ad \\d' }, html],
  ])('elements: %j', async ([entry, expected]) => {
    expect(await cleaned({ elements: [entry] }, html)).toBe(expected);
  });

  test.for([
    [{ attribute: 'id' }, '<p>Ad 7</p><p>b</p>'],
    [{ attribute: 'id', empty: true, remove: true }, '<p id="">Ad 7</p><p>b</p>'],
    [
      { attribute: 'id', selector: 'p', containsRegex: '\\d', empty: true, replacement: 'x' },
      '<p id="x">Ad 7</p><p>b</p>',
    ],
    [{ attribute: 'id', selector: 'div' }, html],
    [{ attribute: 'id', contains: 'Ad' }, html],
  ])('attributes: %j', async ([entry, expected]) => {
    expect(await cleaned({ attributes: [entry] }, html)).toBe(expected);
  });

  test('comes from a file or standard input, and bad JSON is placed', { tags: 'process' }, async () => {
    const { project } = await twoSites({ '/': text('a') }, { '/': text('b') });
    const json = '{"elements": [{"selector": "p"}]}';
    project.write('clean.json', json);
    expect((await project.run('diff', '--clean-config', 'clean.json')).code).toBe(0);
    expect((await project.start(['diff', '--clean-config=stdin'], { input: json }).done).code).toBe(0);
    await expect(project.diff({ cleanConfig: '{\n "elements": [1,]}' })).rejects.toThrow(
      'not valid JSON at line 2, column 17',
    );
    await expect(project.diff({ cleanConfig: '{"elements": [{}]}' })).rejects.toThrow('elements[0]: selector');
  });
});
