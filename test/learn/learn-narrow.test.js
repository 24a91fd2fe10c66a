import { describe, expect, test } from 'vitest';
import { hex, randomBytes, randomInt, shuffled, uuid } from '../support/chance.js';
import { learnFrom, testEach } from '../support/learning.js';

const FRUIT = ['Apple', 'Pear', 'Plum', 'Quince', 'Cherry', 'Damson', 'Fig', 'Grape', 'Lemon', 'Mango', 'Olive'];
const SAYINGS = ['Haste makes waste', 'Look before you leap', 'Still waters run deep', 'Fortune favours the bold'];

const title = () => shuffled(FRUIT).slice(0, 4).join(' and ');
const some = (count, render) => shuffled(FRUIT).slice(0, count).map(render).join('');
const link = (name) => `<a href="/${name.toLowerCase()}">${name}</a>`;

/** Each case is noise, then the faults that are put in its place on the after side. Gives what went wrong. */
async function misjudged([render, ...faults]) {
  const { passesWith, project, rules, unstable } = await learnFrom(render);
  const wrong = unstable.length === 0 && (await passesWith()) ? [] : ['the noise counts'];
  for (const fault of faults) if (await passesWith({ after: { fault } })) wrong.push(`"${fault}" passes`);
  if (rules.some((rule) => rule.title.length > 60 || !/"[^"]+"/.test(rule.description))) wrong.push('a label is off');
  return wrong.length > 0 ? [...wrong, project.read('sitediff/learned.yaml')] : [];
}

describe('a token keeps its alphabet and its length', { tags: 'slow' }, () => {
  const field =
    (token) =>
    ({ fault }) =>
      `<input name="csrf" value="${fault ?? token()}">`;
  const cases = {
    hex: [field(hex), 'undefined', '', 'a1b2c3d4e5f6', 'z'.repeat(32), 'a1'.repeat(20)],
    uuid: [field(uuid), 'undefined', 'a1'.repeat(16)],
    base64: [field(() => randomBytes(24).toString('base64url')), 'csrf_token_missing', '{{ csrf_token }}'],
    'of several lengths': [
      field(() =>
        randomBytes(7)
          .readUIntBE(0, 6)
          .toString(36)
          .repeat(2)
          .slice(0, 10 + randomInt(3)),
      ),
      'undefined',
      'null',
    ],
    'in a script': [({ fault }) => `<script>start({ key: "${fault ?? hex(8)}" });</script>`, 'undefined', ''],
    'a long number': [field(() => 1e8 + randomInt(9e8)), '0', 'NaN'],
    'a time': [
      ({ fault, now }) => `<p>Made ${fault ?? now.toISOString()}</p>`,
      '1970-01-01T00:00:00.000Z',
      'Invalid Date',
    ],
  };
  testEach(cases, async (one) => expect(await misjudged(one)).toEqual([]));
});

describe('a counter keeps the words beside it', { tags: 'slow' }, () => {
  /** The second number appears after learning, on both sides, and is then another on the after side. */
  const counters = (noisy, other) => async () => {
    const { passesWith, project } = await learnFrom(
      ({ seats }) => noisy(2 + randomInt(900)) + (seats === undefined ? '' : other(seats)),
    );
    const verdicts = [
      await passesWith({ both: { seats: 40 } }),
      await passesWith({ both: { seats: 40 }, after: { seats: 0 } }),
    ];
    return `${verdicts}` === 'true,false' || `${verdicts} ${project.read('sitediff/learned.yaml')}`;
  };
  const count = (n) => `<span class="count">${n}</span>`;
  const row = (label) => (n) => `<table><tr><th>${label}</th><td>${n}</td></tr></table>`;
  const term = (label) => (n) => `<dl><dt>${label}</dt><dd>${n}</dd></dl>`;
  const tile = (label) => (n) => `<div class="tile"><div class="n">${n}</div><div>${label}</div></div>`;
  const column = (label) => (n) =>
    `<table><tr><th>No.</th><th>${label}</th></tr><tr><td>1</td><td>${n}</td></tr></table>`;
  const cases = {
    'after its element': counters(
      (n) => `<p>${count(n)} people are looking</p>`,
      (n) => `<p>Seats left: ${count(n)}</p>`,
    ),
    'before its element': counters(
      (n) => `<p><b>Views:</b> ${count(n)}</p>`,
      (n) => `<p><b>Seats:</b> ${count(n)}</p>`,
    ),
    'on one line': counters(
      (n) => `${count(n)} people are looking. `,
      (n) => `Seats left: ${count(n)}`,
    ),
    'with the same word before': counters(
      (n) => `<p>Only ${n} views</p>`,
      (n) => `<p>Only ${n} seats</p>`,
    ),
    'with the same word after': counters(
      (n) => `<p>${n} people are looking</p>`,
      (n) => `<p>${n} people are booked</p>`,
    ),
    'in a row': counters(row('Views'), row('Seats')),
    'in a column': counters(column('Views'), column('Seats')),
    'in a list of terms': counters(term('Views'), term('Seats')),
    'above its label': counters(tile('Views'), tile('Seats')),
    'with no words': counters(
      (n) => `<nav>${count(n)}</nav>`,
      (n) => `<p>Seats left: ${count(n)}</p>`,
    ),
  };
  testEach(cases, async (run) => expect(await run()).toBe(true));
});

describe('a counter may start at one', { tags: 'slow' }, () => {
  const counter = (render) => [({ fetch, isAfter, fault }) => render(fault ?? 1 + fetch * (isAfter ? 3 : 1)), 'NaN'];
  const cases = {
    plain: counter((n) => `<ul class="links"><li class="hits"><span>${n} read${n === 1 ? '' : 's'}</span></li></ul>`),
    bold: counter((n) => `<p><b>${n}</b> view${n === 1 ? '' : 's'} so far</p>`),
    irregular: counter((n) => `<p class="hits">${n} ${n === 1 ? 'reply' : 'replies'}</p>`),
  };
  testEach(cases, async (one) => expect(await misjudged(one)).toEqual([]));
});

describe('a random block keeps its build', { tags: 'slow' }, () => {
  const list =
    (items) =>
    ({ fault }) =>
      `<ul class="related">${fault ?? items()}</ul>`;
  const broken = ['', 'Keine Verbindung', '<li>Keine Verbindung</li>', '<li class="error">Try later</li>'];
  const cases = {
    links: [
      list(() => some(3, (name) => `<li>${link(name)}</li>`)),
      ...broken,
      '<li><a href="/x">undefined</a></li>'.repeat(3),
    ],
    'links, and how many': [
      list(() => some(2 + randomInt(3), (name) => `<li class="item">${link(name)}</li>`)),
      ...broken,
    ],
    words: [list(() => some(3, () => `<li>${title()}</li>`)), ...broken, '<li>Database error</li>'.repeat(3)],
    cards: [
      list(() =>
        some(
          3,
          (name) =>
            `\n <li><img src="/${name}.png" alt="">\n  <h3>${link(title())}</h3> <p>${randomInt(99)} EUR</p></li>`,
        ),
      ),
      ...broken,
    ],
    'below a heading': [
      ({ fault }) => `<div class="more"><h3>More</h3>${fault ?? some(2 + randomInt(3), link)}</div>`,
      '',
      '<p>Keine Verbindung</p>',
    ],
    'one of a few sayings': [
      ({ fault }) => `<p class="tip">${fault ?? shuffled(SAYINGS)[0]}</p>`,
      '',
      'Keine Verbindung',
    ],
    'any words': [({ fault }) => `<p class="tip">Try this: ${fault ?? title()}</p>`, '', 'Could not load the tip'],
    'a notice': [
      ({ fault }) => `${fault ?? (randomInt(2) ? '<p class="note">Try our app</p>' : '')}<p>Text</p>`,
      '<p class="note">Try our app: it is down</p>',
    ],
  };
  testEach(cases, async (one) => expect(await misjudged(one)).toEqual([]));
});

test('a random list is learned where a preset rewrites its attributes', { tags: 'slow' }, async () => {
  const render = () =>
    `<ul class="related">${some(3, (name) => `<li><div data-drupal-selector="a">${link(name)}</div></li>`)}</ul>`;
  const { passesWith } = await learnFrom(render, { config: { settings: { preset: 'drupal' } } });
  expect(await passesWith()).toBe(true);
});

describe('what a program prints by mistake is no random text, number or id', { tags: 'slow' }, () => {
  const cases = {
    words: [
      ({ fault }) => `<blockquote>${fault ?? title()}</blockquote>`,
      '[object Object]',
      '{{ quote }}',
      '502 Bad Gateway',
      'SQLSTATE[HY000] [2002] Connection refused',
      'Notice: Array to string conversion in a.php on line 3',
      'Erreur de connexion',
      'Ошибка базы данных',
    ],
    'Arabic digits': [({ fault }) => `<p>المشاهدات ${fault ?? randomInt(900).toLocaleString('ar-EG')}</p>`, 'لا شيء'],
    uuid: [({ fault }) => `<input name="id" value="${fault ?? uuid()}">`, '00000000-0000-0000-0000-000000000000'],
  };
  testEach(cases, async (one) => expect(await misjudged(one)).toEqual([]));
});

describe('content that only looks generated is not learned from one side', { tags: 'slow' }, () => {
  const cases = {
    model: (turn) => `<p>Model ${['XR200b', 'KT550x'][turn % 2]}</p>`,
    hour: (turn) => `<p>Opens at ${['9:00', '10:30'][turn % 2]}</p>`,
    picture: (turn) => `<img src="/p/${['9f8e7d6c5b4a', 'a1b2c3d4e5f6'][turn % 2]}.jpg">`,
    phone: (turn) => `<p>Phone ${1_255_123_456 + (turn % 4) * 111_111_111}</p>`,
    price: (turn) => `<script type="application/ld+json">{"price": ${12 + turn}}</script>`,
  };
  testEach(cases, async (render) => {
    const { rules, findings } = await learnFrom(({ isAfter, fetch }) => render(isAfter ? fetch : 0));
    expect({ rules, reasons: findings.map(({ reason }) => reason) }).toEqual({ rules: [], reasons: ['one-side'] });
  });
});
