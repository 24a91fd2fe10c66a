// @module-tag browser
import dgram from 'node:dgram';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import { expect, onTestFinished, test, vi } from 'vitest';
import { findBrowser } from '../../src/browser/find-installed-browser.js';
import { js } from '../support/assets.js';
import { hasBrowser } from '../support/browser.js';
import { twoSites } from '../support/project.js';
import { listen, page } from '../support/site.js';

const TOKEN = 'k7x2Qpz9w4b4n9Wlr3t8';
// The headless shell and the whole browser read different flags.
const BROWSERS = hasBrowser ? [...new Set([findBrowser(), '/usr/bin/chromium'])].filter(fs.existsSync) : [];

test.for(BROWSERS)('connections are named, and none gets out of %s', async (browser) => {
  vi.stubEnv('CHROME_PATH', browser);
  onTestFinished(() => vi.unstubAllEnvs());
  const arrivals = [];
  const udp = dgram.createSocket('udp4').on('message', () => arrivals.push('UDP'));
  await once(udp.bind(0, '127.0.0.1'), 'listening');
  onTestFinished(() => udp.close());
  const udpHost = `127.0.0.1:${udp.address().port}`;
  const tcpHost = `127.0.0.1:${await listen(net.createServer(() => arrivals.push('TCP')))}`;
  const pages = {
    '/': page(`<script type="module">
      new WebSocket('ws://' + location.host + '/live/${TOKEN}?sid=${TOKEN}');
      new WebSocket('ws://${tcpHost}/${TOKEN}');
      new Worker('/worker.js');
      new SharedWorker('/shared.js');
      new SharedWorker(URL.createObjectURL(new Blob(['fetch("http://${tcpHost}/")'])));
      new EventSource('/events?token=${TOKEN}');
      new WebTransport('https://${udpHost}/').ready.catch(() => {});
      const turn = { urls: 'turn:${tcpHost}?transport=tcp', username: 'a', credential: 'b' };
      const peer = new RTCPeerConnection({ iceServers: [{ urls: 'stun:${udpHost}' }, turn] });
      peer.createDataChannel('');
      peer.onicegatheringstatechange = () => { document.body.className = peer.iceGatheringState };
      await peer.setLocalDescription();
      setTimeout(() => { document.body.className = 'complete' }, 3000);
    </script>`),
    '/worker.js': js("new WebSocket('ws://' + location.host + '/from-worker')"),
    '/shared.js': js("fetch('/from-shared')"),
  };
  const { project, after } = await twoSites(pages, pages, { browser: { render: true, wait_for: '.complete' } });
  await project.diff({ paths: ['/'] });

  expect(arrivals).toEqual([]);
  expect(after.requests.map(({ path }) => path).sort()).toEqual(['/', '/shared.js', '/worker.js']);
  const named = ['WebRTC', `WebTransport ${udpHost}`, 'shared worker /shared.js', '/events?token=…'];
  for (const name of [...named, ...['/from-worker', '/live/…?sid=…', tcpHost].map((url) => `web socket ${url}`)])
    expect(project.said).toContain(name);
  expect(project.said).not.toContain(TOKEN);
});
