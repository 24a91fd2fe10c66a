// Two scripts are equal only if they are one program, up to a consistent renaming of local names.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { parse } from 'acorn';
import { full as walk } from 'acorn-walk';
import { expect, test } from 'vitest';
import { diffScripts } from '../../../src/aspects/assets/diffs/diff-scripts.js';
import { css, diffWithAssets, sheet } from '../../support/assets.js';
import { hidesOwnName, mangle, rename, SCRIPT_EDITS } from '../../support/script-judge.js';
import { seededChoices } from '../../support/seeded.js';
import { page } from '../../support/site.js';

// A script that cannot be a classic one is read as a module.
const diff = (before, after, isModule = false) => diffScripts({ before, after }, isModule);
const chunk = (modules) => `(self.c=self.c||[]).push([[9],{${modules}}]);`;

test.each([
  ['f(r=>{const {min,max}=r;return min})', 'f(r=>{const {min,max}=r;return max})'],
  ['f(({x,y})=>x-y)', 'f(({x,y})=>y-x)'],
  ['f(({x=1,y=2,...z})=>x)', 'f(({x=1,y=2,...z})=>y)'],
  ['f(([lat,lng])=>({lat,lng}))', 'f(([lng,lat])=>({lat,lng}))'],
  ['f(a=>({a}))', 'f(b=>({a}))'],
  ['f((a,b)=>({a}))', 'f((a,b)=>({a:b}))'],
  ['import {add,sub} from "m";add()', 'import {add,sub} from "m";sub()'],
  ['let a=1,b=2;export {a,b}', 'let b=1,a=2;export {a,b}'],
  ['let a=1;export {a as b}', 'let b=1;export {b as a}'],
  ['export function on(){}export function off(){}on()', 'export function on(){}export function off(){}off()'],
  ['export let {a}=o;f(a)', 'export let {a:b}=o;f(b)'],
  ['class A{}', 'class B{}'],
  ['try{}catch(a){var a=1}', 'try{}catch(b){var b=1}'],
  ['f(()=>{try{}catch(a){var a=1}return a})', 'f(()=>{try{}catch(b){var a=1}return a})'],
  ['f(()=>{{let a=1;eval(s)}})', 'f(()=>{{let b=1;eval(s)}})'],
  ['f(a=>()=>{{function a(){}}return a})', 'f(b=>()=>{{function a(){}}return b})'],
  ['f(()=>{{let b;{function a(){}}}a()})', 'f(()=>{{let a;{function a(){}}}a()})'],
  ['"use strict";f()', '"use\\x20strict";f()'],
  [chunk('11:e=>{},2:(e,t,r)=>{r(11);wait(11)}'), chunk('12:e=>{},2:(e,t,r)=>{r(12);wait(12)}')],
  [chunk('11:e=>{},2:(e,t,r)=>{r(11);r.e(11)}'), chunk('12:e=>{},2:(e,t,r)=>{r(12);r.e(12)}')],
  [chunk('1:e=>{a()},1:e=>{b()}'), chunk('1:e=>{b()},1:e=>{a()}')],
])('%s is not %s', (before, after) => {
  const edits = diff(before, after);
  expect(edits).not.toEqual([]);
  for (const edit of edits) expect(edit.before).not.toBe(edit.after);
});

test.each([
  ['f(({a,b=1})=>({a,b}))', 'f(({a:b,b:a=1})=>({a:b,b:a}))'],
  ['import {a} from "m";let b=a;export {b}', 'import {a as b} from "m";let a=b;export {a as b}'],
  ['f(()=>{try{}catch(a){var a=1}return a})', 'f(()=>{try{}catch(b){var b=1}return b})'],
  ['"use strict";f("\\x61",0x10)', "'use strict'\nf('a',16)"],
  [chunk('11:e=>{},2:(e,t,r)=>{r.bind(r,11);wait(11)}'), chunk('12:e=>{},2:(e,t,n)=>{n.bind(n,12);wait(11)}')],
])('%s is %s', (before, after) => expect(diff(before, after)).toEqual([]));

test('the use of another public name is shown where it is, also beside another edit', () => {
  const script = (name, text) => `f(({min,max})=>g(one,two,${name}));three(four,five,six,"${text}")`;
  expect(diff(script('min', 'a'), script('max', 'b')).map(({ after }) => after)).toEqual([
    expect.stringContaining('"b"'),
    expect.stringContaining('two,max)'),
  ]);
});

test('the order of keys counts in a large script that only hands over data', { tags: 'slow' }, () => {
  const script = (keys) => `show({${keys},"c":"${'x'.repeat(200_000)}"})`;
  expect(diff(script('"a":1,"b":2'), script('"b":2,"a":1'))).not.toEqual([]);
});

test('only a byte-order mark that starts a file is part of its encoding', async () => {
  const site = (mark) => ({
    '/file': page(sheet('/a.css')),
    '/twice': page(sheet('/b.css')),
    '/inline': page(`<style>${mark}p{top:0}</style>`),
    '/space': page(`<style>${mark && '\u00a0'}p{top:0}</style>`),
    '/a.css': css(`${mark}p{top:0}`),
    '/b.css': css(`\ufeff${mark}p{top:0}`),
  });
  const { changes } = await diffWithAssets(site(''), site('\ufeff'));
  const paths = new Set(changes.flatMap((change) => change.paths));
  expect([...paths].sort()).toEqual(['/inline', '/space', '/twice']);
});

test('a comment counts in a template, and not in a script', async () => {
  const site = (name) => ({
    '/template': page(`<script type="text/html"><!-- ko if: ${name} --></script>`),
    '/script': page(`<script type="text/javascript">f() // ${name}</script>`),
  });
  const { changes } = await diffWithAssets(site('one'), site('two'));
  expect(changes.flatMap(({ paths }) => paths)).toEqual(['/template']);
});

/** The functions and classes of a real minified file, each as a module that also imports and exports. */
function readSamples(file) {
  const source = fs.readFileSync(createRequire(import.meta.url).resolve(file), 'utf8');
  const samples = [];
  walk(parse(source, { ecmaVersion: 'latest', sourceType: 'module' }), ({ type, start, end }) => {
    if (/^(?:Class|Function)Declaration$/.test(type) && end - start > 150 && end - start < 700)
      samples.push(`import{e,t,n as i}from"m";let s=${source.slice(start, end)},o=e(t);export{s,o as r}`);
  });
  return samples;
}

function tryToMangle(code) {
  try {
    parse(code, { ecmaVersion: 'latest', sourceType: 'module' });
    return mangle(code, true);
  } catch {
    return undefined;
  }
}

test('of the edits planted in Bootstrap, exactly those pass that Terser finds only renamed', { tags: 'slow' }, () => {
  const samples = readSamples('bootstrap/dist/js/bootstrap.bundle.min.js');
  const choices = seededChoices('scripts');
  const counts = { true: 0, false: 0 };
  for (let round = 0; round < 40; round++) {
    const before = rename(choices.pick(samples), true, choices);
    const [renamed, canonical] = [rename(before, true, choices), mangle(before, true)];
    for (const after of [renamed, ...Object.values(SCRIPT_EDITS).map((edit) => edit(renamed, choices))]) {
      const mangled = tryToMangle(after);
      if (!mangled || hidesOwnName(mangled)) continue;
      const isOnlyRenamed = mangled === canonical;
      expect(diff(before, after, true).length === 0, `${before}\n${after}`).toBe(isOnlyRenamed);
      counts[isOnlyRenamed]++;
    }
  }
  expect(Math.min(counts.true, counts.false)).toBeGreaterThan(80);
});
