import net from 'node:net';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { certificate, startProxy, startSocksProxy } from '../support/network.js';
import { Project, twoSites } from '../support/project.js';
import { listen, redirect, startSite, text } from '../support/site.js';

const ok = text('ok');
const basic = (login) => `Basic ${Buffer.from(login).toString('base64')}`;

/** Why a page cannot be fetched with these options; undefined if it can. */
async function failureOf(url, curl_opts, path = '/') {
  const project = new Project().configure({ after: { url, curl_opts }, settings: { retries: 0 } }, [path]);
  return (await project.call('store')).failures[0]?.message;
}

function setVariables(variables) {
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
  onTestFinished(() => vi.unstubAllEnvs());
}

test.for([
  [{ userpwd: 'u:p:ä' }, { authorization: basic('u:p:ä') }],
  [{ cookie: 'a=1; b=2' }, { cookie: 'a=1; b=2' }],
  [
    { useragent: 'Probe/1', referer: 'https://example.com/' },
    { 'user-agent': 'Probe/1', referer: 'https://example.com/' },
  ],
  [{ headers: { 'X-Key': 7, Host: 'site.test' } }, { 'x-key': '7', host: 'site.test' }],
  [{ httpheader: ['X-Key: a: b', 'X-Empty;', 'Accept:'] }, { 'x-key': 'a: b', 'x-empty': '', accept: undefined }],
])('%j is sent', async ([options, expected]) => {
  const site = await startSite({ '/': ok });
  await failureOf(site.url, options);
  for (const [name, value] of Object.entries(expected)) expect(site.requests[0].headers[name]).toBe(value);
});

test("a header that is listed twice is sent twice, and a side's replaces the general one", async () => {
  let lines;
  const site = await startSite({
    '/': (request) => {
      lines = request.headersDistinct;
      return ok;
    },
  });
  const after = { url: site.url, curl_opts: { httpheader: ['X-A: 1', 'x-a: 2', 'Host: a.test', 'Host: b.test'] } };
  await new Project().configure({ after, settings: { curl_opts: { headers: { 'X-A': 0 } } } }, ['/']).call('store');
  expect(lines).toMatchObject({ 'x-a': ['1', '2'], host: ['a.test'] });
});

test('cookiefile sends the cookies that fit, and those that the site sets', async () => {
  const site = await startSite({
    '/': { status: 302, headers: { location: '/next', 'set-cookie': 'set=4' } },
    '/next': ok,
  });
  const project = new Project();
  const line = (domain, path, expires, name) => [domain, 'FALSE', path, 'FALSE', expires, name, '1'].join('\t');
  const lines = [
    line('127.0.0.1', '/', 0, 'a'),
    line('#HttpOnly_127.0.0.1', '/', 0, 'b'),
    line('127.0.0.1', '/', 1, 'old'),
    line('127.0.0.1', '/admin', 0, 'deep'),
    line('example.com', '/', 0, 'foreign'),
  ];
  project.write('cookies.txt', `# Netscape HTTP Cookie File\r\n${lines.join('\r\n')}\r\n`);
  await failureOf(site.url, { cookiefile: project.at('cookies.txt') });
  expect(site.requests.map(({ headers }) => headers.cookie)).toEqual(['a=1; b=1', 'a=1; b=1; set=4']);
});

test('followlocation and maxredirs', async () => {
  const site = await startSite({
    '/': redirect('/1', 301),
    '/1': redirect('/2'),
    '/2': ok,
    '/loop': redirect('/loop'),
  });
  expect(await failureOf(site.url, { maxredirs: 2 })).toBeUndefined();
  expect(await failureOf(site.url, { maxredirs: 1 })).toContain('more than 1 redirects');
  expect(await failureOf(site.url, { followlocation: false })).toMatch(/HTTP 301 .* redirected to .*\/1$/);
  expect(await failureOf(site.url, {}, '/loop')).toContain('more than 30 redirects');
});

test.for([[{ timeout: '0.2' }], [{ timeout_ms: 200, timeout: 99 }]])(
  '%j ends an answer that drips for ever',
  async ([options]) => {
    const drip = (_, response) => {
      const timer = setInterval(() => response.write('x'), 20);
      response.on('close', () => clearInterval(timer));
    };
    expect(await failureOf((await startSite({ '/': drip })).url, options)).toContain('timed out');
  },
);

test.for([[{ connecttimeout: 1 }], [{ connecttimeout_ms: 200 }]])(
  '%j ends a handshake that stalls',
  { tags: 'slow' },
  async ([options]) => {
    const port = await listen(net.createServer());
    expect(await failureOf(`https://127.0.0.1:${port}`, options)).toContain('timed out while connecting');
  },
);

test('max_recv_speed_large slows the transfer', async () => {
  const site = await startSite({ '/': text('x'.repeat(200_000)) });
  expect(await failureOf(site.url, { max_recv_speed_large: 1_000_000 })).toBeUndefined();
  expect(await failureOf(site.url, { max_recv_speed_large: 20_000, timeout: 1 })).toContain('timed out');
});

describe('TLS', () => {
  test('ssl_verifypeer, ssl_verifyhost, cainfo and resolve', { tags: 'process' }, async () => {
    const { tls, certFile: cainfo } = certificate(new Project(), 'site.test');
    const { port } = await startSite({ '/': ok }, tls);
    const at = (host, options) =>
      failureOf(`https://${host}:${port}`, { resolve: [`${host}:${port}:127.0.0.1`], ...options });
    expect(await at('wrong.test', {})).toBeUndefined();
    expect(await at('site.test', { ssl_verifypeer: true })).toMatch(/self.signed/);
    expect(await at('site.test', { ssl_verifypeer: true, cainfo })).toBeUndefined();
    expect(await at('wrong.test', { ssl_verifypeer: true, cainfo })).toContain('does not match');
    expect(await at('wrong.test', { ssl_verifypeer: true, cainfo, ssl_verifyhost: 0 })).toBeUndefined();
    expect(await at('wrong.test', { ssl_verifypeer: false, ssl_verifyhost: 2 })).toContain('does not match');
  });

  test('sslcert and sslkey, for the own origin alone', { tags: 'process' }, async () => {
    const project = new Project();
    const [server, client] = [certificate(project, 'site.test'), certificate(project, 'client.test')];
    const demanding = { ...server.tls, ca: client.tls.cert, requestCert: true };
    const other = await startSite({ '/': ok }, demanding);
    const site = await startSite({ '/': ok, '/away': redirect(other.url) }, demanding);
    const options = { sslcert: client.certFile, sslkey: client.keyFile };
    expect(await failureOf(site.url, {})).toBeDefined();
    expect(await failureOf(site.url, options)).toBeUndefined();
    expect(await failureOf(site.url, options, '/away')).toBeDefined();
    await expect(failureOf(site.url, { ...options, sslkey: server.keyFile })).rejects.toThrow('matching pair');
  });
});

describe('proxies', () => {
  test('http goes through as a request and https as a tunnel, with the login', { tags: 'process' }, async () => {
    const { tls, certFile: cainfo } = certificate(new Project(), 'site.test');
    const [plain, secure] = [await startSite({ '/': ok }), await startSite({ '/': ok }, tls)];
    const [forPlain, forSecure] = [await startProxy(plain.port), await startProxy(secure.port)];
    expect(await failureOf('http://site.test', { proxy: forPlain.url.slice(7), proxyuserpwd: 'u:p' })).toBeUndefined();
    const options = { proxy: forSecure.url.replace('//', '//u:p@'), ssl_verifypeer: true, cainfo };
    expect(await failureOf('https://site.test', options)).toBeUndefined();
    expect([...forPlain.asked, ...forSecure.asked]).toEqual([
      { line: 'GET http://site.test/', login: basic('u:p') },
      { line: 'CONNECT site.test:443', login: basic('u:p') },
    ]);
    expect(secure.requests[0].headers['proxy-authorization']).toBeUndefined();
    expect(await failureOf('https://wrong.test', options)).toContain('does not match');
  });

  test('connecttimeout covers the tunnel, and a failure names the proxy', async () => {
    const proxy = `http://127.0.0.1:${await listen(net.createServer())}`;
    expect(await failureOf('https://site.test', { proxy, connecttimeout: 1, timeout: 20 })).toContain(
      `waiting for an answer (by way of the proxy ${proxy})`,
    );
  });

  test("an https proxy's certificate and the site's are each checked against their own name", {
    tags: 'process',
  }, async () => {
    const project = new Project();
    const [own, proxys] = [certificate(project, 'site.test'), certificate(project, 'proxy.test')];
    const { port } = new URL((await startProxy((await startSite({ '/': ok }, own.tls)).port, proxys.tls)).url);
    const trust = { ssl_verifypeer: true, cainfo: own.certFile, proxy_cainfo: proxys.certFile };
    const through = (name, url, more) =>
      failureOf(url, { ...trust, proxy: `https://${name}:${port}`, resolve: `*:${port}:127.0.0.1`, ...more });
    expect(await through('proxy.test', 'https://site.test')).toBeUndefined();
    expect(await through('proxy.test', 'https://proxy.test')).toContain('does not match');
    expect(await through('site.test', 'https://site.test')).toContain('does not match');
    expect(await through('site.test', 'http://site.test')).toContain('does not match');
    expect(await through('proxy.test', 'https://site.test', { proxy_cainfo: null })).toMatch(/self.signed/);
  });

  test.for(['https', 'socks5'])(
    'through %s by address, the name is checked and Node does not warn',
    { tags: 'process' },
    async (kind) => {
      const project = new Project();
      const { tls } = certificate(project, 'localhost');
      const { url, port } = await startSite({ '/': ok }, tls);
      const proxy = kind === 'https' ? (await startProxy(port, tls)).url : await startSocksProxy(port);
      const curl_opts = { proxy, proxy_ssl_verifypeer: false };
      const run = await project.configure({ after: { url, curl_opts } }, ['/']).start(['store']).done;
      expect([run.code, run.all]).toEqual([0, expect.not.stringContaining('Warning')]);
      expect(await failureOf(url, { ...curl_opts, ssl_verifyhost: 2 })).toContain('does not match');
      expect(await failureOf('https://localhost', { ...curl_opts, ssl_verifyhost: 2 })).toBeUndefined();
    },
  );

  test.for([
    ['http', 'Proxy Authentication Required'],
    ['https', 'the tunnel was refused with HTTP 407'],
  ])('a proxy that wants a login for %s says so', async ([scheme, cause]) => {
    const refuse = (socket) => socket.once('data', () => socket.end('HTTP/1.1 407 No\nContent-Length: 0\n\n'));
    const proxy = `127.0.0.1:${await listen(net.createServer(refuse))}`;
    expect(await failureOf(`${scheme}://site.test`, { proxy })).toContain(cause);
  });

  test('socks5', async () => {
    const site = await startSite({ '/': ok });
    expect(await failureOf('http://site.test', { proxy: await startSocksProxy(site.port) })).toBeUndefined();
    expect(site.requests).toHaveLength(1);
  });

  test.for([
    [{ http_proxy: true }, {}, 1],
    [{ ALL_PROXY: true }, {}, 1],
    [{ HTTP_PROXY: true, https_proxy: true }, {}, 0],
    [{ http_proxy: true, no_proxy: 'example.com, .test' }, {}, 0],
    [{ http_proxy: true, no_proxy: 'ite.test' }, {}, 1],
    [{ http_proxy: true, no_proxy: '*' }, { noproxy: '' }, 1],
    [{ http_proxy: true }, { noproxy: 'site.test' }, 0],
    [{ http_proxy: true }, { proxy: '' }, 0],
  ])('variables %j with %j: %i through the proxy', async ([variables, options, count]) => {
    const site = await startSite({ '/': ok });
    const proxy = await startProxy(site.port);
    setVariables(
      Object.fromEntries(Object.entries(variables).map(([name, value]) => [name, value === true ? proxy.url : value])),
    );
    expect(
      await failureOf(`http://site.test:${site.port}`, { resolve: `site.test:${site.port}:127.0.0.1`, ...options }),
    ).toBeUndefined();
    expect(proxy.asked).toHaveLength(count);
  });
});

test('credentials reach their own origin, and no other, no output and no file', { tags: 'process' }, async () => {
  const password = 'hush/p@ss#1';
  const third = await startSite({ '/': ok });
  const pages = (words) => ({ '/a': text(words), '/away': redirect(third.url), '/gone': { status: 404 } });
  const { project, before, after } = await twoSites(pages('a'), pages('b'));
  project.configure({
    before: { url: before.url, curl_opts: { cookie: `id=\${COOKIE}`, headers: { 'X-Key': 'hush-key' } } },
    after: { url: after.url.replace('//', `//u:\${PASSWORD}@`) },
  });
  const words = ['diff', '-v', '-d', '--report-format=html,json,junit,markdown', '--output', 'sitediff/one.html'];
  const run = await project.start(words, { env: { PASSWORD: password, COOKIE: 'hush-cookie' } }).done;
  expect(run.out).toContain('[CHANGED] /a');

  const secrets = ({ requests }) =>
    requests.map(({ headers }) => [headers.authorization, headers.cookie, headers['x-key']].filter(Boolean));
  expect(secrets(before)).toEqual(Array(3).fill(['id=hush-cookie', 'hush-key']));
  expect(secrets(after)).toEqual(Array(3).fill([basic(`u:${password}`)]));
  expect(secrets(third)).toEqual([[], []]);
  project.remove('sitediff/sitediff.yaml');
  expect(run.all + Object.values(project.files('sitediff')).join()).not.toContain('hush');
});
