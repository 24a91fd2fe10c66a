// What a browser reads otherwise is a change, also where the normal form is the same.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createFlagLayer } from '../../src/commands/shared-options.js';
import { formatUnifiedDiff } from '../../src/compare/line-diff.js';
import { collectRules } from '../../src/config/collect-rules.js';
import { readPresetLayer } from '../../src/config/read-config-files.js';
import { sanitize } from '../../src/index.js';
import { compare } from '../support/pages.js';
import { browserReading, KINDS_OF_EDIT, plant } from '../support/planting.js';
import { resultOf, twoSites } from '../support/project.js';
import { page } from '../support/site.js';

const rulesOf = (config, ...presets) =>
  collectRules([createFlagLayer(config), ...presets.map((name) => readPresetLayer(name, () => {}))], 'after');

const changesOf = (before, after, options) => compare(page(before), page(after), options)?.changes ?? [];
const values = (...versions) => changesOf(...versions).map(({ kind, before, after }) => [kind, before, after]);

const LOST_LINK = [
  '<ul><li><a href="/s">Sale</a></li><li>B</li></ul>',
  '<ul><li><a href="/s">Sale</li><li>B</li></ul>',
];
const LOST_SPACE = ['<p><b>one two</b> <i>three four</i></p>', '<p><b>one two</b><i>three four</i></p>'];
const STRAY = ['<div><hr><hr></div>', '<div><hr></p><hr></div>'];
const CDATA = ['<p>Open <b>daily</b></p>', '<p><![CDATA[Open ]]><b>daily</b></p>'];
const SELF_CLOSED = ['<div hidden></div><p>A</p>', '<div hidden/><p>A</p>'];

const UNPRINTED = [
  [...LOST_LINK, ['syntax', '<a href="/s">Sale</a>', '<a href="/s">Sale']],
  [...LOST_SPACE, ['spacing', 'two three', 'twothree']],
  [...STRAY, ['syntax', null, '</p>']],
  [...CDATA, ['syntax', 'Open ', '<![CDATA[Open ]]>']],
  [...SELF_CLOSED, ['syntax', '<div hidden=""></div>', '<div hidden=""/>']],
  ['<div><iframe></iframe></div><p>A</p>', '<div><iframe></div><p>A</p>', ['syntax', '<iframe></iframe>', '<iframe>']],
  ['<script></script><p>A</p>', '<script/><p>A</p>', ['syntax', '<script></script>', '<script/>']],
  ['<p>a<!--1--> <!--2-->b</p>', '<p>a<!--1--><!--2-->b</p>', ['spacing', 'a b', 'ab']],
  ['<p>a<span> </span>b</p>', '<p>a<span></span>b</p>', ['spacing', 'a b', 'ab']],
  ['<p><b>a</b> <svg> <g/> </svg><i>b</i></p>', '<p><b>a</b><svg> <g/> </svg><i>b</i></p>', ['spacing', 'a b', 'ab']],
];

describe('what the normal form does not print', () => {
  test.for(UNPRINTED)('%s to %s is a change, and so is the way back', ([before, after, [kind, old, now]]) => {
    expect(sanitize(page(before))).toBe(sanitize(page(after)));
    expect(values(before, after)).toEqual([[kind, old, now]]);
    expect(values(after, before)).toEqual([[kind, now, old]]);
    expect(compare(page(before), page(after)).diff.spans).not.toEqual([]);
  });

  test.for(UNPRINTED)('%s to %s has its id beside other changes, which keep theirs', ([before, after]) => {
    const ids = (...versions) => changesOf(...versions).map(({ id }) => id);
    const [old, now] = [(html) => `<h1>Old</h1>${html}`, (html) => `<h1>New</h1><hr><main>${html}</main>`];
    expect(ids(old(before), now(after))).toEqual([...ids(before, after), ...ids(old(before), now(before))]);
  });

  test('a space counts between words that were both edited', () => {
    expect(values('<p><b>a</b> <i>b</i></p>', '<p><b>c</b><i>d</i></p>')).toContainEqual(['spacing', 'a b', 'cd']);
  });

  test('a flaw in a new block counts, and one that both sides have does not, wherever it moves', () => {
    expect(values('<p>A</p>', `${LOST_LINK[1]}<p>A</p>`).map(([kind]) => kind)).toEqual(['syntax', 'added']);
    const rest = '<h2>One</h2><p>Two</p><p>Three</p><p>Four</p>';
    expect(values(LOST_LINK[1] + rest, rest + LOST_LINK[1]).map(([kind]) => kind)).not.toContain('syntax');
    expect(values(LOST_LINK[1], LOST_LINK[1].replace('Sale', 'Offers'))).toEqual([['text', 'Sale', 'Offers']]);
  });

  test.for([
    [
      '<div><div hidden/><p>A</p></div><div><div hidden></div><p>B</p></div>',
      '<div><div hidden></div><p>A</p></div><div><div hidden/><p>B</p></div>',
    ],
    ['<div><hr></p><h2>A</h2><hr><h2>B</h2></div>', '<div><hr><h2>A</h2><hr></p><h2>B</h2></div>'],
    ['<p><![CDATA[Old ]]>price</p>', '<p><![CDATA[Old price]]></p>'],
  ])('a flaw that moves from %s counts, alone and beside another change', ([before, after]) => {
    for (const word of ['one', 'two'])
      expect(values(`${before}<p>one</p>`, `${after}<p>${word}</p>`).map(([kind]) => kind)).toContain('syntax');
  });

  test('thousands of flaws and of removed elements in one text are no error', { tags: 'slow' }, () => {
    const line = (end) => `<p>${`word &amp; <b>x</b> ${end}`.repeat(8000)}</p>`;
    const rules = rulesOf({ dom_transform: [{ type: 'remove', selector: 'b' }] });
    expect(values(line(''), line('</u>'), { rules })).toEqual([]);
  });

  test('one lost end tag is found among many that may be left out', () => {
    const list = (end, lost) =>
      `<ul>${Array.from({ length: 600 }, (_, n) => `<li><p><b>${n}${n === lost ? '</p>' : '</b></p>'}${end}`).join('')}</ul>`;
    expect(values(list('</li>'), list('', 417))).toEqual([['syntax', '<b>417</b>', '<b>417']]);
  });

  test.for([
    ['<ul>\n <li>a</li>\n <li>b</li>\n</ul>', '<ul><li>a<li>b</ul>'],
    ['<table><tr><td>a</td><td>b</td></tr></table>', '<table><tr><td>a<td>b</table>'],
    ['<iframe><p>a</p></iframe>', '<iframe><p>a</iframe>'],
    ['<search>a</search>\n<search>b</search>', '<search>a</search><search>b</search>'],
    ['<noscript><p>a</p></noscript>', '<noscript><p>a</noscript>'],
    ['<div><span>a</span></div><p>b</p>', '<div><span>a</div><p>b</p>'],
    ['<p>a<br>b</p>', '<p>a<br/>b</span></p>'],
    ['<svg><g></g><path d="M0"></path><text>a</text></svg>', '<svg><g/><path d="M0"/><text><![CDATA[a]]></text></svg>'],
    ['<svg><text>a</text> <text>b</text></svg>', '<svg><text>a</text><text>b</text></svg>'],
    ['<p><b>a </b> <i>b</i></p>', '<p><b>a </b><i>b</i></p>'],
    ['<p><b>a</b> <br> <i>b</i></p>', '<p><b>a</b><br><i>b</i></p>'],
    [
      '<form>\n<input>\n<button>a</button>\n<button>b</button>\n</form>',
      '<form><input><button>a</button><button>b</button></form>',
    ],
  ])('%s reads as %s', ([before, after]) => {
    expect(values(before, after)).toEqual([]);
  });

  test('a doctype counts by the rendering mode', () => {
    const summaries = (doctype) =>
      compare(page('a'), page('a').replace('<!DOCTYPE html>', doctype))?.changes.map(({ summary }) => summary);
    expect(summaries('<!DOCTYPE html PUBLIC "-//W3C//DTD HTML 4.01//EN">')).toBeUndefined();
    expect(summaries('</div><!DOCTYPE html>')).toHaveLength(1);
    expect(summaries('')).toEqual([expect.stringContaining('from standards to quirks mode')]);
    expect(summaries('<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Transitional//EN" "x">')[0]).toContain('almost');
  });

  test('XHTML may close any element in its tag', async () => {
    const [before, after] = SELF_CLOSED.map((html) => ({ type: 'application/xhtml+xml', body: page(html) }));
    expect(await resultOf(before, after)).toBe('unchanged');
  });

  test('ignore_whitespace hides the spaces alone', () => {
    expect(values(...LOST_SPACE, { ignoreWhitespace: true })).toEqual([]);
    expect(values(...STRAY, { ignoreWhitespace: true })).toHaveLength(1);
  });

  test('compare: text counts a flaw that hides words', () => {
    const count = (versions) => values(...versions, { mode: 'text' }).length;
    expect([CDATA, SELF_CLOSED, LOST_LINK, STRAY].map(count)).toEqual([1, 1, 0, 0]);
  });

  test('the diff shows it', () => {
    const lines = (versions) =>
      formatUnifiedDiff(compare(...versions.map((html) => page(html))).diff, { before: 'a', after: 'b' }).match(
        /^[-+] .*/gm,
      );
    expect(lines(LOST_LINK)).toEqual(['-        <a href="/s">Sale</a>', '+        <a href="/s">Sale']);
    expect(lines(LOST_SPACE)[0]).toContain('␣<i>');
  });

  test('the terminal says it in plain words', async () => {
    const { project } = await twoSites({ '/': page(LOST_SPACE[0]) }, { '/': page(LOST_SPACE[1]) });
    expect(await project.run('diff')).toMatchObject({
      code: 2,
      out: expect.stringContaining('Words run together: "two three" becomes "twothree"'),
    });
  });
});

describe('under rules', () => {
  const inAd = (html) => `<p>Token 123</p><div class="ad">${html}</div><p>Token 456</p>`;
  const kinds = [LOST_LINK, LOST_SPACE, STRAY, CDATA, SELF_CLOSED];

  test.for([
    { dom_transform: [{ type: 'remove', selector: '.ad' }] },
    { dom_transform: [{ type: 'empty', selector: '.ad' }] },
    { dom_transform: [{ type: 'replace', selector: '.ad', html: '<b/>' }] },
    { selector: 'body > p' },
    { sanitization: [{ pattern: '<div class="ad">[\\s\\S]*</div>' }] },
    { sanitization: [{ pattern: '(<div class="ad">)[\\s\\S]*(</div>)', substitute: '\\1\\2' }] },
    { sanitization: [{ selector: '.ad', pattern: '>[\\s\\S]*<', substitute: '>ad<' }] },
  ])('%j hides it', (config) => {
    for (const versions of kinds) expect(values(...versions.map(inAd), { rules: rulesOf(config) })).toEqual([]);
  });

  test.for([
    { dom_transform: [{ type: 'remove', selector: 'body > p' }] },
    { dom_transform: [{ type: 'unwrap', selector: '.ad' }] },
    { regions: [{ name: 'ad', selector: '.ad' }] },
    { sanitization: [{ pattern: '\\d{3}', substitute: '[a longer number]' }, { pattern: ' class="ad"' }] },
    { sanitization: [{ pattern: '<p>Token \\d+</p>' }] },
    { sanitization: [{ pattern: '123([\\s\\S]*)456', substitute: 'N\\1N' }] },
    { sanitization: [{ selector: 'body', pattern: '\\d{3}', substitute: 'N' }] },
    { sanitization: [{ selector: '.ad', pattern: 'class="ad"', substitute: "class='x'" }] },
    { sanitization: [{ selector: 'body', pattern: '<p>Token', substitute: '<p >Token' }] },
    { sanitization: [{ pattern: 'two|three', substitute: 'N' }] },
  ])('%j leaves it to be seen', (config) => {
    for (const versions of kinds) expect(values(...versions.map(inAd), { rules: rulesOf(config) })).toHaveLength(1);
  });

  test.for([
    [{ dom_transform: [{ type: 'remove', selector: 'div' }] }, '<a>x</a><div>ad</div><a>y</a>', '<a>x</a> <a>y</a>'],
    [{ dom_transform: [{ type: 'unwrap', selector: 'div' }] }, '<div><a>x</a></div><a>y</a>', '<a>x</a> <a>y</a>'],
    [{ dom_transform: [{ type: 'collapse_whitespace' }] }, ...LOST_SPACE],
    [{ dom_transform: [{ type: 'strip', selector: 'b' }] }, '<b>x </b><i>y</i>', '<b>x</b> <i>y</i>'],
    [{ sanitization: [{ pattern: ' *<hr/>\\n' }] }, '<a>x</a><hr><a>y</a>', '<a>x</a> <a>y</a>'],
    [{ sanitization: [{ pattern: ' +(?=</)' }] }, '<b>x </b><i>y</i>', '<b>x</b> <i>y</i>'],
    [
      { sanitization: [{ pattern: '>\\s+<', substitute: '><' }] },
      ...LOST_SPACE.map((html) => html.replace('<b>', 'x<b>')),
    ],
    [{ sanitization: [{ selector: 'p', pattern: '>\\s+<', substitute: '><' }] }, ...LOST_SPACE],
  ])('%j makes no words run together', ([config, before, after]) => {
    expect(values(before, after, { rules: rulesOf(config) })).toEqual([]);
  });

  test.for([
    [{ selector: 'main' }, '<script src="a"></script>', '<script src="a"/>'],
    [{ selector: 'main' }, '<div hidden></div>', '<div hidden/>'],
    [
      { dom_transform: [{ type: 'remove', selector: 'iframe' }] },
      '<div><iframe></iframe></div>',
      '<div><iframe></div>',
    ],
  ])('%j sees a tag that it leaves out swallow the rest', ([config, ...versions]) => {
    const rules = rulesOf(config);
    const main = '<main>Article</main>';
    expect(values(...versions.map((html) => html + main), { rules })).toHaveLength(1);
    expect(values(...versions.map((html) => main + html), { rules })).toEqual([]);
  });

  test('a selector leaves the doctype out', () => {
    const rules = rulesOf({ selector: 'p' });
    expect(compare(page('<p>a</p>'), '<p>a</p>', { rules })).toBeUndefined();
  });
});

describe('tidy', () => {
  const rules = rulesOf({}, 'tidy');
  const sheet = (name) => `<link rel="stylesheet" href="${name}">`;
  const script = (name) => `<script src="${name}"></script>`;

  test.for([
    ['<p>Call <b>now</b> or write</p>', '<p>Call<b>now</b> or write</p>'],
    ['<p>Press <button>OK</button></p>', '<p>Press<button>OK</button></p>'],
    ['<p><input> Agree</p>', '<p><input>Agree</p>'],
    ['<p>Call <img> now</p>', '<p>Call<img> now</p>'],
    ['<a><i class="icon"></i> Home</a>', '<a><i class="icon"></i>Home</a>'],
    ['<p><b>Call </b>now</p>', '<p><b>Call</b>now</p>'],
    LOST_SPACE,
    LOST_LINK,
    ['<pre>\n\na</pre>', '<pre>a</pre>'],
    ['<p>a</p><figure>b</figure>', '<p>a<figure>b</figure></p>'],
    ['<p style="content: \'a  b\'">a</p>', '<p style="content: \'a b\'">a</p>'],
    ['<input value="value">', '<input value="">'],
  ])('sees %s become %s', ([before, after]) => {
    expect(values(before, after, { rules })).not.toEqual([]);
  });

  test.for([
    ['<p>Call <b>now</b></p>', '<p>\n  Call<b>\n now </b>\n</p>'],
    ['<p><button>OK</button> <b>now</b></p>', '<p><button>OK</button><b> now</b></p>'],
    ['<form> <input>\n<button> A </button> </form>', '<form><input><button>A</button></form>'],
    ['<input checked required>', '<input required="required" checked="">'],
    ['<p>a</p><figure>b</figure>c<p>d</p>', '<p>a<figure>b</figure>c<p>d'],
    [
      '<div><p>a</p><section><p>b</p><nav>c</nav></section></div>',
      '<div><p>a<section><p>b<nav>c</nav></section></div>',
    ],
    ['<pre>\na</pre><textarea>\nb</textarea>', '<pre>a</pre><textarea>b</textarea>'],
    ['<pre>\n<code>a</code></pre>', '<pre><code>a</code></pre>'],
    ['<p style=" top: 0;\n  left: 0 ">a</p>', '<p style="top: 0; left: 0">a</p>'],
  ])('takes %s for %s', ([before, after]) => {
    expect(values(before, after, { rules })).toEqual([]);
  });

  test('keeps the order of scripts and of styles, and no other in the head', () => {
    const differ = (one, other) => Boolean(compare(page('', one + other), page('', other + one), { rules }));
    for (const other of ['<base href="/b/">', `<noscript>${sheet('b')}</noscript>`])
      expect(differ(sheet('a'), other)).toBe(true);
    expect([
      differ(sheet('a'), sheet('b')),
      differ(sheet('a'), '<style>p{}</style>'),
      differ(script('a'), script('b')),
    ]).toEqual([true, true, true]);
    expect([
      differ(sheet('a'), script('a')),
      differ(sheet('a'), '<link rel="icon">'),
      differ('<meta name="a">', '<meta name="b">'),
    ]).toEqual([false, false, false]);
  });
});

describe('with parse5 as the judge', () => {
  const joined = (item, maxLength = 3) => fc.array(item, { minLength: 1, maxLength }).map((items) => items.join(''));
  const wrapped = (names, content) =>
    fc.tuple(fc.constantFrom(...names), content).map(([name, inside]) => `<${name}>${inside}</${name.split(' ')[0]}>`);
  const { flow } = fc.letrec((tie) => ({
    phrase: joined(
      fc.oneof(
        { maxDepth: 2 },
        fc.constantFrom('fox', 'red ', ' ', '\n', '<!--c-->', '<br>', '<img>', '<span></span>', '<iframe></iframe>'),
        fc.constantFrom(
          '<script></script>',
          '<svg><g></g><path></path></svg>',
          '<select><option>one</option></select>',
        ),
        fc.constantFrom('<i>one</i> <i>two</i>', '<b>on</b><u>to</u>', 'a<!--c-->\n<!--c-->b', 'in<!--c--><!--c-->to'),
        wrapped(['b', 'em', 'span', 'a href="/"', 'code', 'button', 'label'], tie('phrase')),
      ),
    ),
    flow: joined(
      fc.oneof(
        { maxDepth: 3 },
        wrapped(['p', 'h2', 'div', 'pre'], tie('phrase')),
        wrapped(['div', 'section', 'form', 'a href="/b"', 'div hidden', 'template'], tie('flow')),
        wrapped(['ul'], joined(wrapped(['li'], fc.oneof(tie('phrase'), tie('flow'))))),
        wrapped(['table'], joined(wrapped(['tr'], joined(wrapped(['td'], tie('phrase')), 2)), 2)),
        tie('phrase'),
      ),
    ),
  }));

  test.for(KINDS_OF_EDIT)('%s: what a browser reads otherwise never passes', { tags: 'slow' }, (kind) => {
    let seen = 0;
    fc.assert(
      fc.property(flow, fc.nat(), (body, choice) => {
        const [before, after] = [page(body), plant(page(body), kind, choice)];
        if (browserReading(before) === browserReading(after)) return;
        seen++;
        expect(compare(before, after), `${before}\n${after}`).toBeDefined();
      }),
    );
    expect(seen).toBeGreaterThan(3);
  });

  test('indentation between blocks and optional end tags are no change', { tags: 'slow' }, () => {
    const item = wrapped(['li'], fc.oneof(fc.constant('fox'), wrapped(['p'], fc.constant('<b>red</b>'))));
    const blocks = joined(fc.oneof(wrapped(['ul'], joined(item)), wrapped(['p'], fc.constant('fox <i>red</i>'))), 5);
    fc.assert(
      fc.property(blocks, (body) => {
        const indented = body.replace(/(<\/(?:li|ul|p)>|<ul>)/g, '$1\n  ');
        expect(values(indented, body.replace(/<\/(?:li|p)>/g, ''))).toEqual([]);
      }),
    );
  });
});
