import { expect, test } from 'vitest';
import { sanitize } from '../../src/index.js';
import { Project } from '../support/project.js';
import { page, startSite } from '../support/site.js';

/** Markup with `#` where a value is generated. Each is tried with two values of the given length. */
const NOISE = {
  drupal: [
    ['<script type="application/json" data-drupal-selector="drupal-settings-json">{"hash":"#"}</script>', 9],
    ['<script>jQuery.extend(Drupal.settings, {"token":"#"});</script>', 9],
    ['<input data-drupal-selector="form-#" type="hidden" name="form_build_id" value="form-#">', 43],
    ['<div class="view js-view-dom-id-#">x</div>', 64],
    ['<link href="/files/css/css_#.css?delta=0&amp;include=#">', 43],
    ['<script src="/core/misc/a.js?v=#"></script>', 6],
    ['<style>@import url("/a.css?#");</style>', 6],
    ['<img src="/a.png?itok=#">', 8],
    ['<div data-contextual-id="a" data-contextual-token="#"></div>', 43],
    ['<div data-drupal-selector="edit-#">x</div>', 5],
    ['<input title="#" value="#">', 5],
    ['<iframe src="/media/oembed?url=a&amp;hash=#"></iframe>', 43],
    ['<a href="https://#.example.com:8080/a">x</a>', 5],
  ],
  'drupal-strict': [
    ['<script data-drupal-selector="drupal-settings-json">{"user":{"uid":0,"permissionsHash":"#"}}</script>', 64],
    ['<script>{"ajaxPageState":{"libraries":"eJ#","theme":"a","theme_token":"#"}}</script>', 43],
    ['<script>jQuery.extend(Drupal.settings, {"url":"\\/file\\/ajax\\/a\\/und\\/0\\/form-#"});</script>', 43],
    ['<input data-drupal-selector="form-#" type="hidden" name="form_build_id" value="form-#">', 43],
    ['<input type="hidden" name="form_token" value="#">', 43],
    ['<a href="/user/logout?token=#">x</a>', 43],
    ['<a href="https://a.example/user/logout?token=#">x</a>', 43],
    ['<div class="view js-view-dom-id-#">x</div><script>{"views_dom_id:#":{"view_dom_id":"#"}}</script>', 64],
    ['<link href="/files/css/css_#.css?delta=0&amp;language=en&amp;theme=a&amp;include=#">', 43],
    ['<script src="/core/misc/a.js?v=10.#"></script>', 6],
    ['<style>@import url("https://a.example/themes/a/a.css?#");</style>', 6],
    ['<img src="/a.png?h=1&amp;itok=#">', 8],
    ['<div data-contextual-id="a" data-contextual-token="#"></div>', 43],
    ['<iframe src="/media/oembed?url=a&amp;hash=#"></iframe>', 43],
  ],
  wordpress: [
    ['<script>var a = {"restNonce":"#","ajax_nonce":"#"}; createNonceMiddleware( "#" );</script>', 10],
    ['<input value="#" name="shop-login-nonce" type="hidden">', 10],
    ['<script nonce="#"></script><a data-nonce="#">x</a>', 10],
    ['<iframe data-secret="#"></iframe>', 10],
    ['<script>var settings = {"user_id":"0","nonce":"#"};</script>', 10],
    ['<a href="/wp-login.php?action=logout&amp;_wpnonce=#">x</a>', 10],
    ['<input type="hidden" id="_wpnonce" name="_wpnonce" value="#">', 10],
    ["<link rel='stylesheet' href='/wp-includes/a.css?ver=#'>", 5],
    ['<div class="wp-container-# wp-block-group">x</div>', 13],
    ['<div class="wp-elements-#" id="modal-#">x</div>', 13],
  ],
  mediawiki: [
    ['<p>x</p><!-- \nNewPP limit report\nCached time: #\n-->', 14],
    ['<p>x</p><!-- Saved in parser cache with key a:pcache:idhash:1-0!canonical and timestamp #. -->', 14],
    ['<script>mw.config.set({"wgRequestId":"#","wgTitle":"A"});</script>', 24],
    ['<script>set({"wgPageParseReport":{"cachereport":{"timestamp":"#","transientcontent":false}}});</script>', 14],
    ['<input type="hidden" value="#+\\" name="wpLoginToken">', 40],
  ],
};

const CONTENT = [
  ['<p>Price 10</p>', '<p>Price 12</p>'],
  ['<a href="https://example.com/a?id=1">x</a>', '<a href="https://example.com/a?id=2">x</a>'],
  ['<script src="/a.js?ver=1"></script>', '<script src="/b.js?ver=1"></script>'],
  ['<input name="a" class="form-text">', '<input name="a" class="form-email">'],
  ['<script>// note\nrun()</script>', '<script>// note run()</script>'],
  ['<script>run(1)</script>', '<script>run(2)</script>'],
];

/** Markup that looks like a preset's noise and is not, with two values for `#`. */
const LOOKALIKES = {
  'drupal-strict': [
    ['<a href="https://#.example.org/buy">x</a>', 'tickets', 'old'],
    ['<input type="text" name="amount" value="#">', '25', '250'],
    ['<input type="hidden" name="form_id" value="#">', 'a_form', 'b_form'],
    ['<input type="hidden" name="form_token" value="#">', 'a'.repeat(43), ''],
    ['<script data-drupal-selector="drupal-settings-json">{"maps":{"key":"#"}}</script>', 'one', 'two'],
    ['<script>jQuery.extend(Drupal.settings, {"ajaxPageState":{"js":{"#.js":1}}});</script>', 'cart', 'menu'],
    ['<script src="https://maps.example/api.js?#"></script>', 'key=1', 'key=2'],
    ['<script src="https://cdn.example/widget.js?v=#"></script>', '1', '2'],
    ['<script src="/modules/a/a.js?lang=#&amp;v=1"></script>', 'en', 'de'],
    ['<link href="/files/css/css_aaaaaaaaaaaaaaaaaaaaaaaa.css?delta=0&amp;theme=#">', 'olivero', 'claro'],
    ['<a href="https://pay.example/?token=#">x</a>', 'a'.repeat(43), 'b'.repeat(43)],
    ['<iframe src="https://video.example/?hash=#"></iframe>', 'a'.repeat(43), 'b'.repeat(43)],
    ['<input type="hidden" name="form_build_id" value="form-#">', 'a'.repeat(43), 'undefined'],
    ['<script src="/js/js_#.js"></script>', 'checkout_payment_handler', 'checkout_shipping_handler'],
    ['<div class="form-#">x</div>', 'A'.repeat(43), 'B'.repeat(43)],
  ],
  wordpress: [
    ['<a data-annonce="#">x</a>', 'maison-75001', 'studio-44000'],
    ['<a href="/?annonce=#">x</a>', '1000000001', '1000000002'],
    ['<script>var a = {"énonce":"#"};</script>', '1000000001', '1000000002'],
    ['<input type="hidden" name="annonce_id" value="#">', '1000000001', '1000000002'],
    ['<input type="tel" value="#" placeholder="Not a nonce">', '0612345678', '0687654321'],
    ['<div id="product-modal-#">x</div>', '5012345678900', '5012345678917'],
    ['<div id="modal-#">x</div>', '9781234567897', '9781234567880'],
    ['<div class="my-wp-container-#">x</div>', '1', '2'],
    ['<div class="wp-duotone-#">x</div>', 'fade', 'cafe'],
    ['<div data-secret="#">x</div>', 'strawberry', 'watermelon'],
  ],
  mediawiki: [
    ['<p>x</p><!-- Served by # -->', 'our shop', 'nobody'],
    ['<input type="text" name="wpApiToken" value="#">', 'a'.repeat(32), 'b'.repeat(32)],
    [
      '<script>set({"wgPageParseReport":{"a":{}},"wgTitle":"#","b":{"c":{"transientcontent":false}}});</script>',
      'A',
      'B',
    ],
  ],
};

const under = (preset, html) => sanitize(html, { settings: { preset } });

test.for(Object.entries(NOISE).flatMap(([preset, all]) => all.map((noise) => [preset, ...noise])))(
  '%s hides %s',
  ([preset, markup, length]) => {
    const [one, other] = ['1a', 'f9'].map((digits) => markup.replaceAll('#', digits.repeat(length).slice(0, length)));
    expect(sanitize(one)).not.toBe(sanitize(other));
    expect(under(preset, one)).toBe(under(preset, other));
  },
);

test.for(Object.entries(LOOKALIKES).flatMap(([preset, all]) => all.map((one) => [preset, ...one])))(
  '%s sees %s',
  ([preset, markup, one, other]) => {
    expect(under(preset, markup.replace('#', one))).not.toBe(under(preset, markup.replace('#', other)));
  },
);

test.for([
  [undefined, ['"preset: drupal-strict"']],
  ['drupal', null],
  ['drupal-strict', null],
])('init on Drupal with the preset %s suggests %j', async ([preset, suggested]) => {
  const site = await startSite({ '/': page('', '<meta name="Generator" content="Drupal 11">') });
  const project = new Project();
  await project.call('init', { urls: [site.url], preset });
  expect(project.said.match(/"preset: .*?"/g)).toEqual(suggested);
});

test.for([...Object.keys(NOISE), 'tidy'])('%s hides no content', (preset) => {
  for (const [one, other] of CONTENT) expect(under(preset, one)).not.toBe(under(preset, other));
});

test('tidy ignores comments, white space and order, but not the order of the body', () => {
  const one =
    '<head><title>T</title><meta name="a"></head><body><!-- c --><a class="x y" href="/">two  words</a><p>b</p>';
  const other =
    '<head><meta name="a">\n<title> T </title></head><body><a href="/" class="y  x">\n two words </a>\n<p>b</p>';
  expect(under('tidy', one)).toBe(under('tidy', other));
  expect(under('tidy', '<p>a</p><p>b</p>')).not.toBe(under('tidy', '<p>b</p><p>a</p>'));
});
