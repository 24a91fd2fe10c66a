import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { sanitize } from '../../src/index.js';
import { gsub } from '../../src/sanitize/match-and-substitute-patterns.js';
import { toHtml, tree } from '../support/pages.js';
import { inRepository } from '../support/project.js';

const cases = (name) => JSON.parse(fs.readFileSync(inRepository(`test/cases/${name}.json`), 'utf8'));

const lines = (form) =>
  form
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => !/^(?:<\/?(?:html|head|body)>)?$/.test(line));

const flat = (html, rules) => lines(sanitize(html, rules)).join('');

describe("the Ruby SiteDiff's results", () => {
  test.for(cases('normal-form'))('$name', ({ html, rules, path, expected }) => {
    expect(lines(sanitize(html, rules, { path }))).toEqual(lines(expected));
  });

  test.for([
    ...cases('ruby-regex'),
    { pattern: '\\bcaf\\b', substitute: 'X', input: 'caf café écaf', expected: 'X café écaf' },
    { pattern: '[[:alpha:]]+', substitute: 'X', input: 'né 1', expected: 'X 1' },
    { pattern: 'ba{2}?', substitute: 'X', input: 'b baa', expected: 'X X' },
    { pattern: '\\u{e9}', substitute: 'e', input: 'é', expected: 'e' },
    { pattern: 'x*', substitute: '-', input: 'a😀', expected: '-a-😀-' },
  ])('/$pattern/ to $substitute', ({ pattern, substitute, input, expected }) => {
    expect(gsub(input, { source: pattern, flags: '' }, substitute)).toBe(expected);
  });
});

describe('parsing', () => {
  test.for([
    ['a stray </p> makes no element', '<p>a<div>b</div></p>', '<p>a</p><div>b</div>'],
    ['any element may close itself', '<div/><p>a</p>', '<div/><p>a</p>'],
    ['a link ends the link before it', '<a href=1>a<a href=2>b</a>', '<a href="1">a</a><a href="2">b</a>'],
    [
      'an end tag stays within its cell',
      '<b><table><tr><td>a</b>c</table></b>',
      '<b><table><tr><td>ac</td></tr></table></b>',
    ],
    ['bare text gets a paragraph', 'just text', '<p>just text</p>'],
    ['the first of two attributes wins', '<p a="1" a="2">x</p>', '<p a="1">x</p>'],
    ['any attribute name is kept', '<p __proto__="1">x</p>', '<p __proto__="1">x</p>'],
    ['a > in a value ends no tag', '<p title="a>b">x</p>', '<p title="a&gt;b">x</p>'],
    [
      'a script holds no tags',
      '<p>a</p><script>"<p></div>"</SCRIPT >',
      '<p>a</p><script>"&lt;p&gt;&lt;/div&gt;"</script>',
    ],
    ['a comment may end in --!>', '<p><!--a--!>b</p>', '<p><!--a-->b</p>'],
    ['a < that starts no tag is text', '<p>1 < 2 <3</p>', '<p>1 &lt; 2 &lt;3</p>'],
    ['a tag that never ends is text', '<p>a <b title="x', '<p>a &lt;b title="x</p>'],
    ['content after the end goes to the body', '<body><p>a</p></body></html><p>b</p>', '<p>a</p><p>b</p>'],
    ['a second body adds its attributes', '<body><p>a</p><body class="x">', '<body class="x"><p>a</p>'],
    ['a no-break space is text', '<p><b>a</b>&nbsp;<b>c</b></p>', '<p><b>a</b>\u00a0<b>c</b></p>'],
  ])('%s', ([, html, expected]) => {
    expect(flat(html)).toBe(expected);
  });

  test('white space in pre stays', () => {
    expect(sanitize('<pre><code><b>a</b> <i>b</i>\n\n</code></pre>')).toContain('<b>a</b> <i>b</i>\n\n</code>');
  });

  test('a tag prints the same whether or not a rule has looked at its attributes', () => {
    const looksAtAll = { dom_transform: [{ type: 'remove', selector: '[no-such-attribute]' }] };
    fc.assert(fc.property(tree, (nodes) => sanitize(toHtml(nodes)) === sanitize(toHtml(nodes), looksAtAll)));
  });

  test('no input makes it throw', () => {
    const piece = fc.constantFrom(
      '<',
      '>',
      '</',
      '<!--',
      '-->',
      '<a ',
      '"',
      "'",
      '=',
      '/',
      '<script>',
      '<title>',
      '</p>',
      '<body>',
      '<![CDATA[',
      '<?',
      '&',
      'x',
      '\n',
    );
    fc.assert(fc.property(fc.array(piece), (pieces) => sanitize(pieces.join('')).endsWith('\n')));
  });
});

describe('rules', () => {
  const html = '<div id="a" class="z y"><!-- note --><p data-x="tmp-1"> two  words </p><p data-x="keep">b</p></div>';
  const wrapped = (inner) => `<div id="a" class="z y">${inner}</div>`;
  const [note, first, second] = ['<!-- note -->', '<p data-x="tmp-1"> two  words </p>', '<p data-x="keep">b</p>'];

  test.for([
    [{ type: 'remove', selector: 'p', contains: 'two' }, wrapped(note + second)],
    [{ type: 'remove', selector: 'p:first' }, wrapped(note + second)],
    [{ type: 'remove', selector: 'p:eq(2)' }, wrapped(note + first)],
    [{ type: 'empty', selector: 'div' }, '<div id="a" class="z y"/>'],
    [{ type: 'empty', selector: 'div', html: '<i>x</i>' }, wrapped('<i>x</i>')],
    [{ type: 'replace', selector: 'p', matches: '\\Ab\\z', html: '<hr>' }, wrapped(`${note}${first}<hr/>`)],
    [
      { type: 'remove_attribute', attribute: 'data-x', matches: 'tmp-\\d' },
      wrapped(`${note}<p> two  words </p>${second}`),
    ],
    [
      { type: 'set_attribute', selector: 'div', attribute: 'id', value: 'b' },
      `<div id="b" class="z y">${note}${first}${second}</div>`,
    ],
    [{ type: 'sort_attributes' }, `<div class="z y" id="a">${note}${first}${second}</div>`],
    [{ type: 'sort_classes' }, `<div id="a" class="y z">${note}${first}${second}</div>`],
    [{ type: 'sort_children', selector: 'div' }, wrapped(note + second + first)],
    [{ type: 'collapse_whitespace' }, wrapped(`${note}<p data-x="tmp-1">two words</p>${second}`)],
    [{ type: 'remove_comments' }, wrapped(first + second)],
    [{ type: 'remove_comments', contains: 'other' }, wrapped(note + first + second)],
    [{ type: 'remove_text', selector: 'p', contains: 'b' }, wrapped(`${note}${first}<p data-x="keep"/>`)],
    [{ type: 'remove', selector: 'p', path: '^/elsewhere' }, wrapped(note + first + second)],
  ])('%j', ([transform, expected]) => {
    expect(flat(html, { dom_transform: [transform] })).toBe(expected);
  });

  test('a line that a rule leaves blank is dropped, but not one in pre', () => {
    const rest = '<p>a</p><pre>b\n\nc</pre>';
    expect(sanitize(`<p></p>${rest}`, { sanitization: [{ pattern: '<p/>' }] })).toBe(sanitize(rest));
  });

  test('a selector rule is applied once to nested matches', () => {
    const sanitization = [{ selector: 'div', pattern: 'a', substitute: 'aa' }];
    expect(flat('<div>a<div>a</div></div>', { sanitization })).toBe('<div>aa<div>aa</div></div>');
  });

  test('a selector rule sees an attribute with no value as it was written', () => {
    const sanitization = [{ selector: 'script', pattern: ' async src', substitute: ' src' }];
    expect(flat('<script async src="a"></script>', { sanitization })).toBe('<script src="a"/>');
  });

  test('regions with no output keep their written order', () => {
    const regions = [
      { name: 'b', selector: 'p' },
      { name: 'a', selector: 'h1' },
    ];
    expect(flat('<h1>A</h1><p>B</p>', { regions })).toBe(
      '<region id="b"><p>B</p></region><region id="a"><h1>A</h1></region>',
    );
  });
});
