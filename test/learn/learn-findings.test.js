import { describe, expect, test } from 'vitest';
import { byChance, hex, randomInt, resetChance, shuffled } from '../support/chance.js';
import { learnFrom, testEach } from '../support/learning.js';
import { twoSites } from '../support/project.js';
import { numbered, page } from '../support/site.js';

const NAMES = ['Ash', 'Beech', 'Cedar', 'Elm', 'Fir', 'Larch', 'Oak', 'Pine', 'Yew'];
const items = (names) => names.map((name) => `<li><a href="/${name}">${name}</a></li>`).join('');

/** Each shows its fault in every other fetch of the after side, and in all once `isBroken`. */
const flaky =
  (render) =>
  ({ isAfter, fetch, isBroken }) =>
    render(isBroken ?? (isAfter && fetch % 2 === 1));

async function outcome(render, options) {
  const { findings, passesWith } = await learnFrom(render, options);
  return {
    found: findings.map(({ reason, side }) => `${reason} ${side}`)[0],
    passesWhenSound: await passesWith({ both: { isBroken: false } }),
    passesWhenBroken: await passesWith({ both: { isBroken: false }, after: { isBroken: true } }),
  };
}

const reported = (found) => ({ found, passesWhenSound: true, passesWhenBroken: false });

describe('what varies on one side only is a finding, and no rule', { tags: 'slow' }, () => {
  const cases = {
    'a block that appears': flaky((fails) => `${fails ? '<div class="box">Keine Verbindung</div>' : ''}<p>Text</p>`),
    'a block that vanishes': flaky(
      (fails) => `${fails ? '' : '<form class="buy"><button>Buy</button></form>'}<p>Text</p>`,
    ),
    words: flaky((fails) => `<p class="stock">${fails ? 'Sold out' : 'In stock'}</p>`),
    'a price': flaky((fails) => `<p>Price: ${fails ? 0 : 25} EUR</p>`),
    'a day': flaky((fails) => `<p>Ships ${fails ? 'yesterday' : 'today'}</p>`),
    'bare text': flaky((fails) => `<div>${fails ? 'Keine Verbindung' : ''}<p>Text</p></div>`),
    'a message in place of random words': flaky(
      (fails) => `<p class="tip">${fails ? 'Dienst gestört' : shuffled(NAMES).slice(5).join(' ')}</p>`,
    ),
    'a duration': flaky((fails) => `<p>Ships in ${fails ? 90 : 3} days</p>`),
    'an image': flaky((fails) => `<p>Text <img src="/${fails ? 'missing' : 'kettle'}.png"></p>`),
    'an order': flaky((fails) => `<ol>${items(fails ? NAMES.toReversed() : NAMES)}</ol>`),
    'a token that goes missing': flaky((fails) => `<input name="t" value="${fails ? '' : hex()}">`),
    'a token that is cut short': flaky((fails) => `<input name="t" value="${hex(fails ? 5 : 16)}">`),
    'a counter that goes missing': flaky((fails) => `<p>Views: <b>${fails ? 'n/a' : randomInt(900)}</b></p>`),
    'a random list that goes empty': flaky(
      (fails) => `<ul class="more">${fails ? '' : items(shuffled(NAMES).slice(6))}</ul>`,
    ),
    'a line in place of a random list': flaky(
      (fails) => `<ul class="more">${fails ? '<li>Nichts</li>' : items(shuffled(NAMES).slice(6))}</ul>`,
    ),
    'a second notice': flaky(
      (fails) =>
        `${fails ? '<p class="note">Geschlossen</p>' : randomInt(2) ? '<p class="note">Try our app</p>' : ''}<h2>Text</h2>`,
    ),
  };
  testEach(cases, async (one) => expect(await outcome(one)).toEqual(reported('one-side after')));
});

describe('nor is a fault learned from one fetch, from both sides, or from one site', { tags: 'slow' }, () => {
  const sometimes = (html, when) => (state) => `${(state.isBroken ?? when(state)) ? html : ''}<p>Text</p>`;
  const [error, box] = ['<p class="m">Database connection failed</p>', '<p class="m">Keine Verbindung</p>'];
  const often = () => randomInt(2) === 1;
  const once = ({ n, isAfter, fetch }) => n === 2 && isAfter && fetch === 2;
  const onOneSite = (render) => (state) =>
    render({ ...state, isBroken: state.isBroken ?? (state.fetch === 0 ? false : undefined) });
  const list = ({ isBroken = randomInt(4) === 0 }) =>
    `<ul class="more">${isBroken ? '<li>Nichts</li>' : items(shuffled(NAMES).slice(6))}</ul>`;
  const state = ({ isBroken = often() }) => `<p>Shop: ${isBroken ? 'closed' : 'open'}</p>`;
  const isOneSite = true;
  const cases = {
    once: [sometimes(box, once), {}, 'one-side after'],
    'on both sides': [sometimes(error, often), {}, 'error null'],
    'vouched for': [sometimes(error, often), { same: true }, 'error null'],
    'a block on one site': [onOneSite(sometimes(box, often)), { isOneSite }, 'one-site null'],
    'a state on one site': [onOneSite(state), { isOneSite }, 'one-site null'],
    'a list on one site': [onOneSite(list), { isOneSite }, 'one-site null'],
  };
  testEach(cases, async ([render, options, found]) => expect(await outcome(render, options)).toEqual(reported(found)));
});

describe('what is generated is learned from one side, and the rest once the user vouches for it', {
  tags: 'slow',
}, () => {
  const cachedBefore =
    (cached, fresh) =>
    ({ isAfter, now }) =>
      isAfter ? fresh(now) : cached;
  const counter = cachedBefore('<p>7 views</p>', () => `<p>${randomInt(900)} views</p>`);
  const cases = {
    'a time': [cachedBefore('<p>Made 2025-01-02T03:04:05.678Z</p>', (now) => `<p>Made ${now.toISOString()}</p>`)],
    'a comment': [cachedBefore('<!-- took 7 ms -->', () => `<!-- took ${randomInt(900)} ms -->`)],
    'a short hash': [({ isAfter }) => `<img src="/fetch?tok=${isAfter ? 'f16446' : '318027'}">`, { same: true }],
    'a counter, vouched for': [counter, { same: true }],
    'a counter on one site': [() => `<p>${randomInt(900)} views</p>`, { isOneSite: true }],
    'a list on one site': [() => `<ul class="more">${items(shuffled(NAMES).slice(6))}</ul>`, { isOneSite: true }],
    'an offer on one site, vouched for': [
      () => `${randomInt(2) ? '<p class="ad">Offer</p>' : ''}<p>Text</p>`,
      { isOneSite: true, same: true },
    ],
  };
  const run = async ([render, options]) => {
    const { findings, passesWith } = await learnFrom(render, options);
    return [findings, await passesWith()];
  };
  testEach(cases, async (one) => expect(await run(one)).toEqual([[], true]));
});

test('--same learns steady differences that look generated, also beyond the sample, and no others', {
  tags: 'slow',
}, async () => {
  resetChance();
  const tokens = Array.from({ length: 12 }, () => hex(3));
  const render = ({ n, isAfter, width = 200, price = isAfter ? 25 : 20, opens = isAfter ? '9:30' : '9:00' }) =>
    `${n % 3 === 0 ? '<p>No image</p>' : `<img src="/fetch?w=${width}&amp;tok=${tokens[2 * n + isAfter]}">`}<p>Price ${price}</p><p>Opens ${opens}</p>`;
  const { rules, passesWith } = await learnFrom(render, { same: true, pages: 2 });
  expect(rules.map(({ title }) => title)).toEqual(["Token after 'tok' in src of img"]);
  const both = { price: 20, opens: '9:00' };
  expect([await passesWith({ both }), await passesWith({ both, after: { width: 900 } })]).toEqual([true, false]);
});

test('the command shows its progress, what its rules hid and what it found, as text', { tags: 'process' }, async () => {
  resetChance();
  const side = (isAfter) =>
    numbered(30, () => {
      let fetch = 0;
      const box = '<div class="box">Out of \x1b[31morder</div>';
      return byChance(() => page(`${isAfter && fetch++ % 2 ? box : ''}<input name="t" value="${hex()}">`));
    });
  const { project } = await twoSites(side(false), side(true));
  const { code, out, err, all } = await project.run('learn');
  expect(code).toBe(0);
  const [, hidden] = /Token in value of input\[name="t"\]\n +Hid "(\w{4})…"/.exec(out);
  expect(project.read('sitediff/learned.yaml')).toContain(hidden);
  expect(err).toContain(
    'div.box comes and goes on the after side only: "Out of \\u001b[31morder" (/p0, /p1, /p2 and 27 more)',
  );
  expect(out).toContain('"sitediff learn --same"');
  expect(all).not.toMatch(/\r|Still unstable/);
  expect(err).toMatch(/^Sampling 1\/120\n(?:.*\n)*Sampling 120\/120\nChecking 1\/60\n/);
  expect(err.match(/^(?:Sampling|Checking)/gm).length).toBeLessThan(30);
});

test('-q shows no progress, and crawl names learn as the next step', async () => {
  const { project, before, after } = await twoSites({ '/': page('a') }, { '/': page('a') });
  expect((await project.run('learn', '-q')).all).toBe('');
  expect((await project.run('crawl')).out).toContain('Next: "sitediff learn"');
  expect((await project.run('init', before.url, after.url, '--crawl')).out).toContain('Next: "sitediff learn"');
});
