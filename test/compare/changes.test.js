import { applyPatch } from 'diff';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { diffSequences } from '../../src/base/sequence-diff.js';
import { formatUnifiedDiff } from '../../src/compare/line-diff.js';
import { sanitize } from '../../src/index.js';
import { NO_RULES } from '../../src/sanitize/rule-types.js';
import { compare, toHtml, tree } from '../support/pages.js';
import { page } from '../support/site.js';

const changesOf = (before, after, options) => compare(page(before), page(after), options)?.changes ?? [];
const summary = (...versions) => changesOf(...versions).map(({ kind, before, after }) => [kind, before, after]);
const ids = (...versions) => changesOf(...versions).map(({ id }) => id);

describe('a change', () => {
  test.for([
    ['a text', '<p>a &lt; b</p>', '<p>a &gt; b</p>', [['text', 'a < b', 'a > b']]],
    [
      'attributes',
      '<a href="/a" rel="x">t</a>',
      '<a href="/b" id="y">t</a>',
      [
        ['attribute', '/a', '/b'],
        ['attribute', 'x', null],
        ['attribute', null, 'y'],
      ],
    ],
    [
      'a run of nodes',
      '<ul><li>a</li></ul>',
      '<ul><li>a</li><li>b</li><li>c</li></ul>',
      [['added', null, '<li>b</li><li>c</li>']],
    ],
    [
      'a removal beside an edit',
      '<p>gone for good</p><p>one two three</p>',
      '<p>one two four</p>',
      [
        ['removed', '<p>gone for good</p>', null],
        ['text', 'one two three', 'one two four'],
      ],
    ],
    ['a new name', '<p><b>bold words</b></p>', '<p><strong>bold words</strong></p>', [['element', '<b>', '<strong>']]],
    [
      'a wrapper',
      '<main><p>a</p></main>',
      '<div class="w"><main><p>a</p></main></div>',
      [['added', null, '<div class="w"><main>…</main></div>']],
    ],
    [
      'the order of attributes',
      '<p id="a" lang="b">t</p>',
      '<p lang="b" id="a">t</p>',
      [['markup', 'id lang', 'lang id']],
    ],
    ['a comment', '<p>a</p><!--1-->', '<p>a</p><!--2-->', [['comment', '<!--1-->', '<!--2-->']]],
    [
      'indentation in pre',
      '<pre><b>a</b>\n <b>c</b></pre>',
      '<pre><b>a</b>\n  <b>c</b></pre>',
      [['text', '\n ', '\n  ']],
    ],
  ])('is found for %s', ([, before, after, expected]) => {
    expect(summary(before, after)).toEqual(expected);
  });

  test('keeps the id that users have in accepted.yaml', () => {
    expect(ids('<footer>© 2025 Towpath Bakery</footer>', '<footer>© 2026 Towpath Bakery</footer>')).toEqual([
      '3c6cc78fa1a2',
    ]);
  });

  test('has one id wherever it stands and whatever is beside it', () => {
    const [id] = ids('<p>Version 15</p>', '<p>Version 16</p>');
    expect(
      ids(
        '<div><h2>One <i>a</i> <em> Version 15 </em></h2></div>',
        '<div><h2>Two <i>a</i> <em> Version 16 </em></h2></div>',
      ),
    ).toContain(id);
    const link = (n, title) => `<a href="/${n}" title="${title}">${n}</a>`;
    expect(ids(link(1, 'v1'), link(1, 'v2'))).toEqual(ids(link(2, 'v1'), link(2, 'v2')));
    const banner = '<aside><p>New</p></aside>';
    expect(ids('<p>a</p>', `<p>a</p>${banner}`)).toEqual(
      ids('<div><div><hr></div></div>', `<div><div>${banner}<hr></div></div>`),
    );
  });

  test('never shares its id with another edit', () => {
    const long = 'x'.repeat(5000);
    const edits = [
      '<p>Version #</p>',
      '<p>Price #</p>',
      '<b class="price">#</b>',
      '<b class="version">#</b>',
      '<p>Version <b>#</b></p>',
      '<p>Price <b>#</b></p>',
      '<table><tr><th>Version</th><td>#</td></tr></table>',
      '<table><tr><th>Price</th><td>#</td></tr></table>',
      '<i class="shipping"># EUR</i>',
      '<i class="total"># EUR</i>',
      '<img width="#">',
      '<img height="#">',
      '<input name="a" value="#">',
      '<input name="b" value="#">',
      `<p># ${long} a</p>`,
      `<p># ${long} b</p>`,
    ];
    const all = edits.flatMap((markup) => ids(markup.replace('#', 15), markup.replace('#', 16)));
    expect(new Set(all).size).toBe(edits.length);
    expect(ids('<p id="ad">a</p>', '<p id="ad" hidden>a</p>')).not.toEqual(
      ids('<p id="all">a</p>', '<p id="all" hidden>a</p>'),
    );
  });

  test('is found in what a rule has left ill-formed', () => {
    const cut = { place: 'cut', origin: 'user', pattern: { source: '</b>|title="', flags: '' }, substitute: '' };
    const rules = { ...NO_RULES, substitutions: [cut] };
    expect(summary('<p><b title="1">a</b></p>', '<p><b title="2">c</b></p>', { rules }).map(([kind]) => kind)).toEqual([
      'markup',
      'text',
    ]);
  });

  test('of white space alone is none under ignore_whitespace', () => {
    expect(summary('<p>a b</p><p>1</p>', '<p>a  b</p><p>2</p>', { ignoreWhitespace: true })).toEqual([
      ['text', '1', '2'],
    ]);
  });

  test('stands for the rest of the tags of a page that has too many, and never for a text', { tags: 'slow' }, () => {
    const list = (word, last) =>
      `${Array.from({ length: 20_100 }, (_, n) => `<hr title="${word} ${n}">`).join('')}${last}`;
    const [one, other] = ['a', 'b'].map((last) =>
      changesOf(list('old', '<p>Open</p><br id="x">'), list('new', `<p>Closed</p><br id="${last}">`)),
    );
    expect(one).toHaveLength(20_002);
    expect(one.at(-1).after).toBe('Closed');
    expect(one.at(-2).id).not.toBe(other.at(-2).id);
  });
});

describe('the items of a list', () => {
  const added = (before, after) =>
    changesOf(before, after)
      .filter(({ kind }) => kind === 'added')
      .map(({ after }) => after)
      .join();

  test('are paired by their words, whatever their numbers', () => {
    const contents = (newest) =>
      `<dl>${Array.from({ length: newest }, (_, n) => `<dt><a href="r-${newest - n}.html">E.${n + 1}. Release 15.${newest - n}</a></dt>`).join('')}</dl>`;
    expect(added(contents(18), contents(20)).match(/Release [\d.]+/g)).toEqual(['Release 15.20', 'Release 15.19']);
  });

  test('are paired although all their ids changed, in a list of any length', () => {
    const index = (shift, terms) =>
      `<dl>${terms.map((term, n) => `<dt id="e${7 * n + shift}">pg_stat_${term}, <a href="s.html">Views</a></dt>`).join('')}</dl>`;
    const terms = Array.from({ length: 300 }, (_, n) => `t${n}`);
    const changes = changesOf(index(0, terms), index(3, terms.toSpliced(40, 0, 'new')));
    expect(changes.filter(({ kind }) => kind !== 'attribute').map(({ after }) => after)).toEqual([
      expect.stringContaining('pg_stat_new'),
    ]);
  });

  test('are paired by their first words or their link where the rest changed', () => {
    const rows = (...all) =>
      `<table>${all.map((cells) => `<tr><td>${cells.join('</td><td>')}</td></tr>`).join('')}</table>`;
    expect(
      added(rows(['Pot', 'steel large red']), rows(['Pan', 'steel large red'], ['Pot', 'iron small blue'])),
    ).toContain('Pan');
    const links = (...all) =>
      `<ul>${all.map(([href, words]) => `<li><a href="${href}">${words}</a></li>`).join('')}</ul>`;
    expect(added(links(['/1', 'Latest issue']), links(['/2', 'Latest new issue'], ['/1', 'Old']))).toContain('/2');
  });
});

describe('for any page', () => {
  /** The page with one character of its `position`-th text or attribute value replaced. */
  function withOneEdit(nodes, position, offset) {
    let count = 0;
    toHtml(nodes, (value) => String(count++) && value);
    let index = 0;
    return toHtml(nodes, (value) => {
      if (index++ !== position % count) return value;
      const characters = [...value];
      return characters.with(offset % characters.length, '§').join('');
    });
  }

  test('one changed character in a text or an attribute value is reported', { tags: 'slow' }, () => {
    fc.assert(
      fc.property(tree, fc.nat(), fc.nat(), (nodes, position, offset) => {
        const changes = changesOf(toHtml(nodes), withOneEdit(nodes, position, offset));
        expect(changes.some(({ after }) => after?.includes('§'))).toBe(true);
      }),
    );
  });

  test('every difference belongs to a change: one more edit is never covered by the ids so far', {
    tags: 'slow',
  }, () => {
    fc.assert(
      fc.property(tree, tree, fc.nat(), fc.nat(), (before, after, position, offset) => {
        const accepted = new Set(ids(toHtml(before), toHtml(after)));
        const further = changesOf(toHtml(before), withOneEdit(after, position, offset));
        expect(further.some((change) => !accepted.has(change.id) && change.after?.includes('§'))).toBe(true);
        const earlier = changesOf(withOneEdit(before, position, offset), toHtml(after));
        expect(earlier.some((change) => !accepted.has(change.id) && change.before?.includes('§'))).toBe(true);
      }),
      { numRuns: 500 },
    );
  });

  test('there are changes exactly when the normal forms differ, and the unified diff turns one into the other', {
    tags: 'slow',
  }, () => {
    fc.assert(
      fc.property(tree, tree, (a, b) => {
        const [before, after] = [a, b].map((nodes) => page(toHtml(nodes)));
        const difference = compare(before, after);
        const printed = difference?.changes.filter(({ summary }) => !summary) ?? [];
        expect(printed.length > 0).toBe(sanitize(before) !== sanitize(after));
        // The diff of such a page also shows what the normal form leaves out.
        if (difference && printed.length < difference.changes.length) return;
        const patch = difference ? `${formatUnifiedDiff(difference.diff, { before: 'a', after: 'b' })}\n` : '';
        expect(applyPatch(sanitize(before), patch)).toBe(sanitize(after));
      }),
    );
  });

  test('the spans of a long sequence rebuild it', () => {
    const sequence = fc.array(fc.nat(150), { maxLength: 900, size: 'max' });
    fc.assert(
      fc.property(sequence, sequence, sequence, (shared, a, b) => {
        const [before, after] = [
          [...a, ...shared],
          [...shared, ...b],
        ];
        const rebuilt = [...before];
        for (const span of diffSequences(before, after).reverse()) {
          rebuilt.splice(span.aStart, span.aEnd - span.aStart, ...after.slice(span.bStart, span.bEnd));
        }
        expect(rebuilt).toEqual(after);
      }),
      { numRuns: 40 },
    );
  });
});

describe('compare: text', () => {
  test('an edit keeps its id when a line is added beside it', () => {
    const [id] = ids('<p>Copyright 2025</p>', '<p>Copyright 2026</p>', { mode: 'text' });
    expect(ids('<p>Copyright 2025</p>', '<p>New</p><p>Copyright 2026</p>', { mode: 'text' })).toEqual([
      expect.any(String),
      id,
    ]);
  });

  test.for([
    ['<p>Two <b>words</b></p>', '<div class="x">Two\n words</div><script>1</script><style>a{}</style>'],
    ['<p><b>Two</b> <i>words</i></p>', '<p>Two words</p>'],
    ['<p><b>One</b><i>word</i></p>', '<p>Oneword</p>'],
    ['<ul><li>a</li><li>b</li></ul>', '<p>a b</p><p hidden>c</p>'],
    ['<input type="submit" value="Go">', '<button>Go</button>'],
  ])('%s reads as %s', ([before, after]) => {
    expect(summary(before, after, { mode: 'text' })).toEqual([]);
  });

  test.for([
    ['<p><b>Two</b> <i>words</i></p>', '<p><b>Two</b><i>words</i></p>'],
    ['<td>1</td><td>2</td>', '<td>12</td>'],
    ['<p>shown</p>', '<p hidden>shown</p>'],
  ])('%s does not read as %s', ([before, after]) => {
    expect(summary(before, after, { mode: 'text' })).not.toEqual([]);
  });
});
