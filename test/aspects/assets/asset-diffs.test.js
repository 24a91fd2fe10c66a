// How two stylesheets, scripts or JSON texts differ.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { diffCss } from '../../../src/aspects/assets/diffs/diff-css.js';
import { diffAssetFile } from '../../../src/aspects/assets/diffs/diff-file-by-type.js';
import { diffJson } from '../../../src/aspects/assets/diffs/diff-json.js';
import { diffScripts } from '../../../src/aspects/assets/diffs/diff-scripts.js';
import { describeSubject } from '../../../src/compare/change-subject-types-and-labels.js';
import { diffWithAssets, js } from '../../support/assets.js';
import { page } from '../../support/site.js';

const values = (edits) => edits.map(({ subject, before, after }) => [describeSubject(subject), before, after]);
const ofStyles = (before, after) => values(diffCss({ before, after }));
const ofScripts = (before, after, isModule = true) => values(diffScripts({ before, after }, isModule));

describe('stylesheets', () => {
  test.each([
    ['/* x */ a  >  b ,\ni {\n  color : #FFFFFF ;\n}', 'a>b,i{color:#fff}'],
    ["a { margin: 0px 0.50em; font-family: 'A B' , serif }", 'a{margin:0 .5em;font-family:"A B",serif}'],
    ['a { background: url( "a.png" ) } b:before { } c::after { top: 0 }', 'a{background:url(a.png)}c:after{top:0}'],
    ['@media (min-width: 5px) { [a="b"] { top: 0 ! important } }', '@media(min-width:5px){[a=b]{top:0!important}}'],
    ['@charset "utf-8"; @import url("a.css"); a { top: 0 } a { left: 0 }', '@import"a.css";a{top:0;left:0}'],
    ['@keyframes k { from { top: 0 } to { top: 1px } }', '@keyframes k{0%{top:0}100%{top:1px}}'],
    ['a{content:"—\u00a0\\"b"}', "a{content:'\\2014\\a0\"\\62'}"],
    ['@media (a:1) and (b:2){[c$="-d"]{top:0}}', '@media(a:1)and (b:2){[c$=-d]{top:0}}'],
    ['*::before,b:nth-child(even),:is(a,b){top:0}', ':is(a,b),:before,b:nth-child(2n){top:0}'],
    [
      'a{color:rgba(13,110,253,.25);background:white;margin:1px 2px 1px}',
      'a{color:#0d6efd40;background:#fff;margin:1px 2px}',
    ],
  ])('formatting does not count: %s', (before, after) => expect(ofStyles(before, after)).toEqual([]));

  test.each([
    ['a b{top:0}', 'ab{top:0}'],
    ['a :hover{top:0}', 'a:hover{top:0}'],
    ['a{content:"a  b"}', 'a{content:"a b"}'],
    ['a{content:"/* a */"}', 'a{content:"/* b */"}'],
    ['a{width:calc(1px + 2px)}', 'a{width:calc(1px +2px)}'],
    ['a{--gap:0px}', 'a{--gap:0}'],
    ['a{top:0}', 'a{top:0!important}'],
    ['a{top:0}b{top:0}', 'a{top:0};b{top:0}'],
    ['a{top:0}b{top:0}', 'a{top:0}}b{top:0}'],
    ['a{top:0}b{top:0}', 'a{top:0;b{top:0}'],
    ['a{top:0;left:0}', 'a{top:0 left:0}'],
    ['a{zoom:1}', 'a{*zoom:1}'],
    ['@media screen and (min-width:5px){a{top:0}}', '@media screen and(min-width:5px){a{top:0}}'],
    ['@layer a{}@layer b{}', '@layer b{}@layer a{}'],
    ['@font-face{font-family:a}@font-face{src:url(a)}', '@font-face{font-family:a;src:url(a)}'],
    ['a{top:0}b{top:0}', 'a{top:0}{b{top:0}'],
    ['a{opacity:0}', 'a{opacity:0px}'],
    ['a{background:url("a b.png")}', 'a{background:url(a b.png)}'],
    ['a{background:url("a.png")}', 'a{background:url("a.png)}'],
    ['a{content:"\\a"}', 'a{content:"a"}'],
    ['a{content:"\\\\41"}', 'a{content:"\\41"}'],
    ['a{animation-name:red}', 'a{animation-name:#f00}'],
    ['a{color:rgba(0,0,0,.5)}', 'a{color:rgba(0,0,0,.51)}'],
    ['a{margin:1px 2px}', 'a{margin:1px 2px 2px}'],
    ['a{margin:var(--a)}', 'a{margin:var(--a) var(--a)}'],
    [':is(a,b) c,d{top:0}', ':is(a,d,b) c{top:0}'],
    ['a *.b{top:0}', 'a.b{top:0}'],
    ['.Card{top:0}', '.card{top:0}'],
  ])('what a browser heeds counts: %s and %s', (before, after) => expect(ofStyles(before, after)).not.toEqual([]));

  test('each edit names its rule and its property', () => {
    const before = '@media print{.a{color:red;top:0}}.gone{top:0}.b{margin:0;margin-top:1px}.c{top:0}';
    const after = '@media print{.a{color:blue;left:0}}.b{margin-top:1px;margin:0}.c{top:0}.new{top:1px}';
    expect(ofStyles(before, after)).toEqual([
      ['@media print › .a: color', 'red', 'blue'],
      ['@media print › .a: top', '0', null],
      ['@media print › .a: left', null, '0'],
      ['.gone', '.gone { top: 0 }', null],
      ['.b: margin', 'first', 'after margin-top: 1px'],
      ['.new', null, '.new { top: 1px }'],
    ]);
  });

  test('any other order of rules is a change', () => {
    const rules = ['a{top:0}', 'a{top:1px}', 'b{top:0}', '@media print{a{top:0}}', 'c{left:0}'];
    const orders = fc.shuffledSubarray(rules, { minLength: rules.length });
    const differ = (a, b) => ofStyles(a.join(''), b.join('')).length > 0 === (a.join() !== b.join());
    fc.assert(fc.property(orders, orders, differ), { seed: 1 });
  });
});

describe('scripts', () => {
  const chunk = (modules, entry) => `(self.c=self.c||[]).push([[9],{${modules}},e=>e(${entry})]);`;

  test.each([
    ['function f(a,b){return a-b}f(1)', 'function g(b, a) {\n  // less\n  return b - a;\n}\ng(1.0);'],
    ["a:for(;;){for(;;)break a}x('s')", 'e:for(;;){for(;;)break e}x("s")'],
    ['class A{m(){return A}}new A;export{A as z}', 'class B{m(){return B}}new B;export{B as z}'],
    [chunk('11:e=>{e.a=1},2200:(e,t,r)=>{r(11)}', 2200), chunk('7:(t,e,n)=>{n(11)},11:e=>{e.a=1}', 7)],
  ])("formatting and a minifier's names do not count: %s", (before, after) =>
    expect(ofScripts(before, after)).toEqual([]),
  );

  test.each([
    ['function f(a,b){return a-b}', 'function f(a,b){return b-a}'],
    ['function f(a,b){return a-b}', 'function f(b,a){return a-b}'],
    ['let a=1;function f(b){return b}', 'let a=1;function f(b){return a}'],
    ['let a=1;f({a})', 'let b=1;f({b})'],
    ['let {a}=o;f(a)', 'let {b}=o;f(b)'],
    ['import {a} from "./x.js";f(a)', 'import {b} from "./x.js";f(b)'],
    ['let a=1;export {a}', 'let b=1;export {b}'],
    ['export const {x:[a]}=o', 'export const {x:[b]}=o'],
    ['export let a=1', 'export let b=1'],
    ['export function a(){}', 'export function b(){}'],
    ['f(o.a)', 'f(o.b)'],
    ['f(a)', 'f(b)'],
    ['let price=1;f(price)', 'let total=1;f(total)'],
    ['function f(){return 1}', 'function f(){return\n1}'],
    ['a:for(;;)b:for(;;)break a', 'a:for(;;)b:for(;;)break b'],
    ['f(1)', 'f("1")'],
    ['f(`a b`)', 'f(`a  b`)'],
    [chunk('11:e=>{e.a=1},22:e=>{e.b()}', 22), chunk('12:e=>{e.a=1},22:e=>{e.b()}', 22)],
    ['on({404:()=>1})', 'on({403:()=>1})'],
    [chunk('11:e=>{e.a=1},22:e=>{e.b()}', 22), chunk('11:e=>{e.a=1},22:e=>{e.b()}', 11)],
  ])('no name hides an edit: %s and %s', (before, after) => {
    const edits = ofScripts(before, after);
    expect(edits).not.toEqual([]);
    for (const [, old, now] of edits) expect(old).not.toBe(now);
  });

  test("the top-level names of a script that is no module are other scripts' too", () => {
    expect(ofScripts('var a=1', 'var b=1', false)).toHaveLength(1);
  });

  test.each([
    ['function f(a){return eval("a")}', 'function f(b){return eval("a")}'],
    ['function f(a){with(o)return a}', 'function f(b){with(o)return a}'],
    ['function f(){{function a(){}}a()}', 'function f(){{function b(){}}a()}'],
  ])('a name that is looked up as the script runs counts: %s', (before, after) =>
    expect(ofScripts(before, after, false)).toHaveLength(1),
  );

  test('an edit is shown in the names of the before side', () => {
    expect(ofScripts('let a=0,b=()=>a+=1;f(b)', 'let x=0,y=()=>x+=5;f(y)')).toEqual([
      ['', '=0,b=()=>a+=1;f(b);', '=0,b=()=>a+=5;f(b);'],
    ]);
  });

  test('a large script that only hands over data is compared by value', () => {
    const index = (last) => `Search.setIndex(${JSON.stringify({ terms: [...Array(60_000).keys(), last] })})`;
    expect(ofScripts(index('a'), index('b'))).toEqual([['$.terms[60000]', '"a"', '"b"']]);
  });

  test('a script that is too large to parse shows its first edit, and its id stands for all', () => {
    const script = (first, last) => `step(${first});${'f();'.repeat(500_000)}step(${last})`;
    const [[one], [two], [other]] = [0, 1, 2].map((last) =>
      diffScripts({ before: script(1, 0), after: script(5, last) }, true),
    );
    expect([one.before.slice(0, 7), one.after.slice(0, 7), one.summary]).toEqual(['step(1)', 'step(5)', undefined]);
    expect(two.traits).toEqual(['rewritten']);
    expect(two.context).not.toBe(other.context);
  });

  test('very many edits are one change, whose id stands for them all', () => {
    const script = (last) =>
      `${Array.from({ length: 40 }, (_, n) => `call(one, two, three, ${n + last * 100});`).join('')}`;
    const [first, second] = [1, 2].map((step) =>
      diffScripts({ before: script(0), after: `${script(1)}f(${step}000)` }, true),
    );
    expect([first.length, first[0].summary]).toEqual([1, expect.stringMatching(/^A script changed in \d+ places/)]);
    expect(first[0].context).not.toBe(second[0].context);
  });
});

test('JSON is compared by value, to the last digit', () => {
  const edits = (before, after) => values(diffJson({ before, after }));
  expect(edits('{"a":1.0,"b":["\\u0078"]}', '{\n "b": ["x"],\n "a": 1\n}')).toEqual([]);
  expect(
    edits('{"a":[{"id":12345678901234567890}],"b":1,"__proto__":1}', '{"a":[{"id":12345678901234567891},2],"b":"1"}'),
  ).toEqual([
    ['$.a[0].id', '12345678901234567890', '12345678901234567891'],
    ['$.a[1]', null, '2'],
    ['$.b', '1', '"1"'],
    ['$.__proto__', '1', null],
  ]);
  expect(diffJson({ before: '{}', after: '{' })).toBeUndefined();
});

test.each([
  ['stylesheet', (value) => `${'a{'.repeat(20_000)}top:${value}`],
  ['stylesheet', (value) => `a{top:${'f('.repeat(20_000)}${value}`],
  ['data', (value) => `${'{"a":'.repeat(20_000)}${value}${'}'.repeat(20_000)}`],
  ['script', (value) => `a${'.b()'.repeat(20_000)};f(${value})`],
])('a %s that is nested too deep still differs', { tags: 'slow' }, (role, text) => {
  const file = (value) => ({ body: Buffer.from(text(value)), type: 'text/plain', hash: String(value) });
  const read = () => ({ before: text(1), after: text(2) });
  expect(diffAssetFile(role, { before: file(1), after: file(2) }, read)).toHaveLength(1);
});

describe('a group takes in no other edit', () => {
  test('that of an upgrade', async () => {
    const site = (call, host) => ({
      '/': page(['a', 'b', 'c', 'd', 'pay'].map((name) => `<script src="/${name}.js"></script>`).join('')),
      ...Object.fromEntries([...'abcd'].map((name) => [`/${name}.js`, js(`${name}.${call}()`)])),
      '/pay.js': js(`post("https://${host}.example/")`),
    });
    const { groups } = await diffWithAssets(site('mount', 'live'), site('render', 'sandbox'));
    expect(groups.map(({ title }) => title)).toEqual([
      expect.stringMatching(/^\/pay\.js: .*sandbox/),
      expect.stringMatching(/^4 scripts changed/),
    ]);
  });

  test('that of a text which a payload repeats', async () => {
    const site = (word, price) => ({ '/': page(`<p>Water ${word}</p><script>f("Water ${word}|${price}")</script>`) });
    expect((await diffWithAssets(site('weekly', '1.50'), site('daily', '1.50'))).groups).toHaveLength(1);
    expect((await diffWithAssets(site('weekly', '1.50'), site('daily', '-1.50'))).groups).toHaveLength(2);
  });
});
