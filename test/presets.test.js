import { expect, test } from 'vitest';
import { sanitize } from '../dist/index.js';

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
  wordpress: [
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

const under = (preset, html) => sanitize(html, { settings: { preset } });

test.for(Object.entries(NOISE).flatMap(([preset, all]) => all.map((noise) => [preset, ...noise])))(
  '%s hides %s',
  ([preset, markup, length]) => {
    const [one, other] = ['1a', 'f9'].map((digits) => markup.replaceAll('#', digits.repeat(length).slice(0, length)));
    expect(sanitize(one)).not.toBe(sanitize(other));
    expect(under(preset, one)).toBe(under(preset, other));
  },
);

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
