import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readSitemaps } from '../../src/crawl/fetch-sitemaps.js';
import { oneSite } from '../support/project.js';
import { startSite, text } from '../support/site.js';

const file = (body) => ({ type: 'application/xml', body });
const entries = (...urls) => urls.map((url) => `<url><loc>${url}</loc></url>`).join('');
const urlset = (...urls) => `<?xml version="1.0"?><urlset>${entries(...urls)}</urlset>`;
const FATAL =
  '<br />\n<b>Fatal error</b>:  Allowed memory size exhausted in <b>/srv/map.php</b> on line <b>9</b><br />';

/** Crawls a site whose files `filesAt` gives. A text among them may name the site as `@`. */
async function crawl(filesAt) {
  const { project, site } = await oneSite({ '/': text('Home') }, { sitemap: true, retries: 0 });
  for (const path of ['/a', '/b']) site.pages[path] = text(path);
  for (const [path, body] of Object.entries(typeof filesAt === 'function' ? filesAt(site.url) : filesAt))
    site.pages[path] = body.status ? body : file(typeof body === 'string' ? body.replaceAll('@', site.url) : body);
  const { paths, isComplete } = await project.call('crawl');
  return { paths: paths.slice(1), isComplete, said: project.said, project };
}

describe('a whole sitemap', () => {
  const FORMATS = {
    RSS: '<rss><channel><link>@/no</link><image><url>@/no.png</url></image><item><title>Fatal error</title><link>@/a</link><guid>@/no</guid></item><item><guid>@/b</guid></item></channel></rss>',
    'RSS 1':
      '<rdf:RDF><channel><link>@/no</link></channel><item><link><![CDATA[@/a]]></link></item><item><link>@/b</link></item></rdf:RDF>',
    Atom: '<feed xml:base="@/x/"><link href="@/no"/><entry><link rel="edit" href="@/no"/><link href="../a"/></entry><entry><source><link href="@/no"/></source><link rel="alternate" href="@/b"></link></entry></feed>',
    alternates:
      '<urlset><url><xhtml:link rel="alternate" hreflang="de" href="@/b"/><loc>@/a</loc><image:image><image:loc>@/no.png</image:loc></image:image></url></urlset>',
    nested: `<urlset>${entries('@/a')}${urlset('@/b')}</urlset>`,
    'nested in an index': `<sitemapindex>${urlset('@/a', '@/b')}</sitemapindex>`,
    'two in one file': urlset('@/a') + urlset('@/b'),
    prefixed: '<s:urlset><s:url><s:loc>@/a</s:loc></s:url><s:url><s:loc>/b</s:loc></s:url></s:urlset>',
    'with leftovers': `<urlset>\\n${entries('@/a')};${entries('@/b')}</urlset><!-- cached -->`,
    'after a notice': `<br /><b>Deprecated</b>: old() in <b>a.php</b><br />${urlset('@/a', '@/b')}`,
    text: '# pages\r\n@/a\r\n\r\n@/b',
  };
  test.for(Object.keys(FORMATS))('%s', async (name) => {
    expect(await crawl({ '/sitemap.xml': FORMATS[name] })).toMatchObject({
      paths: ['/a', '/b'],
      isComplete: true,
      said: '',
    });
  });

  test('a page in its place is none, though it quotes one', async () => {
    const { paths, isComplete, said } = await crawl({ '/sitemap.xml': text(urlset('@/a')) });
    expect([paths, isComplete]).toEqual([[], true]);
    expect(said).toContain('No sitemap was found');
  });
});

describe('a sitemap that is cut off', () => {
  const long = (url) => Array.from({ length: 500 }, (_, n) => `${url}/a#${n * 7919}`);
  const half = (bytes) => bytes.subarray(0, bytes.length >> 1);
  const CUTS = {
    'after an entry': () => `<urlset>${entries('@/a')}`,
    'in a location': () => `<urlset>${entries('@/a')}<url><loc>@/b`,
    'in a tag': () => `<urlset>${entries('@/a')}</urls`,
    'around a whole one': () => `<urlset>${urlset('@/a')}`,
    'by an error': () => `<urlset>${entries('@/a')}<url><loc>@/b${FATAL}`,
    'by an error, and then closed': () => `<urlset>${entries('@/a')}${FATAL}</urlset>`,
    'by an error in a location': () => urlset('@/a', FATAL),
    RSS: () => '<rss><channel><item><link>@/a</link></item><item>',
    Atom: () => '<feed><entry><link href="@/a"/></entry>',
    text: () => `@/a\n@/b${FATAL}`,
    gzip: (url) => half(gzipSync(urlset(...long(url)))),
    'gzip of text': (url) => half(gzipSync(long(url).join('\n'))),
    'gzip with an error': (url) => Buffer.concat([half(gzipSync(urlset(...long(url)))), Buffer.from(FATAL)]),
    'gzip with a wrong checksum': (url) =>
      Buffer.concat([gzipSync(urlset(`${url}/a`)).subarray(0, -8), Buffer.alloc(8)]),
  };
  test.for(Object.keys(CUTS))('%s gives its entries, and an incomplete crawl', async (name) => {
    const { paths, isComplete, said } = await crawl((url) => ({ '/sitemap.xml': CUTS[name](url) }));
    expect([paths, isComplete]).toEqual([['/a'], false]);
    expect(said).toMatch(/Sitemap read only in part: .*(?:cut off|error message).*\/sitemap\.xml; \d+ entr/);
  });

  test.for(['<?xml version="1.0"?>\n', '<?xml version="1.0"?><urlset xmlns="ht', FATAL, Buffer.from([0x1f, 0x8b, 8])])(
    'before its root is not taken for none: %j',
    async (body) => {
      expect((await crawl({ '/sitemap.xml': body })).isComplete).toBe(false);
    },
  );

  test('is followed as far as it goes if it is an index, and lets no diff pass', async () => {
    const { paths, project } = await crawl({
      '/sitemap.xml': '<sitemapindex><sitemap><loc>@/1.xml</loc></sitemap><sitemap><lo',
      '/1.xml': urlset('@/a'),
    });
    expect(paths).toEqual(['/a']);
    project.remove('sitediff/paths.txt');
    await expect(project.diff()).rejects.toThrow(/sitemap/);
  });
});

describe('robots.txt', () => {
  const LINES = {
    empty: () => 'Sitemap:\nDisallow: /x\nSitemap: # none',
    'with no scheme': (url) => `Sitemap: ${new URL(url).host}/maps.dir/s.xml`,
    'with the public host and no scheme': () => 'sitemap : www.shop.invalid/maps.dir/s.xml#main',
    'protocol-relative': (url) => `Sitemap: ${url.slice(5)}/maps.dir/s.xml`,
    'with a folder that looks like a host': () => 'Sitemap: maps.dir/s.xml',
  };
  test.for(Object.keys(LINES))('a Sitemap line %s', async (name) => {
    const place = name === 'empty' ? '/sitemap.xml' : '/maps.dir/s.xml';
    const result = await crawl((url) => ({ '/robots.txt': LINES[name](url), [place]: urlset('@/a') }));
    expect(result).toMatchObject({ paths: ['/a'], isComplete: true, said: '' });
  });

  test.for([403, 401, 404])('a sitemap is read from its own host if the site answers %i', async (status) => {
    const store = await startSite({});
    const result = await crawl((url) => {
      store.pages['/s.xml'] = file(urlset(`${url}/a`));
      return { '/robots.txt': `Sitemap: ${store.url}/s.xml`, '/s.xml': { status } };
    });
    expect(result).toMatchObject({ paths: ['/a'], isComplete: true });
  });

  test('a sitemap whose own host fails is not merely missing', async () => {
    const store = await startSite({ '*': { status: 503 } });
    const files = { '/robots.txt': `Sitemap: /1.xml\nSitemap: ${store.url}/2.xml`, '/1.xml': urlset('@/a') };
    expect(await crawl(files)).toMatchObject({ paths: ['/a'], isComplete: false });
    store.pages['*'] = { status: 404 };
    expect(await crawl(files)).toMatchObject({ paths: ['/a'], isComplete: true });
  });
});

describe('an entry with no <loc>', () => {
  const first = { '/1.xml': urlset('@/a'), '/2.xml': urlset('@/b') };
  const index = (entry) => `<sitemapindex>${entry}<sitemap><loc>@/1.xml</loc></sitemap></sitemapindex>`;

  test.for(['<sitemap/>', '<sitemap><lastmod>2020</lastmod></sitemap>', '<sitemap><loc> </loc></sitemap>'])(
    '%s is named in a warning, and the rest of the index is read',
    async (entry) => {
      const { paths, isComplete, said } = await crawl({ ...first, '/sitemap.xml': index(entry) });
      expect([paths, isComplete]).toEqual([['/a'], true]);
      expect(said).toMatch(/Sitemap read only in part: the index .*sitemap\.xml has no usable location .* in entry 1;/);
    },
  );

  test('is read if it holds the URL itself', async () => {
    const result = await crawl({
      ...first,
      '/sitemap.xml': index('<sitemap>\n @/2.xml <lastmod>2020</lastmod></sitemap>'),
      '/2.xml': '<urlset><url>@/b</url></urlset>',
    });
    expect(result).toMatchObject({ paths: ['/a', '/b'], isComplete: true, said: '' });
  });
});

describe('what is left out', () => {
  test('is counted, with an example', async () => {
    const others = entries(
      '',
      'mailto:a',
      'http://',
      'https://a.invalid/1',
      'https://a.invalid/1',
      'https://b.invalid/2',
    );
    const { paths, isComplete, said } = await crawl({
      '/sitemap.xml': `<urlset><url><lastmod>2020</lastmod></url>${entries('@/a')}${others}</urlset>`,
    });
    expect([paths, isComplete]).toEqual([['/a'], true]);
    expect(said).toMatch(/4 sitemap entries with no usable location, such as entry 1 in http.*\/sitemap\.xml/);
    expect(said).toContain('2 sitemap entries on other hosts, such as https://a.invalid/1 in');
  });

  test('is told from the public host by its number, and from what is outside the base path', async () => {
    const urls = ['https://cdn.invalid/shop/x', 'https://shop.invalid/shop/a', 'https://shop.invalid/blog'];
    const site = await startSite({ '/sitemap.xml': file(urlset(...urls)) });
    const readUrl = async (url) => {
      const reply = await fetch(url);
      return reply.ok
        ? { body: Buffer.from(await reply.arrayBuffer()), type: '' }
        : { failure: '', status: reply.status };
    };
    const { paths, outside, notices } = await readSitemaps({ base: `${site.url}/shop`, readUrl }, [true]);
    expect([...paths.keys()]).toEqual(['/a']);
    expect(outside.map(String)).toEqual([`${site.url}/blog`]);
    expect(notices).toEqual([expect.stringContaining('cdn.invalid')]);
  });
});
