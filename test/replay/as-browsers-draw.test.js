// @module-tag browser
// Pages get from us what they would get from a visitor's browser.
import { describe, expect, test } from 'vitest';
import { edits, js } from '../support/assets.js';
import { hasBrowser } from '../support/browser.js';
import { GAP, LOOK, priced, SOME_CHANGE, testPages } from '../support/look.js';
import { Project, twoSites } from '../support/project.js';
import { page } from '../support/site.js';

const latin1 = (text, type) => ({ type, body: Buffer.from(text, 'latin1') });
const square = (colour) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><path d="M0 0h9v9z" fill="${colour}"/></svg>`;
const ODD_NAMES = [
  'a b',
  '100%',
  'a#b',
  'a?b',
  'a+b',
  'a[1]',
  'a|b',
  'a^b',
  '{a}',
  "a'(b)",
  'a;b=c&d',
  'größe',
  'a%20b',
];
/** Escapes only what an author must. */
const toHref = (name) => `/${name.replace(/[%#?]/g, encodeURIComponent)}.svg`;
const serveSquares = (colour) => ({ '*': () => ({ type: 'image/svg+xml', body: square(colour) }) });

async function diffFolders(files, config) {
  const project = new Project().configure(config);
  for (const [index, side] of ['old', 'new'].entries())
    for (const [name, content] of Object.entries(files(index))) project.write(`${side}/${name}`, content);
  return project.diff({ before: project.at('old'), after: project.at('new') });
}

describe.skipIf(!hasBrowser)('content-visibility', () => {
  const box = (style, inside) => page(`${GAP}<div style="height:40px;${style}">${inside}</div>${GAP}`);
  const farDown = page(
    `${GAP.repeat(3)}<div style="content-visibility:auto"><p style="background:url(/a.svg)">a</p></div>`,
  );
  const spilling = (word) => `<div style="height:60px"></div>${word}`;
  testPages(
    [
      ...priced({
        'what it holds is drawn': (price) => `${GAP}${GAP}<div style="content-visibility:auto">${price}</div>`,
      }),
      ['it clips', box('', spilling('a')), box('content-visibility:auto', spilling('a')), SOME_CHANGE],
      ['what it clips is not seen', ...['a', 'b'].map((word) => box('content-visibility:auto', spilling(word)))],
      ['it is no change by itself', box('', 'a'), box('content-visibility:auto', 'a')],
      ['its backgrounds are loaded', farDown, farDown, SOME_CHANGE],
    ],
    { files: ['red', 'blue'].map(serveSquares) },
  );
});

describe.skipIf(!hasBrowser)('encodings', () => {
  const legacy = (body) => latin1(page(body), 'text/html; charset=iso-8859-1');
  const withScript = '<p id="x"></p><script src="/a.js"></script>';
  const withSheet = '<p></p><link rel="stylesheet" href="/a.css">';
  const utf8Script = '<p id="x"></p><script src="/utf8.js"></script>';
  const files = {
    '/a.js': latin1('x.textContent = "Größe"', 'text/javascript'),
    '/utf8.js': { type: 'text/javascript', body: 'x.textContent = "Größe"' },
    '/a.css': latin1('p::before{content:"Größe"}', 'text/css'),
  };
  testPages(
    [
      ["a script is read in its page's encoding", legacy(withScript), page('<p>Größe</p>')],
      ['so is a stylesheet', legacy(withSheet), page('<p>Größe</p>')],
      ['a page that moves to UTF-8 garbles its script', legacy(withScript), page(withScript), SOME_CHANGE],
      ['so does one that stops declaring UTF-8', page(utf8Script), latin1(page(utf8Script), 'text/html'), SOME_CHANGE],
    ],
    { files: [files, files] },
  );
});

describe.skipIf(!hasBrowser)('a replaced image is seen, whatever its name', () => {
  const showing = (name) => page(`<img src="${toHref(name)}">`);
  testPages(
    ODD_NAMES.map((name) => [name, showing(name), showing(name), SOME_CHANGE]),
    { files: ['red', 'blue'].map(serveSquares) },
  );

  test.skipIf(process.platform === 'win32')('in a folder', async () => {
    const files = (side) =>
      Object.fromEntries(
        ODD_NAMES.flatMap((name) => [
          [`${name}/index.html`, page('<img src="own.svg">')],
          [`${name}/own.svg`, square(['red', 'blue'][side])],
          [`${name}.htm`, showing(name)],
          [`${name}.svg`, square(['red', 'blue'][side])],
        ]),
      );
    const { results } = await diffFolders(files, LOOK);
    expect(Object.keys(results).filter((path) => results[path] !== 'changed')).toEqual([]);
    expect(Object.keys(results)).toHaveLength(2 * ODD_NAMES.length);
  });
});

describe.skipIf(!hasBrowser)('apps', () => {
  const loading = (code) => page(`<p id="x">Loading</p><script type="module">${code}</script>`);

  test('a folder is a secure context, and its URL is stored as it always was', async () => {
    const app = (side) => loading(`crypto.randomUUID(); x.textContent = location.origin + ' ${side}'`);
    const report = await diffFolders((side) => ({ 'index.html': app(side) }), { browser: { render: true } });
    expect(edits(report)).toContainEqual(['p#x', 'http://folder.invalid 0', 'http://folder.invalid 1']);
  });

  test('a service worker registers, does not run, and is named', async () => {
    const app = loading(`const workers = navigator.serviceWorker;
      const none = await workers.getRegistration();
      const own = await workers.register('/sw.js');
      own.addEventListener('updatefound', () => {});
      (await own.update()).active.postMessage('hello');
      x.textContent = [none, own === await workers.ready, own === await workers.getRegistration(),
        own instanceof ServiceWorkerRegistration, (await workers.getRegistrations()).length, own.active.state,
        new URL(own.scope).pathname, own.waiting, await own.pushManager.getSubscription(), workers.controller,
        await own.unregister()].map(String).join(' ')`);
    const { project, after } = await twoSites({ '/': loading('') }, { '/': app, '/sw.js': js('fetch("/ran")') });
    expect(edits(await project.diff({ paths: ['/'], render: true }))).toContainEqual([
      'p#x',
      'Loading',
      'undefined true true true 1 activated / null null null true',
    ]);
    expect(project.said).toContain('drawn as on a first visit: service worker /sw.js.');
    expect(after.count('/ran')).toBe(0);
  });
});
