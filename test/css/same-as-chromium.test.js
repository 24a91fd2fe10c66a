// Whenever two stylesheets are called equal, Chromium must read them alike.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { describe, expect, test } from 'vitest';
import { diffCss } from '../../src/aspects/assets/diffs/diff-css.js';
import { hasBrowser, useBrowser } from '../support/browser.js';
import { judgeInChromium, plantCssEdit, splitTopLevelRules } from '../support/css-judge.js';
import { seededChoices } from '../support/seeded.js';

const openTab = useBrowser();
const PAGE = 'data:text/html,<!doctype html><body>';
const isEqual = ([before, after]) => diffCss({ before, after }).length === 0;
const readBootstrap = () =>
  fs.readFileSync(createRequire(import.meta.url).resolve('bootstrap/dist/css/bootstrap.css'), 'utf8');

const DIFFERENT = [
  ['a{top:0}b{top:0}', 'a{top:0}\ufeffb{top:0}'],
  ['b{top:0}', '\ufeffb{top:0}'],
  ['@media all{b{top:0}}', '\ufeff@media all{b{top:0}}'],
  ['a b{top:0}', 'a\u00a0b{top:0}'],
  ['a{top:0}', 'a{\u2003top:0}'],
  ['a{top:0}', 'a{top:0\v}'],
  ['a{top:0!important}', 'a{top:0!\u00a0important}'],
  ['@media print{a{top:0}}', '@media\u00a0print{a{top:0}}'],
  ['ab{top:0}', 'a/**/b{top:0}'],
  ['a{width:calc(1px + 2px)}', 'a{width:calc(1px/**/+/**/2px)}'],
  ['a{background:red}', 'a{bac\u212aground:red}'],
  ['a{width:1%}', 'a{width:1\\%}'],
  ['#\\31 a{top:0}', '#1a{top:0}'],
  ['[a~=b]{top:0}', '[a~ =b]{top:0}'],
  [':nth-child(+3){top:0}', ':nth-child(+ 3){top:0}'],
  [':host{top:0}', '*:host{top:0}'],
  ['@scope (#ABC){a{top:0}}', '@scope (#abc){a{top:0}}'],
  ['@scope (a :hover){a{top:0}}', '@scope (a:hover){a{top:0}}'],
  ['@media (width>=1px){a{top:0}}', '@media (width> =1px){a{top:0}}'],
  ['@import "data:text/css,";', 'a{}@import "data:text/css,";'],
  ['@import "data:text/css,";', '@media print{}@import "data:text/css,";'],
  ['a{};b{top:0}', 'a{};c{}b{top:0}'],
  [';a{top:0}a{left:0}', ';a{top:0;left:0}'],
  ['<!-- a,b{top:0}', 'b,<!-- a{top:0}'],
  ['@font-face{font-family:a}', '@font-face{b{}font-family:a}'],
  ['@keyframes k{to{top:0}to{left:0}}', '@keyframes k{to{top:0;left:0}}'],
  ['a{color:#fff}', 'a{color:rgb(255,255 255)}'],
  ['a{overflow-clip-margin:0px}', 'a{overflow-clip-margin:0}'],
  ['a{content:"b"}', 'a{content:"b\n}'],
];

const EQUAL = [
  ['a{top:0}', '\f\r\n\ta/**/{/**/top/**/:/**/0/**/}/* not closed'],
  ['a{top:0}', '<!-- a{top:0} -->'],
  ['a{top:0}', 'a{top:0'],
  ['.a{color:red!important}', '.\\61 {C\\4f LOR:\\72 ed ! /**/ IMPORTANT}'],
  ['a{color:White}', 'a{color:#fff}'],
  ['a{color:rgb(0 0 0 / 50%)}', 'a{color:rgba(0,0,0,.5)}'],
  ['a{width:calc(100% / 3)}', 'a{width:calc(100%/3)}'],
  ['a{transform:scale(2) rotate(1deg)}', 'a{transform:scale(2)rotate(1deg)}'],
  ['@font-face{unicode-range:U+00FF, U+4??}', '@font-face{unicode-range:u+00ff,u+4??}'],
  [':nth-child( 2n - 1 ),:not(*:hover){top:0}', ':not(:hover),:nth-child(2n-1){top:0}'],
  ['a{--b: 1, 0.5 ;--c: ;b{}}', 'a{--b:1,.5;--c: }'],
  ['@keyframes k{from{}50%,to{top:0}}', '@keyframes k{100%,50%{top:0}}'],
];

test.each(DIFFERENT)('%j is not %j, and the edit shows why', (before, after) => {
  const edits = diffCss({ before, after });
  const shown = (side) => edits.filter((edit) => edit[side]).map((edit) => `${edit.context} ${edit[side]}`);
  expect(shown('before')).not.toEqual(shown('after'));
});

test.each(EQUAL)('%j is %j', (...pair) => expect(isEqual(pair)).toBe(true));

test('a custom property counts as text where a style query compares it', () => {
  const sheet = (colour) => `a{--b:${colour}}@container style(--b:#fff){i{top:0}}`;
  expect(diffCss({ before: sheet('#fff'), after: sheet('#ffffff') })).toMatchObject([
    { before: '#fff', after: '#ffffff' },
  ]);
});

describe.skipIf(!hasBrowser)('Chromium', { tags: 'browser' }, () => {
  test('agrees with both tables, and with each planted edit of Bootstrap that is called equal', async () => {
    const tab = await openTab(PAGE);
    const judge = async (pairs, verdict, variables) => {
      const verdicts = await tab.evaluate(judgeInChromium, { pairs, variables });
      return pairs.filter((_, index) => verdicts[index] === verdict);
    };
    expect(await judge(DIFFERENT, true)).toEqual([]);
    expect(await judge(EQUAL, false)).toEqual([]);

    const bootstrap = readBootstrap();
    const rules = splitTopLevelRules(bootstrap).filter(({ length }) => length < 1000);
    const choices = seededChoices('bootstrap');
    const planted = Array.from({ length: 800 }, () => {
      const before = choices.pick(rules) + choices.pick(rules);
      return [before, plantCssEdit(before, choices)];
    });
    const equal = planted.filter((pair) => pair[0] !== pair[1] && isEqual(pair));
    expect(equal.length).toBeGreaterThan(100);
    const variables = bootstrap.match(/--[\w-]+:(?![^;]*var\()[^;]+;/g).join('');
    expect(await judge(equal, false, variables)).toEqual([]);
  });
});
