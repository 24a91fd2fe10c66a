// Sites that are made on request from the page's number, so that any size costs no disk.

const WORDS = 'river stone cloud maple harbour signal lantern meadow copper orbit timber violet summit ember'.split(
  ' ',
);

function sentence(seed, length) {
  let state = seed;
  const words = Array.from({ length }, () => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    return WORDS[(state >>> 16) % WORDS.length] + (state % 5 === 0 ? state % 997 : '');
  });
  return words.join(' ');
}

function sections(seed, bytes) {
  let html = '';
  for (let n = seed; html.length < bytes; n++) {
    html += `<section><h2>${sentence(n, 3)}</h2>\n<p>${sentence(n + 1e6, 30)} <a href="#s${n}">${sentence(n + 2e6, 2)}</a></p></section>\n`;
  }
  return html;
}

const asPage = (title, body) => ({
  type: 'text/html; charset=utf-8',
  body: `<!DOCTYPE html>\n<html lang="en"><head><title>${title}</title></head>\n<body><main>${body}</main></body></html>\n`,
});

export function generatedPaths(pages) {
  return Array.from({ length: pages }, (_, n) => `/page/${n}`);
}

/** Pages of 10 KB. In the `edited` site every tenth has an edit of its own. */
export function manyPages(edited) {
  const bodies = Array.from({ length: 50 }, (_, n) => sections(n * 100, 9800));
  return (path) => {
    const n = Number(/^\/page\/(\d+)$/.exec(path)[1]);
    const price = edited && n % 10 === 0 ? n + 1 : n;
    return asPage(`Page ${n}`, `<h1>Page ${n}</h1><p>It costs ${price} crowns.</p>${bodies[n % bodies.length]}`);
  };
}

/** The same, with a stylesheet and a script on each page, and an image of its own on every tenth. */
export function manyPagesWithAssets(edited) {
  const pages = manyPages(edited);
  return (path) => {
    if (path === '/site.css') return { type: 'text/css', body: 'main { margin: auto }' };
    if (path === '/site.js') return { type: 'text/javascript', body: 'document.body.className = "js";' };
    if (path.endsWith('.svg')) return { type: 'image/svg+xml', body: `<svg><text>${path}</text></svg>` };
    const { type, body } = pages(path);
    const image = path.endsWith('5') ? `<img src="${path}.svg" alt="">` : '';
    const files = `${image}<link rel="stylesheet" href="/site.css"><script src="/site.js"></script>`;
    return { type, body: body.replace('</main>', `</main>${files}`) };
  };
}

const TEMPLATE = sections(0, 1500);

/** A page of 3 KB, half of it the site's template. The `edited` one has another last sentence. */
export function movedPage(n, edited) {
  const own = Array.from(
    { length: 6 },
    (_, line) => `<p>${sentence(7 * n + line + (edited && line === 5 ? 9e6 : 3e6), 30)}</p>`,
  );
  return asPage(`Page ${n}`, TEMPLATE + own.join('\n'));
}

/** One page, of which the `edited` site keeps no sentence. */
export function onePage(edited, bytes) {
  const page = asPage('One page', sections(edited ? 5e6 : 0, bytes));
  return () => page;
}
