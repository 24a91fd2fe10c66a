import net from 'node:net';
import tls from 'node:tls';
import { describe, expect, test } from 'vitest';
import { toHttpOptions } from '../../../src/config/curl-options.js';
import { HttpClient } from '../../../src/site/http/client.js';
import { ResponseRepairer } from '../../../src/site/http/repair-response-stream.js';
import { certificate, startProxy, startSocksProxy } from '../../support/network.js';
import { Project, resultOf } from '../../support/project.js';
import { listen, startSite, text } from '../../support/site.js';
import { BODY, READABLE, reply, UNREADABLE } from '../../support/sloppy.js';

const closing = (bytes) => (socket) => socket.end(bytes, 'latin1');

async function rawSite(answer, secure) {
  const site = { requests: [], connections: 0 };
  const onSocket = (socket) => {
    site.connections++;
    socket.on('error', () => {});
    socket.on('data', (request) => {
      site.requests.push(`${request}`);
      answer(socket);
    });
  };
  const server = secure ? tls.createServer(secure, onSocket) : net.createServer(onSocket);
  site.port = await listen(server.on('connection', (tcp) => Object.assign(site, { tcp })));
  site.url = `${secure ? 'https' : 'http'}://127.0.0.1:${site.port}`;
  return site;
}

async function compared(url, curl_opts, paths = ['/a']) {
  const before = await startSite({ '*': BODY });
  const config = { before: { url: before.url }, after: { url, curl_opts }, settings: { retries: 0, concurrency: 1 } };
  return (await new Project().configure(config, paths).diff()).paths['/a'];
}

test.for(Object.entries(READABLE))('a reply with %s is read at the first try', async ([, bytes]) => {
  const site = await rawSite(closing(bytes));
  expect(await compared(site.url)).toMatchObject({ result: 'unchanged' });
  expect(site.requests).toHaveLength(1);
});

test.for(Object.entries(UNREADABLE))('a reply with %s is an error', async ([, [bytes, cause]]) => {
  expect((await compared((await rawSite(closing(bytes))).url)).message).toMatch(cause);
});

test('a reply is mended alike when it comes a byte at a time', () => {
  const mended = (parts) => {
    const passed = [];
    const mender = new ResponseRepairer((bytes) => passed.push(bytes));
    mender.expectResponse();
    for (const part of parts) mender.receive(Buffer.from(part, 'latin1'));
    return Buffer.concat(passed).toString('latin1');
  };
  for (const bytes of Object.values(READABLE)) expect(mended([...bytes])).toBe(mended([bytes[0], bytes.slice(1)]));
});

test('a tidy reply is passed as it came, in one piece', () => {
  for (const bytes of [
    reply('X-A: 1\r\n'),
    'HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n1\r\na\r\n0\r\n\r\n',
  ]) {
    const passed = [];
    const mender = new ResponseRepairer((part) => passed.push(`${part}`));
    mender.expectResponse();
    mender.receive(Buffer.from(bytes));
    expect([passed, mender.isInResponse]).toEqual([[bytes], false]);
  }
});

test.for(['http', 'https'])(
  'a body of unknown length that ends in a reset is an error over %s',
  { tags: 'process' },
  async (scheme) => {
    const secure = scheme === 'https' && certificate(new Project(), 'site.test').tls;
    const site = await rawSite(
      (socket) => socket.write(READABLE['no length'], () => site.tcp.resetAndDestroy()),
      secure,
    );
    expect((await compared(site.url)).message).toContain('reset');
  },
);

test('a sloppy site keeps its connections, and is asked once for each page', async () => {
  const site = await rawSite((socket) => socket.write(READABLE['sloppy chunks']));
  await compared(site.url, {}, ['/a', '/b', '/c', '/d', '/e', '/f']);
  expect(site.requests).toHaveLength(6);
  expect(site.connections).toBeLessThan(3);
});

test('a form is posted once to a sloppy site', async () => {
  const site = await rawSite(closing(READABLE['an unasked 100']));
  const client = new HttpClient({ address: { base: site.url }, http: toHttpOptions([]) });
  const url = new URL(site.url);
  const answer = await client.request(url, 0, { type: 'text/plain', body: Buffer.from('a=1'), from: url });
  await client.close();
  expect(`${answer.body}`).toBe(BODY);
  expect(site.requests.join().match(/POST/g)).toHaveLength(1);
});

test('a sloppy reply that stalls times out', async () => {
  const site = await rawSite((socket) => socket.write(reply('X A: 1\n').slice(0, -3)));
  expect((await compared(site.url, { timeout: 0.2 })).message).toContain('timed out');
});

test.for(['bare line feeds', 'no length'])(
  '%s is read over TLS and through proxies',
  { tags: 'process' },
  async (name) => {
    const secure = certificate(new Project(), 'site.test').tls;
    const site = await rawSite(closing(READABLE[name]), secure);
    const relay = await rawSite(closing(READABLE[name]));
    const proxies = [await startProxy(site.port), await startProxy(site.port, secure)].map(({ url }) => url);
    for (const proxy of ['', ...proxies, await startSocksProxy(site.port)]) {
      expect(await compared(site.url, { proxy, proxy_ssl_verifypeer: false })).toMatchObject({ result: 'unchanged' });
    }
    expect(await compared(relay.url, { proxy: await startSocksProxy(relay.port) })).toMatchObject({
      result: 'unchanged',
    });
    expect(await compared('http://site.test', { proxy: relay.url })).toMatchObject({ result: 'unchanged' });
  },
);

describe('types and charsets', () => {
  test.for([
    'text/html charset=latin1',
    'text/html, text/html; charset=latin1',
    'text/html; charset=latin1, text/html',
    'text/html,charset=latin1',
    '"text/html"; charset=latin1',
    'html; charset=latin1',
    'charset=latin1',
    '*/*',
    [['text/html; charset=latin1', '']],
  ])('a page of the type %j is HTML', async (type) => {
    const typed = (words) => ({ type: [type].flat(2), body: Buffer.from(text(words), 'latin1') });
    expect(await resultOf(text('<b id="a">é</b>'), typed('<b id=a>é</b>'))).toBe('unchanged');
    expect(await resultOf(text('é'), typed('è'))).toBe('changed');
  });

  const filler = `<!-- <meta charset="koi8-r"> ${'x'.repeat(5000)} --><script>'<meta charset="koi8-r">'</script>`;

  test.for(['<meta charset="windows-1251">', '<meta http-equiv=Content-Type content="text/html; charset=cp1251">', ''])(
    'after 4 KB, %j is heeded, and no tag in a comment or script',
    async (meta) => {
      const late = { type: 'text/html', body: Buffer.from(`${filler}${meta}<p>\xe6`, 'latin1') };
      expect(await resultOf(`${filler}${meta}<p>${meta ? 'ж' : 'æ'}`, late)).toBe('unchanged');
    },
  );
});
