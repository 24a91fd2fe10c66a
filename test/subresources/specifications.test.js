// The parts of HTML and Subresource Integrity that decide which file a browser loads.
import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { ImportMap } from '../../src/subresources/import-map.js';
import { parseSrcsetUrls } from '../../src/subresources/parse-srcset.js';
import { fitsIntegrity } from '../../src/subresources/verify-integrity-hash.js';

test.each([
  ['a.png 0.5x,\n  b.png,\n  c.png 2x', ['a.png', 'b.png', 'c.png']],
  ['a', ['a']],
  [' ,, a.png,,, b.png ,', ['a.png', 'b.png']],
  ['w_1,h_2/a.png 1x,w_3,h_4/a.png 2x', ['w_1,h_2/a.png', 'w_3,h_4/a.png']],
  ['a.png,b.png', ['a.png,b.png']],
  ['data:image/gif;base64,R0lG 1x, b.png\t2x', ['data:image/gif;base64,R0lG', 'b.png']],
  ['a.png (x, y), b(1).png', ['a.png', 'b(1).png']],
  ['a\u00a0b.png 2x', ['a\u00a0b.png']],
])('the srcset %j', (srcset, urls) => expect(parseSrcsetUrls(srcset)).toEqual(urls));

const MAPS = [
  '{"imports":{"broken":"/no.js"},"scopes":[]}',
  '{not json',
  JSON.stringify({
    imports: { a: './a.js', 'p/': '/p/', 'p/deep/': '/deep/', '/old.js': '/new.js', blocked: null, 'bad/': '/bad' },
    scopes: { '/s/': { a: '/s-a.js', b: '/s-b.js' }, '/s/t/': { a: '/t-a.js' }, '/exact.js': { a: '/exact-a.js' } },
  }),
  JSON.stringify({ imports: { a: '/second.js', c: '/c.js', bare: 'c.js' } }),
];

test.each([
  ['a', '/m.js', '/page/a.js'],
  ['c', '/m.js', '/c.js'],
  ['p/x.js', '/m.js', '/p/x.js'],
  ['p/deep/x.js', '/m.js', '/deep/x.js'],
  ['../old.js', '/js/m.js', '/new.js'],
  ['./x.js', '/js/m.js', '/js/x.js'],
  ['a', '/s/m.js', '/s-a.js'],
  ['a', '/s/t/m.js', '/t-a.js'],
  ['b', '/s/t/m.js', '/s-b.js'],
  ['a', '/exact.js', '/exact-a.js'],
  ...['b', 'p/../x.js', 'blocked', 'bad/x.js', 'bare', 'broken'].map((specifier) => [specifier, '/m.js', undefined]),
])('importing %s from %s gives %s', (specifier, referrer, path) => {
  const map = new ImportMap(MAPS, new URL('https://example.com/page/'));
  expect(map.resolve(specifier, new URL(referrer, 'https://example.com'))).toBe(path && `https://example.com${path}`);
});

const hash = (algorithm, text, encoding = 'base64') =>
  `${algorithm}-${createHash(algorithm).update(text).digest(encoding)}`;

test.each([
  ['the right hash', hash('sha256', 'a'), true],
  ['a wrong hash', hash('sha256', 'b'), false],
  ['one right hash of two', `${hash('sha384', 'b')}\n ${hash('sha384', 'a')}`, true],
  ['a right hash beside a stronger wrong one', `${hash('sha256', 'a')} ${hash('sha512', 'b')}`, false],
  ['a wrong hash beside a stronger right one', `${hash('sha384', 'a')} ${hash('sha256', 'b')}`, true],
  ['only an unknown algorithm', hash('md5', 'b'), true],
  ['a wrong hash beside an unknown algorithm', `${hash('sha1', 'a')} ${hash('sha256', 'b')}`, false],
  ['base64url with an option', `${hash('sha512', 'a', 'base64url')}?x`, true],
  ['nothing', ' ', true],
])('integrity with %s', (_, metadata, fits) => expect(fitsIntegrity(Buffer.from('a'), metadata)).toBe(fits));
