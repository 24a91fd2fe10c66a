import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { textOf } from '../../src/html/dom-helpers.js';
import { parse } from '../../src/html/parse.js';
import { outerHtml } from '../../src/html/serialize.js';
import { delta, structureDiff, textDiff } from '../../src/index.js';
import { toHtml, tree, words } from '../support/pages.js';
import { page } from '../support/site.js';

describe('textDiff', () => {
  test.for([
    ['owl', 'fox', '<del>owl</del><ins>fox</ins>'],
    ['<b>red</b> fox', '<i>grey</i> fox', '<i><del>red</del><ins>grey</ins></i> fox'],
    ['red ', 'red fox', 'red <ins>fox</ins>'],
    ['red fox', 'red', 'red<del> fox</del>'],
    ['one quick fox', 'fox', '<del>one quick </del>fox'],
    ['red fox', 'a red little fox', '<ins>a </ins>red<ins> little</ins> fox'],
    ['the fox', 'the two owls', 'the <del>fox</del><ins>two owls</ins>'],
    ['a red fox ran', 'a grey owl ran', 'a <del>red fox</del><ins>grey owl</ins> ran'],
    ['red  \n fox', 'red fox', 'red fox'],
    ['<b>red </b> <b> fox</b>', 'red<i> fox</i>', 'red<i> fox</i>'],
    ['<b>fo</b>x', 'fox', 'fox'],
    [' fox', 'fox ', '<del> </del>fox<ins> </ins>'],
    ['red fox', 'red, fox.', 'red<ins>,</ins> fox<ins>.</ins>'],
    ['fox.', 'fox ', 'fox<del>.</del><ins> </ins>'],
    [
      '<p>1 &lt; 2 &amp; x</p>',
      '<p>1 &lt; 2 &amp; &lt;i&gt;</p>',
      '<p>1 &lt; 2 &amp; <del>x</del><ins>&lt;i&gt;</ins></p>',
    ],
    ['<p>&lt;script&gt;</p>', '<p></p>', '<p><del>&lt;script&gt;</del></p>'],
    ['<p>gone</p>', '', '<del>gone</del>'],
    ['<ul><li>gone</li></ul>', '<ul></ul>', '<ul></ul><del>gone</del>'],
    ['<p>a end</p><p>b</p>', '<p>a</p><p>b</p>', '<p>a<del> end</del></p><p>b</p>'],
    ['<ul><li>a</li></ul>', '<ul>\n<li>a</li>\n<li>b</li>\n</ul>', '<ul>\n<li>a</li>\n<li><ins>b</ins></li>\n</ul>'],
    ['私は東京に行く', '私は大阪に行く', '私は<del>東京</del><ins>大阪</ins>に行く'],
    ['ฉันชอบแมว', 'ฉันชอบหมา', 'ฉันชอบ<del>แมว</del><ins>หมา</ins>'],
    [
      '<script>a<b</script><style>a{}</style>x',
      '<script>a<c</script><style>b{}</style>x',
      '<script>a<c</script><style>b{}</style>x',
    ],
  ])('%j to %j', ([before, after, expected]) => {
    expect(textDiff(before, after)).toBe(expected);
  });

  test('takes custom marks, and markup from either side', () => {
    const marks = { renderInsertion: (html) => `[+${html}]`, render_deletion: (html) => `[-${html}]` };
    expect(textDiff('<p>a&lt;</p>', '<div>b</div>', marks)).toBe('<div>[-a&lt;][+b]</div>');
    expect(textDiff('<p>red fox</p>', '<div>grey fox</div>', { markupFrom: 'before' })).toBe(
      '<p><del>red</del><ins>grey</ins> fox</p>',
    );
  });

  test('keeps a whole page whole', () => {
    expect(textDiff(page('a'), page('b'))).toBe(
      '<!DOCTYPE html>\n<html lang="en"><head><title>T</title></head><body><del>a</del><ins>b</ins></body></html>',
    );
  });

  test('names a wrong argument', () => {
    expect(() => textDiff('a', null)).toThrow('document 2 must be a string');
    expect(() => textDiff('a', 'b', { marks: 1 })).toThrow('unknown option "marks"');
  });

  const without = (tag, html) => textOf(parse(html.replace(new RegExp(`<${tag}>.*?</${tag}>`, 'gs'), ''), 'fragment'));
  const plain = (html) => textOf(parse(html, 'fragment'));
  const side = fc.constantFrom('before', 'after');

  test('without its insertions reads as before, and without its deletions as after', { tags: 'slow' }, () => {
    // The edge of a block reads as a space, so where there are blocks, spaces are not compared.
    const solid = (text) => text.replace(/[ \n]/g, '');
    fc.assert(
      fc.property(tree, tree, side, (a, b, markupFrom) => {
        const [before, after] = [toHtml(a), toHtml(b)];
        const result = textDiff(before, after, { markupFrom });
        expect([solid(without('ins', result)), solid(without('del', result))]).toEqual([
          solid(plain(before)),
          solid(plain(after)),
        ]);
        expect(outerHtml(parse(result, 'fragment'))).toBe(result.replaceAll('&nbsp;', '\u00a0'));
      }),
    );
    const inline = fc
      .array(words)
      .map((list) => toHtml(list.map((text) => ({ name: 'b', attributes: {}, children: [{ text }] }))));
    fc.assert(
      fc.property(inline, inline, side, (before, after, markupFrom) => {
        const result = textDiff(before, after, { markupFrom });
        expect([without('ins', result), without('del', result)]).toEqual([plain(before), plain(after)]);
      }),
    );
  });

  test('gets through a wholly rewritten page of 1 MB', { tags: 'slow' }, () => {
    const prose = (seed) =>
      Array.from(
        { length: 12_000 },
        (_, n) => `<p>${Array.from({ length: 14 }, (_, k) => `w${(n * seed + k * k * seed) % 3001}`).join(' ')}</p>`,
      ).join('');
    const [before, after] = [prose(7), prose(13)];
    expect(without('del', textDiff(before, after))).toBe(plain(after));
    expect(structureDiff(before, after).length).toBeGreaterThan(10_000);
  });
});

describe('structureDiff', () => {
  const found = (...all) => structureDiff(...all).map(Object.values);

  test.for([
    ['<h1>a</h1>', '<h1>b</h1>', ['text-changed', '/h1/text()', 'a', 'b']],
    ['<h1>a</h1>', '<h1 id="x">a</h1>', ['attribute-added', '/h1/@id', null, 'x']],
    ['<h1 id="x">a</h1>', '<h1>a</h1>', ['attribute-removed', '/h1/@id', 'x', null]],
    ['<a rel="x"></a>', '<a rel="y"></a>', ['attribute-changed', '/a/@rel', 'x', 'y']],
    ['<p>a</p><cite>b</cite>', '<p>a</p>', ['node-removed', '/cite', '<cite>b</cite>', null]],
    ['<p class="f">end</p>', '<div class="f">end</div>', ['element-name-changed', '/div', 'p', 'div']],
    [page('<p>b</p><p>c</p>'), page('<p>a</p><p>b</p><p>c</p>'), ['node-added', '/html/body/p[1]', null, '<p>a</p>']],
    [
      '<?xml version="1.0"?><Feed><Link>a</Link></Feed>',
      '<Feed><Link><![CDATA[b]]></Link></Feed>',
      ['text-changed', '/Feed/Link/text()', 'a', 'b'],
    ],
  ])('%s to %s', ([before, after, expected]) => {
    expect(found(before, after)).toEqual([expected]);
  });

  test.for([
    [{}, ['attribute-changed /ul/@id', 'node-added /ul/li[1]']],
    [
      { verbose: true, force_children: true, align_children: true },
      ['attribute-changed /ul/@id', 'node-added /ul/li[1]'],
    ],
    [{ verbose: false }, ['attribute-changed /ul/@id']],
    [{ forceChildren: false }, ['attribute-changed /ul/@id']],
    [{ alignChildren: false }, ['attribute-changed /ul/@id', 'text-changed /ul/li[1]/text()', 'node-added /ul/li[2]']],
  ])('%j shapes the list', ([options, expected]) => {
    const list = structureDiff('<ul id="x"><li>b</li></ul>', '<ul id="y"><li>a</li><li>b</li></ul>', options);
    expect(list.map(({ kind, xpath }) => `${kind} ${xpath}`)).toEqual(expected);
  });

  test('an option that shapes the list does not empty it', () => {
    const options = { verbose: false, forceChildren: false, alignChildren: false };
    expect(found('<p><b>a</b></p>', '<p><b>b</b></p>', options)).toEqual([['text-changed', '/p/b/text()', 'a', 'b']]);
    expect(found('<p>a</p>', '<p><b>a</b></p>', options)).toEqual([['text-removed', '/p/text()', 'a', null]]);
  });

  test.for([
    [{ collapseWhitespace: false }, '<p> a  b </p>', '<p>a b</p>', 'text-changed'],
    [{ ignore_attr_order: false }, '<p id="a" lang="b"></p>', '<p lang="b" id="a"></p>', 'attribute-order-changed'],
    [{ ignoreComments: false }, '<p>a<!--1-->b</p>', '<p>a<!--2-->b</p>', 'comment-changed'],
    [{ xml: true }, '<a B="1"/>', '<a b="1"/>', 'attribute-removed'],
  ])('%j sees what the defaults ignore', ([options, before, after, kind]) => {
    expect(found(before, after)).toEqual([]);
    expect(found(before, after, options)[0][0]).toBe(kind);
  });

  test.for([
    [
      { ignoreAttrs: ['a[rel="nofollow"]', 'a[target]'] },
      '<a target="x" id="1">a</a>',
      '<a target="y" rel="nofollow" id="1">a</a>',
    ],
    [{ ignoreAttrsByName: [/^data-/, 'lang'] }, '<p data-a="1" id="1"></p>', '<p lang="x" id="1"></p>'],
    [{ ignoreAttrContent: ['tmp'] }, '<p class="tmp-1" id="1"></p>', '<p class="tmp-2" id="1"></p>'],
    [{ ignoreNodes: ['i'] }, '<p id="1">a <i>x</i></p>', '<p id="1">a</p>'],
    [{ ignoreTextNodes: true }, '<p id="1">a</p>', '<p id="1"></p>'],
    [{ ignoreChildren: true }, '<p id="1"><b>a</b></p>', '<p id="1">b</p>'],
  ])('%j ignores that and no more', ([options, before, after]) => {
    expect(found(before, after)).not.toEqual([]);
    expect(found(before, after, options)).toEqual([]);
    expect(found(before, after.replace('id="1"', 'id="2"'), options)).toHaveLength(1);
  });

  test('names a bad selector', () => {
    expect(() => structureDiff('a', 'b', { ignoreNodes: ['p['] })).toThrow('"p[" is not a valid selector');
  });
});

describe('delta', () => {
  const found = (...bodies) => delta(bodies.map((body) => page(body))).map(Object.values);

  test('is empty for the same nodes in any order', () => {
    expect(found('<p>a</p><p>b</p>', '<p>b</p><p>a</p>')).toEqual([]);
  });

  test('lists a node that only some documents have, for each of them', () => {
    expect(found('<div><p>a</p><p>x</p></div>', '<div><p>a</p></div>', '<div><p>x</p><p>a</p></div>')).toEqual([
      [0, 'x', '/html/body/div/p[2]'],
      [2, 'x', '/html/body/div/p[1]'],
    ]);
  });

  test('tells nodes apart by name, attributes and number', () => {
    expect(
      found('<p id="a">x</p><b>y</b><hr>', '<p id="b">x</p><i>y</i><hr><hr>').map(([, , xpath]) => xpath.slice(11)),
    ).toEqual(['p', 'b', 'p', 'i', 'hr[2]']);
  });

  test('sees text that stands beside elements', () => {
    expect(found('<p>one <b>x</b></p>', '<p>two <b>x</b></p>').map(([, content]) => content)).toEqual(['one ', 'two ']);
  });

  test('needs two documents', () => {
    expect(() => delta(['<p>a</p>'])).toThrow('two or more');
  });
});
