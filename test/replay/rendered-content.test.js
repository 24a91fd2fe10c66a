// @module-tag browser
// What scripts put into shadow roots and fields.
import { describe, expect, test } from 'vitest';
import { js } from '../support/assets.js';
import { hasBrowser } from '../support/browser.js';
import { SOME_CHANGE, testPages } from '../support/look.js';
import { oneSite } from '../support/project.js';
import { page } from '../support/site.js';

const SELECT = '<select id="x"><option>Rye</option><option>Oats</option></select>';
const shadow = (html) => `x.attachShadow({ mode: 'open' }).innerHTML = '${html}'`;
/** Each row is a name, a body, the script of each side, and what is expected. The scripts are files, so the tags are equal. */
function testScripts(rows, config) {
  const files = [0, 1].map((side) => Object.fromEntries(rows.map((row, n) => [`/${n}.js`, js(row[2 + side])])));
  const pages = rows.map(([name, body, , , expected], n) => {
    const html = page(`${body}<script src="/${n}.js"></script>`);
    return [name, html, html, expected];
  });
  testPages(pages, { files, config: { ...config, browser: { render: true } } });
}

describe.skipIf(!hasBrowser)('the markup', () => {
  testScripts([
    ['a value', '<input id="x">', 'x.value = 1', 'x.value = 2', SOME_CHANGE],
    ['an emptied value', '<input id="x" value="1">', '', 'x.value = ""', SOME_CHANGE],
    ['a tick', '<input id="x" type="checkbox" checked>', '', 'x.checked = false', SOME_CHANGE],
    ['a choice', SELECT, '', 'x.selectedIndex = 1', SOME_CHANGE],
    ['a textarea', '<textarea id="x">a</textarea>', '', 'x.value = "b"', SOME_CHANGE],
    [
      'a field in a shadow root',
      '<p id="x"></p>',
      ...[1, 2].map((n) => `${shadow('<input>')}; x.shadowRoot.firstChild.value = ${n}`),
      SOME_CHANGE,
    ],
    ['a value that is the default is no change', '<input id="x" type="range">', '', 'x.value = 50'],
    ['nor is such a choice', SELECT, '', 'x.value = "Rye"'],
  ]);
});

describe.skipIf(!hasBrowser)('the text', () => {
  testScripts(
    [
      ['words in a shadow root', '<p id="x"></p>', shadow('free'), shadow('extra'), SOME_CHANGE],
      ['words that lose their slot', '<p id="x">Rye</p>', shadow('<slot></slot>'), shadow(''), SOME_CHANGE],
      ['a value', '<input id="x">', 'x.value = 1', 'x.value = 2', SOME_CHANGE],
      ['a choice', SELECT, '', 'x.selectedIndex = 1', SOME_CHANGE],
      ['a value in the attribute is the same', '<input id="x">', 'x.value = 1', 'x.defaultValue = 1'],
      ['a hidden value is no text', '<input id="x" type="hidden">', 'x.value = 1', 'x.value = 2'],
      ['nor are styles', '<p id="x"></p>', shadow('<style>a{}</style>'), shadow('<style>b{}</style>')],
      [
        'words that move into a shadow root',
        '<p id="x">Rye</p>',
        'x.append(" bread")',
        shadow('<slot>None</slot> bread'),
      ],
    ],
    { compare: 'text' },
  );
});

test.skipIf(!hasBrowser)('links in a shadow root are crawled, and no password is stored', async () => {
  const { project } = await oneSite({
    '/': page(`<p id="x"></p><input id="a" type="password"><input id="b" type="password">
      <script>${shadow(`<a href="/' + 'next">Next</a>`)}; a.value = b.defaultValue = 'open' + 'sesame'</script>`),
    '/next': page('<p>Next</p>'),
  });
  await project.call('crawl', { render: true });
  expect(project.lines('sitediff/paths.txt')).toEqual(['/', '/next']);
  const stored = Object.values(project.files('sitediff')).join();
  expect(stored).toContain('data-sitediff-value="•••"');
  expect(stored).not.toContain('opensesame');
});
