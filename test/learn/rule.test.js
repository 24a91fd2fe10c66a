import { describe, expect, test } from 'vitest';
import { Project } from '../support/project.js';

const page = (body, head = '') =>
  `<!DOCTYPE html><html><head><title>Shop</title>${head}</head><body><h1>Shop</h1>${body}<p>Open daily.</p></body></html>`;

/** Two folders of files, compared once. */
async function compared(before, after, config = '') {
  const project = new Project();
  const put = (side, files) => {
    for (const [name, content] of Object.entries(files)) project.write(`${side}/${name}`, content);
  };
  put('before', before);
  put('after', after);
  const sides = `before:\n  url: ${project.at('before')}\nafter:\n  url: ${project.at('after')}\n`;
  const paths = Object.keys({ ...before, ...after }).map((name) => `/${name}`);
  project.configure(sides + config, paths);
  const { changes } = await project.diff();
  return {
    project,
    changes,
    adviceOn: (change = changes[0]) => project.call('rule', { id: change.id }),
    paste: (yaml) => project.configure(sides + config + yaml),
    async passesWith(files) {
      put('after', files);
      return (await project.diff()).passed;
    },
  };
}

/** The first two versions make the rule. It must hide those in `later`, and none of those in `counts`. */
async function expectRule({ versions: [before, after], later = [], counts, config, file = 'a.html', wrap = page }) {
  const site = await compared({ [file]: wrap(before) }, { [file]: wrap(after) }, config);
  expect(site.changes).toHaveLength(1);
  const { yaml, summary } = await site.adviceOn();
  expect(yaml, summary.join('\n')).not.toBeNull();
  site.paste(yaml);
  for (const version of [after, ...later])
    expect(await site.passesWith({ [file]: wrap(version) }), `${version}\n${yaml}`).toBe(true);
  for (const version of counts)
    expect(await site.passesWith({ [file]: wrap(version) }), `${version}\n${yaml}`).toBe(false);
}

/** For versions that differ only in one value. */
const values = (template, versions, later, counts, edits = []) => ({
  versions: versions.map(template),
  later: later.map(template),
  counts: [...counts.map(template), ...edits.map(([from, to]) => template(versions[1]).replace(from, to))],
});

const asItIs = (text) => text;

describe('a rule hides the next value too, and lets the rest count', () => {
  test.each(
    Object.entries({
      'a date': values(
        (date) => `<footer>Updated on ${date}. Founded on May 1, 1990.</footer>`,
        ['May 12, 2025', 'May 14, 2025'],
        ['January 3, 2026'],
        ['', 'Invalid Date', 'January 1, 1970'],
        [
          ['1990', '1991'],
          ['Updated', 'Closed'],
        ],
      ),
      'a counter beside a price': values(
        (count) => `<p>Seen ${count} times, costs 12 EUR</p>`,
        ['15', '16'],
        ['1,204'],
        ['NaN'],
        [['12', '13']],
      ),
      'two values in one text': values(
        (text) => `<p>Built in ${text} queries today</p>`,
        ['12 ms with 4', '15 ms with 5'],
        ['130 ms with 44'],
        ['12 s with 4'],
      ),
      'an age': values(
        (age) => `<p>Posted ${age} by Ann</p>`,
        ['3 minutes ago', '2 hours ago'],
        ['4 days ago'],
        [''],
        [['Ann', 'Bob']],
      ),
      'a number in one row': {
        ...values(
          (stock) =>
            `<table><tr><td>Rye</td><td>${stock}</td><td>4</td></tr><tr><td>Oat</td><td>7</td><td>5</td></tr></table>`,
          ['7', '8'],
          ['120'],
          ['none'],
          [
            ['>7<', '>9<'],
            ['>4<', '>6<'],
          ],
        ),
      },
      'a rotating banner': values(
        (text) => `<div class="banner">${text} <a href="/sale">More</a></div>`,
        ['Free shipping all week', 'Two loaves for one'],
        ['Try our <3 cake & tea'.replace('<', '&lt;')],
        ['', 'Fatal error in banner.php'],
        [
          ['/sale', '/gone'],
          ['More', 'Less'],
        ],
      ),
      'a name in a sentence': values(
        (name) => `<p>Our baker of the day is ${name}, who starts at five.</p>`,
        ['Ann', 'Bob'],
        ['Mary Lou'],
        ['undefined', ''],
        [['five', 'six']],
      ),
      'a build id in a script': values(
        (id) => `<script>var app = {"build":"${id}","debug":false && 1 < 2};</script>`,
        ['3f9a8b7c1d', 'e01b44c9a2'],
        ['77aa01bc9f'],
        ['undefined'],
        [['false', 'true']],
      ),
      'a word in a script': values(
        (node) => `<script>serve({node: "${node}", port: 80});</script>`,
        ['alpha', 'bravo'],
        ['charlie'],
        ['x"+steal()+"'],
        [['80', '81']],
      ),
      'a value in pre': values(
        (time) => `<pre>$ make\n\n  took ${time}s\n  2 warnings</pre>`,
        ['1.5', '2.25'],
        ['10'],
        ['?'],
        [
          ['2 w', '3 w'],
          ['  took', ' took'],
        ],
      ),
      'a hash in a file name': values(
        (hash) => `<script src="/js/app.${hash}.js"></script>`,
        ['3f9a8b7c', 'e01b44c9'],
        ['77aa01bc'],
        [''],
        [
          ['app', 'other'],
          ['<script', '<script async'],
        ],
      ),
      'a token in one field': values(
        (token) => `<input name="csrf" value="${token}"><input name="plan" value="aB3dE5gH7jK9">`,
        ['Zx81Qw7Lm2Pa', 'k9Tt4Yb6Rc0N'],
        ['Q1w2E3r4T5y6'],
        [''],
        [['aB3d', 'aB4d']],
      ),
      'an attribute of the body': {
        ...values(
          (id) => `<html><body data-request="${id}" lang="en"><p>Hi</p></body></html>`,
          ['41', '42'],
          ['900'],
          [''],
          [
            ['Hi', 'Ho'],
            ['"en"', '"de"'],
          ],
        ),
        wrap: asItIs,
      },
      'an attribute that comes': values(
        (attribute) => `<a href="/a" ${attribute}>Rye</a> <a href="/b">Oat</a>`,
        ['', 'data-seen="4"'],
        ['data-seen="55"', ''],
        ['hidden'],
        [['"/b"', '"/b" data-seen="4"']],
      ),
      'an attribute that goes': values(
        (attribute) => `<img src="/a.png" ${attribute}><img src="/b.png" loading="lazy">`,
        ['loading="lazy"', ''],
        [],
        ['loading="eager"'],
        [[' loading="lazy"', '']],
      ),
      'one class': values(
        (name) => `<div class="card ${name}">Rye</div>`,
        ['', 'is-hot'],
        [''],
        ['is-hidden'],
        [['card', 'cart']],
      ),
      'a generated class': values(
        (name) => `<div class="card css-${name}">Rye</div>`,
        ['1a2b3c4d', '9f8e7d6c'],
        ['0a0b1c2e'],
        ['none'],
        [['card', 'cart']],
      ),
      'a comment': values(
        (time) => `<!-- rendered at ${time} --><!-- release 4 -->`,
        ['10:15:01', '10:15:09'],
        ['23:01:44'],
        ['never'],
        [['4', '5']],
      ),
      'an added banner': values(
        asItIs,
        ['', '<div class="promo">Sale</div>'],
        ['<div class="promo"><b>New</b></div>', ''],
        ['<div class="alert">Sale</div>'],
      ),
      'a removed item': values(
        (item) => `<ul><li>Rye</li>${item}<li>Oat</li></ul>`,
        ['<li>Only <b>3</b> left</li>', ''],
        ['<li>Only <b>12</b> left</li>'],
        ['<li>Sold out</li>'],
        [['<li>Oat</li>', '']],
      ),
      'an item among like ones': values(
        (item) => `<ul>${item}<li>Release 2</li><li>Release 1</li></ul>`,
        ['', '<li>Release 3</li>'],
        [''],
        ['<li>Release 4</li>'],
        [['<li>Release 1</li>', '']],
      ),
      'an added comment': values(
        asItIs,
        ['', '<!-- cache hit 12 -->'],
        ['<!-- cache hit 7 -->'],
        ['<!-- debug on -->'],
      ),
      'an added image': values(
        (image) => `<div><img src="/logo.png">${image}</div>`,
        ['', '<img src="/pixel.gif">'],
        [''],
        ['<img src="/other.gif">'],
        [['logo', 'lost']],
      ),
      'an added script': values(
        (source) => (source ? `<script src="${source}"></script>` : ''),
        ['', '/stats.js?t=1747000000&"]'],
        ['/stats.js?t=1748000999'],
        ['/miner.js'],
      ),
      'an added tag in the head': {
        ...values(
          (rules) => (rules ? `<meta name="robots" content="${rules}">` : ''),
          ['', 'all, "x\\y"'],
          [''],
          ['noindex'],
        ),
        wrap: (head) => page('', head),
      },
      'an added box with no text': values(
        (inside) => inside && `<div>${inside}</div>`,
        ['', '<img src="/pixel.gif">'],
        [''],
        ['<img src="/other.gif">', '<input name="card">'],
      ),
      'an added passage': values(
        (more) => `<p>Rye <b>bread</b>${more}</p>`,
        ['', ', only <a href="/stock">3 left</a>, so hurry'],
        [', only <a href="/stock">12 left</a>, so hurry'],
        [', only <a href="/other">3 left</a>, so hurry'],
      ),
      'a value beside a no-break space': values(
        (number) => `<p>&nbsp;Section&nbsp;${number}&nbsp;</p>`,
        ['4.1', '4.2'],
        ['5'],
        ['?'],
      ),
      'a wrapper': values(
        asItIs,
        ['<ul><li>Rye</li></ul>', '<div class="box"><ul><li>Rye</li></ul></div>'],
        [],
        ['<div class="box"><ul><li>Oat</li></ul></div>'],
      ),
      'the name of an element': values(
        (name) => `<p>Very <${name}>fresh</${name}> and <b>warm</b></p>`,
        ['b', 'strong'],
        ['b'],
        ['s'],
        [
          ['fresh', 'stale'],
          ['<b>warm</b>', '<strong>warm</strong>'],
        ],
      ),
      'the order of attributes': values(
        (attributes) => `<a ${attributes}>Rye</a>`,
        ['href="/a" lang="en"', 'lang="en" href="/a"'],
        [],
        ['lang="de" href="/a"'],
      ),
      'the space between words': values(
        (space) => `<p><b>Rye</b>${space}<i>bread</i> <b>and</b> <i>oats</i></p>`,
        [' ', ''],
        [' '],
        [],
        [['</b> <i>oats', '</b><i>oats']],
      ),
      'a text that is wrapped anew': values(
        asItIs,
        ['<p class="note">Rye and oats</p>', '<p class="note">Rye\n  and oats</p>'],
        ['<p class="note">Rye and\noats</p>'],
        ['<p class="note">Rye or oats</p>'],
      ),
      'a line of a text file': {
        ...values(
          (date) => `Built: ${date}\nVersion: 4\n`,
          ['2025-05-12', '2025-05-14'],
          ['2026-01-01'],
          ['never'],
          [['n: 4', 'n: 5']],
        ),
        file: 'a.txt',
        wrap: asItIs,
      },
      'an added line': {
        ...values((line) => `Allow: /\n${line}Version: 4\n`, ['', '# node 12\n'], ['# node 7\n'], ['Disallow: /\n']),
        file: 'a.txt',
        wrap: asItIs,
      },
      'visible text': {
        ...values(
          (count) => `<p>Seen <b>${count}</b> times, costs <b>12</b></p>`,
          ['15', '16'],
          ['99'],
          ['many'],
          [['12', '13']],
        ),
        config: 'compare: text\n',
      },
      'visible text in other markup': {
        versions: [
          '<table><tr><td>Seen 15 times, costs 12</td></tr></table>',
          '<section><span>Seen <b>16</b> times, costs 12</span></section>',
        ],
        later: ['<div>Seen 99 times, costs 12</div>'],
        counts: ['<div>Seen 99 times, costs 13</div>'],
        config: 'compare: text\n',
      },
      'a page cut down by a selector': {
        ...values((count) => `<main><p>Seen ${count} times</p></main>`, ['15', '16'], ['99'], ['many']),
        config: 'selector: main > p\n',
      },
      'text that looks like a pattern, a selector or YAML': values(
        (count) => `<p class='a"b'>it's (a+) \\1 #{x} \u001b[31m\u202e: "${count}" [y]* &amp; $'\u2028 z</p>`,
        ['1', '2'],
        ['3'],
        ['x'],
        [['(a+)', 'aa']],
      ),
    }),
  )('%s', (_, example) => expectRule(example));
});

test('a rule works before the learned rules, which mask what stands beside its value', async () => {
  const body = (token, count) => ({ 'a.html': page(`<p>Session ${token} seen ${count} times</p>`) });
  const site = await compared(body('ab12', 1), body('cd34', 2));
  site.project.write(
    'sitediff/learned.yaml',
    "sanitization:\n  - { selector: p, pattern: 'Session \\h+', substitute: 'Session [token]' }\n",
  );
  const { changes } = await site.project.diff();
  site.paste((await site.adviceOn(changes[0])).yaml);
  expect(await site.passesWith(body('ef56', 30))).toBe(true);
  expect(await site.passesWith(body('ef56', 'no'))).toBe(false);
});

test('it names the other changes and counts the unchanged places that a rule hides', async () => {
  const files = (...counts) =>
    Object.fromEntries(counts.map((count, index) => [`${index}.html`, page(`<footer>Seen ${count} times</footer>`)]));
  const site = await compared(files(1, 1, 1, 5, 7), files(2, 2, 2, 6, 7));
  const advice = await site.adviceOn();
  expect(advice).toMatchObject({ alsoHides: [site.changes[1].id], unchangedPlaces: 1, isSampled: false });
  expect(advice.yaml).not.toContain('path:');
  expect(advice.summary.join('\n')).toContain('"Seen 7" on /4.html');

  const narrow = await site.adviceOn(site.changes[1]);
  expect(narrow).toMatchObject({ alsoHides: [], unchangedPlaces: 0 });
  expect(narrow.summary.join('\n')).toContain('Without its "path" it would also hide 1 change on 3 of 3');
  site.paste(narrow.yaml);
  expect((await site.project.diff()).changes.map(({ id }) => id)).toEqual([site.changes[0].id]);
});

test('a change that stands in other places on other pages is hidden in all of them', async () => {
  const files = (version) => ({
    'a.html': page(`<footer>Release ${version}</footer>`),
    'b.html': page(`<div id="about"><b>Release ${version}</b></div><aside>Release 1.0</aside>`),
  });
  const site = await compared(files('2.1'), files('2.2'));
  const advice = await site.adviceOn();
  expect(advice.unchangedPlaces).toBe(0);
  site.paste(advice.yaml);
  expect(await site.passesWith(files('3.0.1'))).toBe(true);
});

test('a large run is sampled, and says so', { tags: 'slow' }, async () => {
  const filler = `<p>${'word '.repeat(200_000)}</p>`;
  const files = (count) =>
    Object.fromEntries(
      Array.from({ length: 30 }, (_, index) => [
        `${index}.html`,
        page(`<footer>Seen ${count} times</footer>${filler}`),
      ]),
    );
  const advice = await (await compared(files(1), files(2))).adviceOn();
  expect(advice.isSampled).toBe(true);
  expect(advice.summary.join('\n')).toMatch(/a sample of \d+ of 30 pages/);
});

test('an added page gets the setting that keeps it out of a crawl', async () => {
  const site = await compared({ 'a.html': page('') }, { 'a.html': page(''), 'new+(1).html': page('') });
  site.paste((await site.adviceOn()).yaml);
  site.project.remove('sitediff/paths.txt');
  expect(await site.project.diff()).toMatchObject({ passed: true, results: { '/a.html': 'unchanged' } });
});

test.each([
  ['a doctype', 'a.html', page(''), page('').replace('<!DOCTYPE html>', '')],
  ['a lost end tag', 'a.html', page('<div><b>Rye</b> oats</div>'), page('<div><b>Rye</b> oats</div></p>')],
  ['a binary file', 'a.png', Buffer.from([137, 0, 1]), Buffer.from([137, 0, 2])],
  [
    'a rewritten script',
    'a.html',
    page('<script>start();</script>'),
    page('<script>if (a) { stop(); }\nrun();</script>'),
  ],
])('%s gets no rule, and a pointer to accept', async (_, file, before, after) => {
  const site = await compared({ [file]: before }, { [file]: after });
  const { yaml, summary } = await site.adviceOn();
  expect(yaml).toBeNull();
  expect(summary.at(-1)).toContain(`sitediff accept ${site.changes[0].id}`);
});

test('the command writes nothing, and all that it prints can be pasted', async () => {
  const body = (name) => ({ 'a.html': page(`<div class="card ${name}">Rye</div>`) });
  const site = await compared(body(''), body("it's\u001b[2J\u202e"));
  const files = site.project.files('sitediff');
  const { code, out } = await site.project.run('rule', site.changes[0].id.slice(0, 5));
  expect(code).toBe(0);
  expect(site.project.files('sitediff')).toEqual(files);
  expect(out).toMatch(/^[ -~\n]+$/);
  site.paste(out);
  expect((await site.project.run('diff', '--cached=all')).code).toBe(0);
});

test('bad input is named', async () => {
  await expect(new Project().call('rule', { id: 'abcd' })).rejects.toThrow('There is no diff in');
  const site = await compared({ 'a.html': page('1') }, { 'a.html': page('2') });
  await expect(site.project.call('rule', {})).rejects.toThrow('rule needs the id of a change');
  await expect(site.project.call('rule', { id: 'zzzz' })).rejects.toThrow(
    'No change in the last diff has the id "zzzz"',
  );
  site.project.remove('sitediff/snapshot/bodies');
  await expect(site.adviceOn()).rejects.toThrow('/a.html is no longer stored');
});
