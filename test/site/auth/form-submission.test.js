// What a login form posts. Chromium is the judge of the first table.
import { describe, expect, test } from 'vitest';
import { fillInForm } from '../../../src/site/auth/build-login-request.js';
import { findPasswordForms } from '../../../src/site/auth/find-login-form.js';
import { hasBrowser, useBrowser } from '../../support/browser.js';
import { Project } from '../../support/project.js';
import { page, startSite } from '../../support/site.js';

const FIELDS = '<input name="u"><input type="password" name="p">';
const form = (inside, attributes = '') => `<form method="post" ${attributes}>${FIELDS}${inside}</form>`;
const hidden = (name, value = '1') => `<input type="hidden" name="${name}" value="${value}">`;
const GO = '<button>Go</button>';

function describePost(url, type, body) {
  const [mime, boundary] = type.split('; boundary=');
  const text = boundary ? body.toString('latin1').replaceAll(boundary, 'B') : body.toString('latin1');
  return [url, mime === 'application/x-www-form-urlencoded' ? [] : mime, text].flat().join(' ');
}

function post(html, { charset = 'utf-8', ...fields } = {}) {
  const [found] = findPasswordForms({ type: `text/html; charset=${charset}`, body: Buffer.from(page(html)) });
  const { url, submission } = fillInForm(found, { u: 'a', p: 'b', ...fields }, new URL('http://site.test/in/login?x'));
  return describePost(url.pathname + url.search, submission.type, submission.body).replace('/in/login?x ', '');
}

const part = (name, value, more = '') =>
  `--B\r\nContent-Disposition: form-data; name="${name}"${more}\r\n\r\n${value}\r\n`;

/** A name, the form, what is posted, and the password and the page's encoding. */
const SUBMISSIONS = [
  ['fields keep their order', form(hidden('t', 'a&amp;b ~*') + GO), 'u=a&p=b&t=a%26b+%7E*'],
  ['Latin-1', form(GO), 'u=a&p=gr%F6%DFe%80%26%2310003%3B', { p: 'größe€✓', charset: 'iso-8859-1' }],
  [
    'Shift_JIS',
    form(hidden('_charset_') + GO),
    'u=a&p=%93%FA%96%7B&_charset_=Shift_JIS',
    { p: '日本', charset: 'sjis' },
  ],
  [
    'accept-charset',
    form(hidden('_CHARSET_') + GO, 'accept-charset="no,latin2 utf-8"'),
    'u=a&p=%B3&_CHARSET_=ISO-8859-2',
    { p: 'ł' },
  ],
  ['an unknown accept-charset', form(GO, 'accept-charset="no"'), 'u=a&p=%F6', { p: 'ö', charset: 'latin1' }],
  ['no UTF-16', form(GO, 'accept-charset="utf-16"'), 'u=a&p=%C3%B6', { p: 'ö' }],
  ['a query in the action', form(GO, 'action="?to=&ouml;"'), '/in/login?to=%F6 u=a&p=b', { charset: 'latin1' }],
  [
    'disabled fields and fieldsets',
    form(
      `<input name="no" disabled><fieldset disabled><legend>${hidden('yes')}</legend><legend>${hidden('no')}</legend><fieldset>${hidden('no')}</fieldset></fieldset>${GO}`,
    ),
    'u=a&p=b&yes=1',
  ],
  [
    'form owners',
    `<input name="pre" form="f">${form(`<input name="no" form="g"><input name="no" form="">${GO}`, 'id="f"')}<form id="g"></form><input name="no">`,
    'pre=&u=a&p=b',
  ],
  [
    'a form between table rows',
    `<table><form method="post"><tr><td>${FIELDS}</td><td>${GO}</td></tr></form></table><input name="no">`,
    'u=a&p=b',
  ],
  ['a nested form', form(`<form action="/no">${hidden('in')}${GO}`), 'u=a&p=b&in=1'],
  ['a template', form(`<template>${hidden('no')}</template>${GO}`), 'u=a&p=b'],
  [
    'checkboxes and radio buttons',
    form(
      `<input type="checkbox" name="c" checked><input type="checkbox" name="no"><input type="radio" name="r" value="1" checked><input type="RADIO" name="r" value="2" checked>${GO}`,
    ),
    'u=a&p=b&c=on&r=2',
  ],
  [
    'selects',
    form(
      `<select name="s"><option disabled>0<optgroup disabled><option>1</optgroup><option> two  words </select><select name="no" size="2"><option>1</select><select name="no"><option selected disabled>1<option>2</select><select name="m" multiple><option selected>1<option>2<option selected value="">3</select>${GO}`,
    ),
    'u=a&p=b&s=two+words&m=1&m=',
  ],
  [
    'line breaks',
    form(
      `<textarea name="t">\na\nb&#13;</textarea>${hidden('h', 'a&#10;b')}<input type="odd" name="i" value="a&#10;b"><input type="email" name="e" value=" a@b.test ">${GO}`,
    ),
    'u=a&p=b&t=a%0D%0Ab%0D%0A&h=a%0D%0Ab&i=ab&e=a%40b.test',
  ],
  ['dirname', form(`<input name="t" dirname="d">${GO}`, 'dir="rtl"'), 'u=a&p=b&t=&d=rtl'],
  [
    'an image button',
    form('<input type="image" name="go" value="v" alt="Go" style="width:40px;height:40px">'),
    'u=a&p=b&go.x=1&go.y=1',
  ],
  [
    'only the pressed button',
    form(
      '<input type="reset" name="no"><button type="button" name="no">x</button><input type="submit" name="go"><button name="no">y</button>',
    ),
    'u=a&p=b&go=Submit',
  ],
  ['a button of unknown type', form('<button type="odd" name="go">Go</button>'), 'u=a&p=b&go='],
  ['a base', `<base target="_self"><base href="/base/">${form(GO, 'action=" go "')}`, '/base/go u=a&p=b'],
  [
    'an empty formaction',
    `<base href="/base/">${form('<button formaction="">Go</button>', 'action="/no"')}`,
    'u=a&p=b',
  ],
  [
    "the button's own settings",
    `<form>${FIELDS}<button formmethod="POST" formaction="/go" formenctype="MULTIPART/form-data">Go</button></form>`,
    `/go multipart/form-data ${part('u', 'a')}${part('p', 'b')}--B--\r\n`,
  ],
  [
    'plain text',
    form(GO, 'enctype="text/plain"'),
    'text/plain u=a\r\np=\xf6 &#10003;%41\r\n',
    { p: 'ö ✓%41', charset: 'latin1' },
  ],
  ['an unknown enctype', form(`<input type="file" name="f">${GO}`, 'enctype="application/json"'), 'u=a&p=b&f='],
  [
    'multipart',
    form(`${hidden('a&quot;&#10;', 'x&#10;')}<input type="file" name="f">${GO}`, 'enctype="multipart/form-data"'),
    `multipart/form-data ${part('u', 'a')}${part('p', '\xf6')}${part('a%22%0D%0A', 'x\r\n')}${part('f', '', '; filename=""\r\nContent-Type: application/octet-stream')}--B--\r\n`,
    { p: 'ö', charset: 'latin1' },
  ],
];

describe('a form is posted as HTML says', () => {
  test.for(SUBMISSIONS)('%s', ([, html, expected, options]) => {
    expect(post(html, options)).toBe(expected);
  });

  test.skipIf(!hasBrowser)('and Chromium posts the same', { tags: 'browser' }, async () => {
    const site = await startSite({ '/': page('') });
    const tab = await useBrowser()(site.url);
    const posts = {};
    for (const [name, html, , { charset = 'utf-8', p = 'b' } = {}] of SUBMISSIONS) {
      const posted = new Promise((resolve) => {
        site.pages['*'] = async (request) => {
          if (request.method !== 'POST') return { type: `text/html; charset=${charset}`, body: page(html) };
          resolve(describePost(request.url, request.headers['content-type'], Buffer.concat(await request.toArray())));
          return { status: 204 };
        };
      });
      await tab.goto(`${site.url}/in/login?x`);
      await tab.evaluate((password) => {
        const field = document.querySelector('[name=p]');
        [field.form.u.value, field.value] = ['a', password];
        if (!document.querySelector('[type=image]'))
          [...field.form.elements].find(({ type }) => type === 'submit').click();
      }, p);
      if (html.includes('"image"')) await tab.click('[type=image]', { position: { x: 1, y: 1 } });
      posts[name] = (await posted).replace('/in/login?x ', '');
    }
    expect(posts).toEqual(Object.fromEntries(SUBMISSIONS.map(([name, , expected]) => [name, expected])));
  });
});

describe('fields', () => {
  const REMEMBER = `${hidden('r', '0')}<input type="checkbox" name="r" value="forever" checked>`;

  test.for([
    ...['false', 'False', 'NO', 'Off', '0'].map((value) => [REMEMBER, { r: value }, '&r=0']),
    ...['true', 'True', 'Yes', 'ON', 'forever'].map((value) => [REMEMBER, { r: value }, '&r=0&r=forever']),
    ['<input type="checkbox" name="r" value="no">', { r: 'no' }, '&r=no'],
    ['<input type="radio" name="r" value="1" checked><input type="radio" name="r" value="2">', { r: '2' }, '&r=2'],
    ['<input name="r">', { r: 'No' }, '&r=No'],
    [hidden('r'), { r: '2', extra: '3' }, '&r=2&extra=3'],
    ['<input name="r" disabled>', { r: '2' }, '&r=2'],
    ['<fieldset disabled><input name="u"></fieldset>', { p: 'b\n' }, ''],
  ])('%s with %j', ([html, fields, expected]) => {
    expect(post(form(html), fields)).toBe(`u=a&p=b${expected}`);
  });

  /** Crawls a site in Latin-1 whose home page repeats what was posted. */
  async function crawlWithLogin(fields) {
    const posts = [];
    const latin1 = (html) => ({ type: 'text/html; charset=iso-8859-1', body: Buffer.from(html, 'latin1') });
    const login = async (request) => {
      if (request.method !== 'POST') return latin1(page(form('<input type="checkbox" name="r" checked>')));
      posts.push(`${Buffer.concat(await request.toArray())}`);
      return { status: 302, headers: { location: '/', 'set-cookie': 'sid=1' } };
    };
    const home = () =>
      latin1(
        page(
          `<a href="/logout">Log out</a> ${posts} ${posts[0].replace(/%(..)/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)))}`,
        ),
      );
    const site = await startSite({ '/login': login, '/': home });
    const project = new Project();
    project.write(
      'sitediff/sitediff.yaml',
      `after: { url: "${site.url}" }\nlogin: { path: /login, fields: ${fields} }\n`,
    );
    await project.call('crawl');
    return { posts, stored: Object.values(project.files('sitediff/snapshot/bodies')).join('') };
  }

  test("YAML's False unchecks a box", async () => {
    expect((await crawlWithLogin('{ u: a, p: b, r: False }')).posts).toEqual(['u=a&p=b']);
  });

  test("a password is masked in the form's encoding too", async () => {
    const { stored } = await crawlWithLogin('{ u: a, p: größe-77 }');
    expect(stored).toContain('u=a&p=[password]&r=on u=a&p=[password]&r=on');
  });
});

describe('the button that is pressed', () => {
  const buttons = (...labels) =>
    labels.map((label, index) => `<button name="b" value="${index}">${label}</button>`).join('');

  test.for([
    ...[
      'Forgot password?',
      'Register',
      'Cancel',
      'Show password',
      'Passwort vergessen?',
      'Create an account',
      'Email me a link',
    ].map((label) => [buttons(label, 'Vstoupit'), 'u=a&p=b&b=1']),
    [buttons('Sign in with Google', 'Sign in'), 'u=a&p=b&b=1'],
    [buttons('Continue', 'Log in'), 'u=a&p=b&b=0'],
    [buttons('Vstoupit', 'Zpět'), 'u=a&p=b&b=0'],
    [buttons('Register', 'Log in or register'), 'u=a&p=b&b=1'],
    [`<button aria-label="Show password" name="no"></button>${buttons('Go')}`, 'u=a&p=b&b=0'],
    [`<input type="image" name="ctl$btnForgotPwd">${buttons('Vstoupit')}`, 'u=a&p=b&b=0'],
    [`<button formaction="/reset">?</button>${buttons('Vstoupit')}`, 'u=a&p=b&b=0'],
    ['<button formaction="/reset">Forgot password?</button>', 'u=a&p=b'],
    ['<button name="b" disabled>Log in</button><button name="no">Cancel</button>', 'u=a&p=b&b='],
    [buttons('Log in', 'Log in as guest'), 'u=a&p=b&b=1', { b: '1' }],
    [buttons('Cancel', 'Log in'), 'u=a&p=b&b=other', { b: 'other' }],
    [`<button name="u" value="x">Forgot your name?</button>${buttons('Go')}`, 'u=a&p=b&b=0'],
  ])('%s', ([html, expected, fields]) => {
    expect(post(form(html), fields)).toBe(expected);
  });

  test.for([
    ['<button name="first" hidden></button>', 'first=&u=a&p=b'],
    ['<input name="q"><button name="no">Go</button>', 'q=&u=a&p=b&b=0'],
  ])('with %s before the fields', ([html, expected]) => {
    expect(post(`<form method="post">${html}${FIELDS}${buttons('Vstoupit')}</form>`)).toBe(expected);
  });
});
