import { describe, expect } from 'vitest';
import { learnFrom, testEach } from '../support/learning.js';

const AGO = [
  '1 hour 15 min ago',
  '2 hours, 1 minute ago',
  'a minute ago',
  'about 3 years ago',
  'just now',
  'Yesterday',
];
const SPANS = ['1 week 2 days', '1 hour', '59 sec'];
const ticking = (fetch) => `12 min ${10 + fetch} sec`;

/** Gives the later ages that count, and the faults that do not. */
async function misjudged([render, ages, faults = ['', 'NaN years ago', '56 years ago']]) {
  const { passesWith, project } = await learnFrom(render);
  const wrong = [];
  for (const age of ages) if (!(await passesWith({ after: { age } }))) wrong.push(age);
  for (const age of faults) if (await passesWith({ after: { age } })) wrong.push(age);
  return wrong.length > 0 ? [...wrong, project.read('sitediff/learned.yaml')] : [];
}

describe('an age is learned whole, whether or not it ticks', { tags: 'slow' }, () => {
  const cases = {
    ticking: [({ fetch, age = `${ticking(fetch)} ago` }) => `<p>It broke ${age}, we think.</p>`, AGO],
    'ticking, with "ago" outside': [({ fetch, age = ticking(fetch) }) => `<p>Cron ran <em>${age}</em> ago</p>`, SPANS],
    'ticking on some rows': [
      ({ fetch, age }) =>
        `<table>${[`${ticking(fetch)} ago`, '3 days 2 hours ago'].map((own) => `<tr><td>Post</td><td>${age ?? own}</td></tr>`).join('')}</table>`,
      AGO,
    ],
    'in a cell': [({ age = '2 hours, 1 minute ago' }) => `<table><tr><td>Post</td><td>${age}</td></tr></table>`, AGO],
    'in a byline': [({ n, age = `${n + 2} days ago` }) => `<p>Posted by ${['Ann', 'Bo', 'Cy'][n % 3]} ${age}</p>`, AGO],
    'in a sentence about the page': [
      ({ age = '3 days ago' }) => `<footer>This page was last edited ${age}.</footer>`,
      AGO,
    ],
    'marked up': [({ age = 'yesterday' }) => `<p>Ann wrote this <time>${age}</time>, and it rained.</p>`, AGO],
    'a membership': [({ age = '3 weeks 1 day' }) => `<dl><dt>Member for</dt><dd>${age}</dd></dl>`, SPANS],
    German: [({ age = 'vor 2 Stunden' }) => `<p>Aktualisiert: ${age}</p>`, ['vor einem Tag', 'gestern']],
    French: [({ age = 'il y a 2 heures' }) => `<p class="date">${age}</p>`, ['il y a un mois', 'hier']],
  };
  testEach(cases, async (one) => expect(await misjudged(one)).toEqual([]));
});

describe('ages in prose and durations keep counting, also beside a learned age', { tags: 'slow' }, () => {
  const profile = (fetch) => `<dl><dt>Member for</dt><dd>${ticking(fetch)}</dd></dl><p>Updated 3 days ago</p>`;
  const cases = {
    history: (n) => `<p>The firm was founded ${n} years ago.</p>`,
    'history, in bold': (n) => `<p>We opened <b>${n} years ago</b>.</p>`,
    'a story': (n) => `<p>The storm reached the coast ${n} hours ago, and since then no boat has left the harbour</p>`,
    'a heading': (n) => `<h2>${n} years ago</h2>`,
    'a recipe': (n) => `<p>Cooking time ${n} min</p>`,
    'another term': (n) => `<dl><dt>Cooking time</dt><dd>1 hour ${n} min</dd></dl>`,
  };
  const run = async (html) => {
    const verdicts = [];
    // It is there while learning on every page, or on none.
    for (const first of [20, undefined]) {
      const { passesWith } = await learnFrom(({ fetch, count = first }) => profile(fetch) + (count ? html(count) : ''));
      verdicts.push(
        await passesWith({ both: { count: 20 } }),
        await passesWith({ both: { count: 20 }, after: { count: 30 } }),
      );
    }
    return verdicts;
  };
  testEach(cases, async (one) => expect(await run(one)).toEqual([true, false, true, false]));
});

describe('an age may roll over in a longer line, in a heading and in other languages', { tags: 'slow' }, () => {
  const cases = {
    byline: ['<p>Ann wrote this AGE</p>', '4 days ago', '1 week ago'],
    sentence: [
      '<p>The order was last synchronised with our northern warehouse AGE.</p>',
      '14 minutes ago',
      '1 hour ago',
    ],
    heading: ['<h3>Comment by Ann, AGE</h3>', '3 hours ago', '2 days ago'],
    Dutch: ['<span>AGE</span>', '3 minuten geleden', '1 uur geleden'],
    Italian: ['<span>AGE</span>', '3 minuti fa', '2 ore fa'],
    Portuguese: ['<span>AGE</span>', 'há 3 minutos', 'há 1 dia'],
    Russian: ['<span>AGE</span>', '5 минут назад', '2 часа назад'],
  };
  testEach(cases, async ([line, first, later]) => {
    const { passesWith } = await learnFrom(({ age = first }) => line.replace('AGE', age));
    expect([await passesWith({ after: { age: later } }), await passesWith({ after: { age: 'NaN' } })]).toEqual([
      true,
      false,
    ]);
  });
});
