// Which header values are equal, and what is compared with a record that an earlier release stored.
import { describe, expect, test } from 'vitest';
import { diffResponses } from '../../../src/aspects/responses/diff-status-redirects-headers.js';
import { toLegacyHeaders } from '../../../src/aspects/responses/headers/normalize-for-old-records.js';
import { toStoredResponse } from '../../../src/aspects/responses/status-redirects-headers-format.js';

const SITE = 'https://www.shop.example.com';
const ADDED = ['x-shop'];

function store(name, value, site = SITE, hops = []) {
  const base = new URL(site);
  const response = toStoredResponse({ status: 200, hops, headers: { [name]: value } }, base, ADDED, base);
  return JSON.parse(JSON.stringify(response));
}

function storeLegacy(name, value) {
  const url = new URL(SITE);
  return {
    status: 200,
    hops: [],
    added: ADDED,
    headers: toLegacyHeaders({ [name]: value }, ADDED, { url, base: url }),
  };
}

const diff = (before, after) => diffResponses({ before, after }, { add: ADDED, drop: [] }, (path) => path);
const values = (before, after) => diff(before, after).map((edit) => [edit.context, edit.before, edit.after]);

const PAST = 'Expires=Thu, 01 Jan 1970 00:00:01 GMT';

const DIFFERENT = [
  ['access-control-allow-credentials', 'true', 'True'],
  ['access-control-allow-credentials', 'true', 'true,'],
  ['access-control-allow-methods', 'PATCH', 'patch'],
  ['access-control-allow-origin', 'https://a.test', 'https://A.test'],
  ['access-control-allow-origin', '*', ['*', '*']],
  ['access-control-allow-origin', SITE, 'www.shop.example.com'],
  ['access-control-allow-origin', SITE, SITE.toUpperCase()],
  ['cross-origin-resource-policy', 'same-origin', 'Same-Origin'],
  ['cross-origin-opener-policy', 'same-origin', 'Same-Origin'],
  ['cross-origin-opener-policy', 'same-origin; report-to="a"', 'same-origin; report-to=a'],
  ['cross-origin-embedder-policy', 'require-corp; report-to="a"', 'require-corp; report-to="A"'],
  ['cross-origin-embedder-policy', 'require-corp', 'require-corp,'],
  ['permissions-policy', 'camera=()', 'Camera=()'],
  ['permissions-policy', 'camera=()', 'camera = ()'],
  ['permissions-policy', 'camera=()', 'camera=(),'],
  ['permissions-policy', 'camera=(self)', 'camera=(Self)'],
  ['permissions-policy', 'camera=self', 'camera="self"'],
  ['permissions-policy', ['camera=*', 'camera=()'], ['camera=()', 'camera=*']],
  ['strict-transport-security', 'max-age=9', 'max-age=9; max-age=9'],
  ['strict-transport-security', 'max-age=9', ['max-age=0', 'max-age=9']],
  ['x-content-type-options', 'nosniff, other', 'other, nosniff'],
  ['x-content-type-options', 'nosniff', ', nosniff'],
  ['x-content-type-options', 'nosniff', 'nosniff\xa0'],
  ['x-frame-options', 'SAMEORIGIN', 'SAMEORIGIN,'],
  ['x-xss-protection', '1; report=/a', '1; report=/A'],
  ['content-security-policy', 'trusted-types app', 'trusted-types App'],
  ['content-security-policy', 'report-to a b', 'report-to b a'],
  ['content-security-policy', 'report-uri csp', 'report-uri CSP'],
  ['content-security-policy', "script-src 'nonce-abc'", "script-src 'nonce-'"],
  ['content-security-policy', "script-src 'nonce-abc'", "script-src 'nonce-{{nonce}}'"],
  ['content-security-policy', "script-src 'nonce-abc'", "script-src 'nonce'"],
  ['content-security-policy', "script-src 'self'", "script-src\xa0'self'"],
  ['content-security-policy', 'img-src é; img-src a', 'img-src é; img-src b'],
  ['cache-control', 'max-age=0, max-age=60', 'max-age=60, max-age=0'],
  ['cache-control', 'max-age=60', 'max-age = 60'],
  ['cache-control', 'max-age=60', 'max-age="60"'],
  ['content-type', 'text/html; charset=utf-8', 'text/html; charset =utf-8'],
  ['content-type', 'text/html; charset=utf-8', "text/html; charset='utf-8'"],
  ['content-type', 'text/html; charset=utf-8', 'text/html; x-charset=utf-8'],
  ['content-type', 'text/html; charset=utf-8', ['text/html; charset=utf-8', 'text/html; charset=gbk']],
  ['content-type', 'text/css', '"text/css"'],
  ['content-type', 'text/csv; header=present', 'text/csv; header=absent'],
  ['content-disposition', 'attachment; filename="a  b"', 'attachment; filename="a b"'],
  ['content-disposition', 'attachment; filename=a; filename=b', 'attachment; filename=b; filename=a'],
  ['content-disposition', "attachment; filename*=UTF-8''a", `attachment; filename*="UTF-8''a"`],
  ['content-language', 'en, de', 'de, en'],
  ['link', '</a>; rel=canonical', '</a>; rel="non-canonical"'],
  ['link', '</a>; rel=canonical', '</a>; rel=next; rel=canonical'],
  ['link', '</a>; rel=canonical', '</a>; rel=canonical; anchor="/b"'],
  ['refresh', '0; url=/a,b', '0; url=/a, b'],
  ['x-shop', '"a  b"', '"a b"'],
  ['set-cookie', ['a=1; Path=/x; Secure', 'a=1; Path=/y'], ['a=1; Path=/x', 'a=1; Path=/y']],
  ['set-cookie', ['a=1; Domain=example.com; HttpOnly', 'a=1'], ['a=1; Domain=example.com', 'a=1']],
  ['set-cookie', 'a=1; Domain=example.com', 'a=1; Domain=shop.example.com'],
  ['set-cookie', 'a=1; Domain=example.com', 'a=1; Domain=com'],
  ['set-cookie', 'a=1; SameSite=Lax; SameSite=Strict', 'a=1; SameSite=Strict; SameSite=Lax'],
  ['set-cookie', 'a=1; Path=/x; Path=/y', 'a=1; Path=/y; Path=/x'],
  ['set-cookie', `a=1; Max-Age=9; ${PAST}`, 'a=1; Max-Age=0; Expires=Fri, 01 Jan 2100 00:00:00 GMT'],
  ['set-cookie', 'a=1; Max-Age=9', 'a=1; Max-Age=9s'],
  ['set-cookie', ['a=1', 'a=; Path=/; Max-Age=0'], ['a=; Path=/; Max-Age=0', 'a=1']],
  ['set-cookie', ['a=1; HttpOnly', 'a=1; SameSite=None'], ['a=1', 'a=1; SameSite=None']],
  ['set-cookie', 'a=1', `a=${'1'.repeat(4096)}`],
];

const EQUAL = [
  ['access-control-allow-methods', 'GET, PATCH', ['PATCH', 'GET,']],
  ['access-control-allow-headers', 'X-A, X-B', 'x-b,x-a'],
  ['cross-origin-opener-policy', 'same-origin; report-to="a"', 'same-origin;report-to="a"'],
  ['permissions-policy', 'camera=(self "https://a.test"), usb=()', ['usb=()', 'camera=( "https://A.test"  self )']],
  ['permissions-policy', 'camera=*, camera=()', 'camera=()'],
  ['strict-transport-security', 'max-age=9; includeSubDomains', ['INCLUDESUBDOMAINS ; max-age = "9";', 'max-age=0']],
  ['x-content-type-options', 'nosniff', ['NoSniff', 'other']],
  ['x-frame-options', 'DENY', ['deny', 'Deny']],
  ['referrer-policy', 'no-referrer, origin', ['No-Referrer', 'origin']],
  ['content-security-policy', "img-src 'self' https://a.test/x", "IMG-SRC HTTPS://A.test/x\t'SELF'; img-src b"],
  ['cache-control', 'private="Set-Cookie", max-age=1', ['MAX-AGE=1', 'private="set-cookie", max-age=1']],
  ['content-type', 'text/html; charset=utf-8', ['text/plain', 'text/html; charset=UTF8; charset=gbk', 'text/html']],
  ['content-disposition', 'attachment; filename="a.pdf"', 'Attachment;FILENAME = a.pdf'],
  ['link', '</a>; rel=canonical', ['</b>; title="<c>, rel=canonical"', `<${SITE}/a>;REL="index Canonical"`]],
  ['set-cookie', ['a=1; Path=/x', 'a=1; Path=/y; Secure'], ['a=2; Path=/y; Secure', 'a=2; Path=/x']],
  ['set-cookie', 'a=1; Max-Age=9', `a=1; ${PAST}; Max-Age=9`],
  ['set-cookie', 'a=1; SameSite=Lax; Domain=example.com', 'a=1; SameSite=None; SameSite=lax; Domain=.Example.com'],
  ['set-cookie', 'a=1; Path=/', ['a=; Path=/; Max-Age=0', 'a=1; Path=/']],
];

/** A header, a usual value, and the text that has always gone into the ids of its changes. */
const USUAL = [
  ['content-type', 'text/html; charset=UTF-8', 'text/html; charset=utf-8'],
  ['content-type', 'application/javascript', 'text/javascript'],
  ['content-disposition', 'attachment; filename="Price list.pdf"', 'attachment; filename=Price list.pdf'],
  ['content-disposition', 'attachment; filename=Price list.pdf', 'attachment; filename=Price list.pdf'],
  ['cache-control', 'no-store,no-cache, max-age=0, s-maxage=5', 'max-age=0, no-cache, no-store, s-maxage=5'],
  ['vary', 'Origin,Accept-Encoding,Cookie', 'cookie, origin'],
  ['x-robots-tag', 'googlebot: NOINDEX, nofollow', 'googlebot: nofollow, googlebot: noindex'],
  ['refresh', '5;URL=/A', '5;URL=/A'],
  ['strict-transport-security', 'max-age=9; includeSubDomains; preload', 'includesubdomains; max-age=9; preload'],
  ['x-frame-options', 'SAMEORIGIN', 'sameorigin'],
  ['x-xss-protection', '1;mode=block', '1; mode=block'],
  ['referrer-policy', 'no-referrer,origin', 'no-referrer, origin'],
  [
    'content-security-policy',
    `script-src 'self' 'nonce-a1==' ${SITE}; report-uri /CSP`,
    "report-uri /CSP; script-src 'nonce' 'self' [site]",
  ],
  ['permissions-policy', `usb=(),camera=(self "${SITE}"), midi=*`, 'camera=("[site]" self), midi=*, usb=()'],
  ['permissions-policy', "camera 'none'; usb 'none'", "camera 'none'; usb 'none'"],
  ['cross-origin-opener-policy', 'same-origin; report-to="main"', 'same-origin; report-to=main'],
  ['access-control-allow-origin', SITE, '[site]'],
  ['access-control-allow-methods', 'POST, GET', 'get, post'],
  ['access-control-allow-headers', 'Content-Type', 'content-type'],
  ['x-shop', 'a,B', 'a, B'],
  [
    'set-cookie',
    'a=1; path=/; domain=.example.com; Max-Age=9; secure; HttpOnly; SameSite=Lax',
    'Domain=[site]; HttpOnly; Path=/; SameSite=lax; Secure; lasting',
  ],
  ['set-cookie', `a=deleted; ${PAST}; Max-Age=0`, 'expired'],
];

describe('headers', () => {
  test.each(DIFFERENT)('%s: %j is not %j', (name, before, after) => {
    const edits = diff(store(name, before), store(name, after));
    expect(edits.length).toBeGreaterThan(0);
    for (const edit of edits) expect(edit.before).not.toBe(edit.after);
  });

  test.each(EQUAL)('%s: %j means %j', (name, before, after) => {
    expect(values(store(name, before), store(name, after))).toEqual([]);
  });

  test('a security header that becomes invalid is as bad as a lost one', () => {
    expect(diff(store('permissions-policy', 'usb=()'), store('permissions-policy', 'usb = ()'))).toMatchObject([
      { after: 'usb = () (invalid)', traits: ['served-badly'] },
    ]);
  });

  test('of two cookies with one name, only the one that changed is reported', () => {
    const [before, after] = ['; Secure', ''].map((flag) =>
      store('set-cookie', ['a=1; Path=/x', `a=1; Path=/y${flag}`]),
    );
    expect(values(before, after)).toEqual([['set-cookie a', 'Path=/y; Secure', 'Path=/y']]);
  });

  test('after a redirect, a later cookie with no Path does not hide an earlier one', () => {
    const hops = [{ status: 302, to: `${SITE}/shop/` }];
    const [before, after] = ['a=1; HttpOnly', 'a=1'].map((first) =>
      store('set-cookie', [first, 'a=1; Secure'], SITE, hops),
    );
    expect(values(before, after)).toEqual([['set-cookie a', 'HttpOnly; set earlier', 'no flags; set earlier']]);
  });

  test("each side's own domain and base path are the same in a cookie", () => {
    const before = store('set-cookie', 'a=1; Domain=example.com; Path=/');
    const after = store('set-cookie', 'a=1; Domain=stage.example.net; Path=/new/', 'https://stage.example.net/new');
    expect(values(before, after)).toEqual([]);
  });
});

describe('a legacy record', () => {
  test('shows no change against the same headers, on either side', () => {
    for (const [name, ...sides] of [...DIFFERENT, ...EQUAL]) {
      for (const value of sides) {
        expect(values(storeLegacy(name, value), store(name, value))).toEqual([]);
        expect(values(store(name, value), storeLegacy(name, value))).toEqual([]);
      }
    }
  });

  test.each(USUAL)('%s: %s has the same id with either record', (name, value, text) => {
    const expected = [[name === 'set-cookie' ? 'set-cookie a' : name, text, null]];
    for (const before of [storeLegacy(name, value), store(name, value)])
      expect(values(before, store(name, []))).toEqual(expected);
  });
});
