// @module-tag browser
// How pages are drawn.
import { describe, expect, test } from 'vitest';
import { css, edits, js, png, sheet, sitesWithAssets } from '../../support/assets.js';
import { hasBrowser, seriousAxeFindings, useBrowser } from '../../support/browser.js';
import { formatChanges, LOOK, SOME_CHANGE, testPages } from '../../support/look.js';
import { oneSite, twoSites } from '../../support/project.js';
import { page, redirect, startSite } from '../../support/site.js';

const styled = (rules, body = '<p class="a">Some <b>words</b></p><p>More</p>') => page(body, `<style>${rules}</style>`);

describe.skipIf(!hasBrowser)('look', () => {
  const openTab = useBrowser();

  describe('a page that sends its visitor elsewhere has changed, by a tag or by a script', () => {
    const byTag = (url) => page('<p>Moved</p>', `<meta http-equiv="Refresh" content="0; url=${url}">`);
    const byScript = (url) => page('<p>Moved</p>', `<script>location.href = '${url}'</script>`);
    testPages([
      ['a tag', byTag('/a'), byTag('/b'), ['the page: redirect /a → /b']],
      ['a script', page('<p>Moved</p>'), byScript('/login'), ['the page: redirect none → /login']],
      ['a script for a tag', byTag('a'), byScript('/a')],
    ]);
  });

  describe('a redirected frame loads from where it lies', () => {
    const framing = page('<iframe src="/embed"></iframe>');
    const files = ['ff0000', '0000ff'].map((colour) => ({
      '/embed': redirect('/embed/'),
      '/embed/': { body: page('<img src="a.png">') },
      '/embed/a.png': png(colour),
    }));
    testPages([['an image in it', framing, framing, ['An image looks otherwise: /embed/a.png']]], { files });
  });

  describe('a change is its cause, and not what follows from that', () => {
    testPages(
      [
        ['a new rule', styled(''), styled('.a{padding:20px}'), ['.a: padding 0 → 20px']],
        [
          'what is inherited',
          styled('body{color:#123456}'),
          styled('body{color:#654321}'),
          ['body: color #123456 → #654321'],
        ],
        [
          'what is scaled',
          styled('.a{font-size:9px}b{margin:1em}'),
          styled('.a{font-size:20px}b{margin:1em}'),
          ['.a: font-size 9px → 20px'],
        ],
        [
          'a variable',
          styled(':root{--c:red}.a{color:var(--c)}'),
          styled(':root{--c:blue}.a{color:var(--c)}'),
          [':root: --c red → blue'],
        ],
        [
          'a class',
          styled('.b{color:red}', '<p>a <b>b</b></p>'),
          styled('.b{color:red}', '<p class="b">a <b>b</b></p>'),
          ['p.b: color #000 → #f00'],
        ],
        [
          'the size of monospace',
          styled('', '<p>a <code>b</code></p>'),
          styled('body{font-size:20px}', '<p>a <code>b</code></p>'),
          ['body: font-size 16px → 20px'],
        ],
        [
          'the line of generated content',
          styled('p::after{content:"x"}p{line-height:1}'),
          styled('p::after{content:"x"}p{line-height:2}'),
          ['p: line-height 1 → 2'],
        ],
        [
          'new generated content',
          styled(''),
          styled('p::before{content:"x";color:red}'),
          ['p::before: content none → "x"'],
        ],
        [
          'a new image',
          styled(''),
          styled('', '<img src="/none.png" alt="N"><p class="a">Some <b>words</b></p><p>More</p>'),
          ['img null → /none.png (missing)'],
        ],
        ['hiding', styled(''), styled('.a{display:none}'), ['.a: display block → none']],
        [
          'a narrow screen',
          styled(''),
          styled('@media (max-width:900px){.a{color:red}}'),
          ['@media (max-width: 900px) › .a: color #000 → red'],
        ],
        [
          'a logical property',
          styled('.a{margin-inline:9px!important}'),
          styled(''),
          [expect.stringMatching(/^.a: margin-inline 9px ?!important → 0$/)],
        ],
        [
          'rem',
          styled('.a{font-size:9px}b{font-size:2rem}'),
          styled('html{font-size:20px}.a{font-size:9px}b{font-size:2rem}'),
          ['html: font-size 16px → 20px'],
        ],
        [
          'a renamed class',
          styled('.a{color:red}'),
          styled('.b{color:tan}', '<p class="b">Some <b>words</b></p><p>More</p>'),
          ['.b: color red → tan'],
        ],
        ['a border', styled(''), styled('.a{border:2px solid}'), ['.a: border none → 2px solid']],
        [
          'generated words',
          styled('b::after{content:"a"}'),
          styled('b::after{content:"b"}'),
          ['b::after: content "a" → "b"'],
        ],
        ['a flex box', styled(''), styled('.a{display:flex}'), ['.a: display block → flex']],
        [
          'a lost stylesheet',
          page('<p>a <b>b</b></p>', sheet('/a.css')),
          page('<p>a <b>b</b></p>', sheet('/a.css')),
          ['A stylesheet is missing (404): /a.css', 'A stylesheet no longer applies: /a.css'],
        ],
        [
          'a lost image',
          page('<img src="/b.png" alt="B">'),
          page('<img src="/b.png" alt="B">'),
          ['An image is missing: /b.png'],
        ],
        ['a new order', page('<p>a</p><p>b</p><p>c</p>'), page('<p>c</p><p>a</p><p>b</p>'), ['It has moved: p']],
        ['a text', page('<p>Old</p><p>a</p>'), page('<p>New</p><p>a</p>'), ['p Old → New']],
        ['a new block', page('<p>a</p>'), page('<h2>New <b>one</b></h2><p>a</p>'), ['h2 null → New one']],
        [
          'generated content',
          styled('.a::after{content:"a"}'),
          styled('.a::after{content:"a";color:red}'),
          ['.a::after: color #000 → red'],
        ],
        ['an image', page('<img src="/a.png">'), page('<img src="/a.png">'), ['An image looks otherwise: /a.png']],
        [
          'a background',
          styled('.a{background:url(/a.png)}'),
          styled('.a{background:url(/a.png)}'),
          ['An image looks otherwise: /a.png'],
        ],
      ],
      {
        files: [
          { '/a.png': png('ff0000'), '/b.png': png('00ff00'), '/a.css': css('p{color:red}b{margin:9px}') },
          { '/a.png': png('0000ff') },
        ],
      },
    );
  });

  describe('what differs on screen fails, wherever it is', () => {
    const pages = {
      canvas: (c) =>
        page(`<canvas id="x"></canvas><script>with(x.getContext("2d")){fillStyle="${c}";fillRect(0,0,1,1)}</script>`),
      'a closed shadow root': (c) =>
        page(`<div id="x"></div><script>x.attachShadow({mode:"closed"}).innerHTML="<p>${c}</p>"</script>`),
      'a declared one': (c) => page(`<div><template shadowrootmode="closed"><p>${c}</p></template></div>`),
      'far down': (c) => page(`<div style="height:20000px"></div><p style="color:${c}">.</p>`),
      'in a box that scrolls': (c) =>
        page(`<div style="height:50px;overflow:auto"><p style="margin-top:900px">${c}</p></div>`),
      'once it is scrolled to': (c) =>
        page(
          `<p id="x" style="margin-top:3000px">a</p><script>new IntersectionObserver(([e])=>{if(e.isIntersecting)x.textContent="${c}"}).observe(x)</script>`,
        ),
      'after a timer': (c) => page(`<p id="x"></p><script>setTimeout(()=>x.textContent="${c}",700)</script>`),
      'after some frames': (c) =>
        page(
          `<p id="x"></p><script>let n=0;(function f(){n++<25?requestAnimationFrame(f):x.append("${c}")})()</script>`,
        ),
      'in a frame': (c) => page(`<iframe srcdoc="${c}"></iframe>`),
      'at the end of an animation': (c) => styled(`@keyframes k{to{color:${c}}}.a{animation:k 99s forwards}`),
    };
    testPages(Object.entries(pages).map(([name, render]) => [name, render('red'), render('tan'), SOME_CHANGE]));
  });

  describe('what looks the same, or is ruled out, passes', () => {
    const lively = (note) =>
      styled(
        `/*${note}*/@keyframes k{to{rotate:1turn}}p{animation:k 1s infinite}`,
        '<p id="x"></p><input autofocus><script>x.textContent=Math.random()+Date()+crypto.getRandomValues(new Uint8Array(2));setInterval(()=>x.append(1),900)</script>',
      );
    testPages(
      [
        [
          'a rewrite',
          styled('.a{color:red}'),
          styled('.b{color:#f00}', '<div><p class="b">Some <strong>words</strong></p></div><p>More</p>'),
        ],
        ['randomness and time', lively(1), lively(2)],
        ['hidden', page('<p class="banner">a</p><p>b</p>'), page('<p>b</p>')],
        ['removed', page('<p class="ad">a</p>'), page('<p class="ad">b</p>')],
        ['outside the selector', page('<h1>a<br>a</h1><main>m</main>'), page('<h1>b</h1><main>m</main>')],
      ],
      {
        config: {
          ...LOOK,
          browser: { ...LOOK.browser, hide: '.banner' },
          dom_transform: [{ type: 'remove', selector: '.ad' }],
          selector: [{ value: 'main', path: '/4' }],
        },
      },
    );
  });

  describe('what no cause explains is a change beside the causes', () => {
    const version = (colour, word) =>
      page(
        `<p style="color:${colour}">a</p><div style="margin-top:200px"><input type="checkbox" id="x"></div><script>x.indeterminate=${word === 'a'}</script>`,
      );
    const expected = ['p: color #f00 → #00f', 'It looks otherwise, for no cause that was found: input'];
    testPages([['a colour and a checkbox', version('red', 'a'), version('blue', 'b'), expected]]);
  });

  describe('a cause that shifts or colours the whole page hides no difference that only pixels show', () => {
    const box = (isOn) => `<div><input type="checkbox" id="x"></div><script>x.indeterminate=${isOn}</script>`;
    const firsts = {
      padding: ['h1{padding:9.3px}', '<h1>T</h1>', 'h1: padding 0 → 9.3px'],
      'the root': ['body{font-size:30px}', '<h1>T</h1>', 'body: font-size 16px → 30px'],
      'its own parent': ['div{margin:40px}', '<h1>T</h1>', 'div: margin 0 → 40px'],
      'a new block': ['', '<h1>T</h1><h2>New</h2>', 'h2 null → New'],
      words: ['', '<h1>Two<br>lines</h1>', 'h1 T → Two', 'br null → br', 'h1 null → lines'],
    };
    const unexplained = 'It looks otherwise, for no cause that was found: input';
    const rows = Object.entries(firsts).flatMap(([name, [rules, body, ...causes]]) => {
      const before = styled('', `<h1>T</h1>${box(false)}`);
      return [
        [name, before, styled(rules, body + box(false)), causes.toSorted()],
        [`${name}, and a checkbox`, before, styled(rules, body + box(true)), [...causes, unexplained].sort()],
      ];
    });
    testPages(rows, { format: (changes) => formatChanges(changes).sort() });
  });

  describe('a new element is one change, although each width styles it otherwise', () => {
    const rules = 'h2{margin:9px}@media (max-width:700px){h2{margin:0}}';
    const config = { compare: 'look', browser: { viewports: ['800x600', '650x600'] } };
    testPages([['a heading', styled(rules, '<p>a</p>'), styled(rules, '<h2>New</h2><p>a</p>'), ['h2 null → New']]], {
      config,
    });
  });

  test('a run says where a cause leaves no pixels to compare', async () => {
    const { project } = await sitesWithAssets({ '/': page('old') }, { '/': styled('body{display:none}', 'old') }, LOOK);
    expect((await project.run('diff')).err).toContain('the whole body has changed: /.');
  });

  describe('a cause that shifts the page hides no second edit', () => {
    // For each, the styles and the body before and after, and where the second edit is.
    const seconds = {
      'a style attribute beside a variable': [
        ':root{--c:red}i{color:var(--c)}',
        '<i>a</i>',
        ':root{--c:tan}i{color:var(--c)}',
        '<i style="color:blue">a</i>',
        ['i: color'],
      ],
      'two rules for one property': [
        '#x{color:red}i{color:red}',
        '<i id="x">a</i>',
        '#x{color:blue}i{color:tan}',
        '<i id="x">a</i>',
        ['#x: color'],
      ],
      'a new wrapper': ['', '<p>a</p>', '', '<p><b>a</b></p>', ['b: font-weight']],
      'a lost space': ['', '<p><b>a</b> <i>b</i></p>', '', '<p><b>a</b><i>b</i></p>', ['i']],
      'a closed root': [
        '',
        '<div><template shadowrootmode="closed">a</template></div>',
        '',
        '<div><template shadowrootmode="closed">b</template></div>',
        ['div'],
      ],
      'the size of generated content': [
        'i::before{content:"";float:left;width:5px}',
        '<i>a</i>',
        'i::before{content:"";float:left;width:9px}',
        '<i>a</i>',
        ['i::before: width'],
      ],
      'a font face': [
        '@font-face{font-family:F;src:local(A)}i{font-family:F}',
        '<i>a</i>',
        '@font-face{font-family:F;src:local(B)}i{font-family:F}',
        '<i>a</i>',
        ['@font-face F'],
      ],
    };
    const rows = Object.entries(seconds).map(([name, [oldRules, old, rules, now, places]]) => [
      name,
      styled(oldRules, `<h1>T</h1>${old}`),
      styled(`h1{padding:9px}${rules}`, `<h1>T</h1>${now}`),
      ['h1: padding', ...places].sort(),
    ]);
    testPages(rows, { format: (changes) => changes.map(({ where }) => where).sort() });
  });

  test('an accepted cause covers no later edit of the same thing', async () => {
    const pages = (c) => ({
      '/0': styled(c ? `.a{padding:9px;color:${c}}` : ''),
      '/1': c ? styled(`h2{color:${c}}`, '<h2>New</h2><p>a</p>') : styled('', '<p>a</p>'),
      '/2': styled(c ? '.a{padding:9px;background:url(/a.png)}' : ''),
      '/3': styled(`:root{--c:${c === 'tan' ? c : 'red'}}${c ? '.a{padding:9px;color:var(--c)}' : ''}`),
      '/4': styled(c ? `@media (min-width:${c === 'tan' ? 1 : 2}px){.a{padding:9px}}` : ''),
      '/a.png': png(c === 'tan' ? '0000ff' : 'ff0000'),
    });
    const { project, after } = await sitesWithAssets(pages(), pages('red'), LOOK);
    await project.diff();
    expect((await project.run('accept', '--all')).code).toBe(0);
    Object.assign(after.pages, pages('tan'));
    expect(Object.values((await project.diff()).results)).toEqual(Array(5).fill('changed'));
  });

  describe('files that only a browser finds count, and so does the box of what is emptied', () => {
    const same = (name, html) => [name, html, html, [expect.any(String)]];
    testPages(
      [
        same('a handler', page(`<input autofocus onfocusin="this.outerHTML='<img src=/a'+'.png>'">`)),
        same(
          'a script that names JSON',
          page(`<script data-type="application/json">document.write('<img src=/a'+'.png>')</script>`),
        ),
        [
          'emptied',
          styled(''),
          styled('.a{padding:9px}', '<p class="a">Other</p><p>More</p>'),
          ['.a: padding 0 → 9px'],
        ],
      ],
      {
        files: [{ '/a.png': png('ff0000') }, { '/a.png': png('0000ff') }],
        config: { ...LOOK, dom_transform: [{ type: 'empty', selector: '.a' }] },
      },
    );
  });

  test('a page that never settles is an error that costs only that page', async () => {
    const volatile = (note) => page(`<p id="x">${note}</p><script>setInterval(()=>x.append(1),50)</script>`);
    const { project } = await twoSites(
      { '/0': volatile(1), '/1': page('a') },
      { '/0': volatile(2), '/1': page('b') },
      LOOK,
    );
    const report = await project.diff();
    expect([report.paths['/0'].message, report.results['/1']]).toEqual([
      expect.stringContaining('did not settle in 10 s: it keeps changing'),
      'changed',
    ]);
  });

  test("the browser posts nothing, and gets only another host's styles and images, once", async () => {
    const other = await startSite({ '/a.css': css('p{color:red}'), '/a.js': js('') });
    const version = (word) =>
      page(
        `<p>${word}</p><script src="${other.url}/a.js"></script><script>fetch("/save",{method:"POST"});fetch("/logout");new WebSocket("ws://127.0.0.1:${other.port}/w")</script>`,
        sheet(`${other.url}/a.css`),
      );
    const { project, after } = await sitesWithAssets({ '/': version('a') }, { '/': version('b') }, LOOK);
    await project.diff();
    expect([other, after].map(({ requests }) => requests.map(({ path }) => path))).toEqual([['/a.css'], ['/']]);
    for (const named of [`127.0.0.1:${other.port}`, 'POST /save', '/logout']) expect(project.said).toContain(named);
  });

  test('a baseline is drawn from what its scripts asked for when it was stored', async () => {
    const { site, project } = await oneSite({
      '/': page('<p id="x"></p><script>fetch("/data").then(r=>r.text()).then(t=>x.append(t))</script>'),
      '/data': js('Old'),
    });
    project.configure({ ...LOOK, after: { url: site.url } });
    await project.call('crawl');
    site.pages['/data'] = js('New');
    expect(edits(await project.diff())).toEqual([['p', 'Old', 'New']]);
  });

  test('with all, an edit is one group with its picture, and what shows nowhere comes last', async () => {
    const site = (colour, word) => ({
      '/': page(`<h1>Shop</h1><p>Open ${word} now</p>`, sheet('/a.css')),
      '/a.css': css(`.unused{top:${word.length}px}h1{background:${colour}}`),
    });
    const { project } = await sitesWithAssets(site('red', 'weekly'), site('tan', 'daily'), { ...LOOK, compare: 'all' });
    const { groups } = await project.diff();
    expect(groups.map(({ stake, changes }) => [stake, changes.length])).toEqual([
      ['read', 1],
      ['read', 2],
      ['unseen', 1],
    ]);

    const tab = await openTab(`${await project.serve()}/files/report.html`);
    expect(await tab.locator('.card:has(.crops)').count()).toBe(2);
    await tab.locator('.card a[href*="diffs/"]:not(.picture)').first().click();
    await tab.getByRole('slider').fill('20');
    expect(
      await tab
        .locator('.stages')
        .evaluate((stage) => [stage.style.getPropertyValue('--split'), stage.querySelectorAll('.after .mark').length]),
    ).toEqual(['20%', 1]);
    await expect.poll(() => tab.locator('.stage .after img').evaluate(({ naturalWidth }) => naturalWidth)).toBe(640);
    expect(await seriousAxeFindings(tab)).toEqual([]);
  });
});

test('an unchanged site with no scripts needs no browser, and a changed one says how to get it', async () => {
  const site = { '/': page('<img src="/a.png">'), '/a.png': png('ff0000') };
  const { project, after } = await sitesWithAssets(site, { ...site }, LOOK);
  const diff = () => project.start(['diff'], { env: { CHROME_PATH: project.at('none') } }).done;
  expect((await diff()).code).toBe(0);
  after.pages['/a.png'] = png('0000ff');
  expect(await diff()).toMatchObject({ code: 1, err: expect.stringContaining('set CHROME_PATH') });
});
