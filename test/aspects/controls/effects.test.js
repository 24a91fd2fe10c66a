// @module-tag browser
// What pressing each kind of control is found to do.
import { describe, expect } from 'vitest';
import { css, js, png } from '../../support/assets.js';
import { hasBrowser } from '../../support/browser.js';
import { CONTROLS, formatControlChanges, MENU, scripted, TOGGLE } from '../../support/controls.js';
import { GAP, testPages } from '../../support/look.js';

const BUTTON = '<button id="b">Go</button>';
const onClick = (code) => `b.onclick = async () => { ${code} };`;
const DEAD_MENU = 'Account: shows "Orders" → does nothing';
const SHOW = "classList.toggle('open')";
const OPENING = `b.onclick = () => menu.${SHOW};`;
const CLOSED = '<button id="b">Account</button><ul id="menu"><li>Orders</li></ul>';
const HOVER = '<div class="top">Shop all<ul><li>Spades</li></ul></div>';
const SHADOW = `customElements.define('x-menu', class extends HTMLElement { connectedCallback() {
  this.attachShadow({ mode: 'closed' }).innerHTML = '<button><slot></slot></button><p hidden>Orders</p>'; } });
  const [b, menu] = document.querySelector('x-menu').shadowRoot.children;`;

/** Each row is a body, the script before and after, the expected changes, and the CSS before and after. */
const CHANGED = {
  'the second of two equal buttons': [
    '<p>One <button>Drop</button></p><p>Two <button>Drop</button></p>',
    ...['button', 'p:first-of-type button'].map(
      (wanted) => `onclick = ({ target }) => { if (target.matches('${wanted}')) target.parentNode.remove(); };`,
    ),
    'Drop: hides "Two", "Drop" → does nothing',
  ],
  'a form whose fields were pressed before it': [
    '<form><input type="checkbox" name="news" checked><select name="size"><option>S<option>L</select><button id="b">Join</button></form>',
    '',
    "b.onclick = () => { b.form.news.name = 'spam'; };",
    'Join: goes to this page with news=on, size=S → goes to this page with size=S, spam=on',
  ],
  'a tab that only hides the old pane': [
    `${MENU}<p id="old">News</p>`,
    onClick('old.hidden = true; menu.hidden = false'),
    onClick('old.hidden = true'),
    'Account: shows "Orders"; hides "News" → hides "News"',
  ],
  'a way back in the history': [
    BUTTON,
    onClick('history.back()'),
    '',
    'Go: goes to another page of the history → does nothing',
  ],
  'a form with a field named children': [
    '<form><input name="children" value="2"><button id="b">Book</button></form>',
    '',
    'b.onclick = () => false;',
    'Book: goes to this page with children=2 → does nothing',
  ],
  'a dead menu': [MENU, TOGGLE, '', DEAD_MENU],
  'a dead menu far down': [GAP + MENU, TOGGLE, '', DEAD_MENU],
  'a dead menu under an old banner': [`${MENU}<div style="position:fixed;inset:0"></div>`, TOGGLE, '', DEAD_MENU],
  'a menu that is newly covered': [MENU, TOGGLE, TOGGLE, DEAD_MENU, '', 'h1{position:fixed;inset:0;margin:0}'],
  'a menu that throws': [
    MENU,
    TOGGLE,
    onClick('nav.hidden = false'),
    'Account: shows "Orders" → throws ReferenceError: nav is not defined',
  ],
  'a class that no longer opens it': [
    CLOSED,
    OPENING,
    OPENING,
    DEAD_MENU,
    'ul:not(.open){display:none}',
    'ul:not(.show){display:none}',
  ],
  'a drawer that stays outside': [
    CLOSED,
    OPENING,
    '',
    DEAD_MENU,
    'ul{position:fixed;left:100%;transition:1s}.open{left:50%}',
  ],
  'a panel with no height': [CLOSED, OPENING, '', DEAD_MENU, 'ul{max-height:0;overflow:hidden}.open{max-height:5em}'],
  'only the label still changes': [
    MENU,
    onClick("b.textContent = 'Close'; menu.hidden = false"),
    onClick("b.textContent = 'Close'"),
    'Account: shows "Close", "Orders"; hides "Account" → shows "Close"; hides "Account"',
  ],
  'a div that has lost its listener': [MENU.replaceAll('button', 'div'), TOGGLE, '', DEAD_MENU],
  'an icon with a hand for a cursor': [
    '<p class="burger">&nbsp;</p><ul id="menu" hidden><li>Orders</li></ul>',
    'onclick = () => { menu.hidden = false; };',
    '',
    'p.burger: shows "Orders" → does nothing',
    '.burger{cursor:pointer}',
  ],
  'a link that goes nowhere': [
    MENU.replace('button id', 'a href="#" id').replace('button', 'a'),
    TOGGLE,
    '',
    DEAD_MENU,
  ],
  'a button in a shadow root': ['<x-menu>Account</x-menu>', SHADOW + TOGGLE, SHADOW, DEAD_MENU],
  'a hover menu': [
    HOVER,
    '',
    '',
    'Shop all: shows "Spades" → does nothing',
    'ul{display:none}.top{&:hover ul{display:block}}',
    'ul{display:none}',
  ],
  'a summary': [
    '<details><summary>Sizes</summary><p>Large</p></details>',
    '',
    '',
    'Sizes: shows "Large" → does nothing',
    '',
    'p{display:none}',
  ],
  'a checkbox that showed more': [
    '<label><input type="checkbox" id="b">Gift</label><p id="menu" hidden>Card</p>',
    TOGGLE,
    '',
    'Gift: shows "☑", "Card"; hides "☐" → shows "☑"; hides "☐"',
  ],
  'a select that led elsewhere': [
    '<select id="b" title="Language"><option>en<option>de</select>',
    "b.onchange = () => { location = '/' + b.value; };",
    '',
    'Language: shows "de"; hides "en"; goes to /de → shows "de"; hides "en"',
  ],
  'a message that goes again': [
    BUTTON,
    onClick("document.body.append(note = new Text('Saved')); setTimeout(() => note.remove(), 300)"),
    '',
    'Go: briefly shows "Saved" → does nothing',
  ],
  'a sort button': [
    `${BUTTON}<p id="x">B</p><p>A</p>`,
    onClick('document.body.append(x)'),
    '',
    'Go: reorders "A", "B" → does nothing',
  ],
  'a dark switch': [
    BUTTON,
    onClick(`document.body.${SHOW}`),
    '',
    'Go: only changes a style → does nothing',
    '.open{background:#000}',
  ],
  'a way back to the top': [GAP + BUTTON, onClick('scrollTo(0, 0)'), '', 'Go: scrolls → does nothing'],
  'other words': [BUTTON, onClick("b.after('Free')"), onClick("b.after('Extra')"), 'Go: shows "Free" → shows "Extra"'],
  'another field': [
    BUTTON,
    ...[7, 8].map((id) => onClick(`fetch('/cart', { method: 'POST', body: '{"id":${id}}' })`)),
    'Go: sends POST /cart with id=7 → sends POST /cart with id=8',
  ],
  'another address': [BUTTON, onClick("location = '/a'"), onClick("open('/b')"), 'Go: goes to /a → opens /b'],
  'a form that is posted in a new window': [
    '<form method="post" action="/order" target="_blank"><input name="a" value="1"><button>Go</button></form>',
    '',
    "document.forms[0].a.name = 'z';",
    'Go: goes to POST /order with a=1 → goes to POST /order with z=1',
  ],
  'another colour': [MENU, TOGGLE, TOGGLE, 'Account: color: #000000 → color: #0000ff', '', 'li{color:blue}'],
  'another place': [
    MENU,
    TOGGLE,
    TOGGLE,
    'Account: margin-left: 0px → margin-left: 200px',
    '',
    'ul{margin-left:200px}',
  ],
  'words that cannot be read': [
    MENU,
    TOGGLE,
    TOGGLE,
    ['Account: readable → "Orders" is too faint', 'Account: color: #000000 → color: #ffffff'],
    '',
    'li{color:#fff}',
  ],
  'a button that CSS hides': [MENU, TOGGLE, TOGGLE, 'Account: shown → null', '', 'button{display:none}'],
  'a script that loads on a press': [
    BUTTON,
    onClick("import('/' + 'late.js')"),
    onClick("import('/' + 'late.js')"),
    'Go: shows "Soon" → shows "Never"',
  ],
  'an image that loads on a press': [
    BUTTON,
    ...Array(2).fill(onClick("const big = new Image(); big.src = '/big.png'; b.after(big)")),
    /^Go: shows the file \/big.png.* → shows the file \/big.png/,
  ],
};

const SOUND = {
  'a rewritten script': [
    MENU,
    TOGGLE,
    "addEventListener('mouseup', () => setTimeout(() => menu.removeAttribute('hidden'), 200));",
  ],
  'random ids and an animation': [
    BUTTON,
    ...['', 'Math.random();'].map(
      (start) => start + onClick("b.insertAdjacentHTML('afterend', '<p id=x' + Math.random() + '>Hello <i>*</i></p>')"),
    ),
    [],
    'p{animation:a .4s}i{display:inline-block;animation:a 1s infinite}@keyframes a{0%{opacity:0;rotate:90deg}}',
  ],
  'another way to the same height': [
    CLOSED,
    OPENING,
    onClick("menu.style.maxHeight = menu.scrollHeight + 'px'"),
    [],
    'ul{max-height:0;overflow:hidden}.open{max-height:none}',
  ],
  'words in other text nodes': [BUTTON, onClick("b.after('Total: 3')"), onClick("b.after('Total: ', '3')")],
  'fetch in place of XMLHttpRequest': [
    BUTTON,
    onClick("const x = new XMLHttpRequest(); x.open('post', '/cart'); x.send('b=2&a=1')"),
    onClick("await fetch('/cart', { method: 'POST', body: new URLSearchParams({ a: 1, b: 2 }) })"),
  ],
  'a fetch that was kept from the start': [
    BUTTON,
    onClick("await fetch('/cart')"),
    `const send = fetch; ${onClick("await send('/cart')")}`,
  ],
  'another token': [
    BUTTON,
    ...['8f3a9c1b7e', '27d0e6b4a5'].map((token) =>
      onClick(`fetch('/cart', { method: 'POST', body: '_wpnonce=${token}' })`),
    ),
  ],
  'an error that it always threw': [BUTTON, onClick('lost()'), `${onClick('lost()')} // new`],
  'a style under the mouse': [BUTTON, '', '', [], 'button:hover,button:focus{color:red}', 'button:hover{color:blue}'],
};

function testControls(table) {
  const rows = Object.entries(table);
  const files = [0, 1].map((side) => ({
    '/late.js': js(`b.after('${['Soon', 'Never'][side]}')`),
    '/big.png': png(['ff0000', '0000ff'][side]),
    ...Object.fromEntries(
      rows.flatMap(([, [, old, now, , oldCss = '', newCss = oldCss]], n) => [
        [`/${n}.js`, js([old, now][side])],
        [`/${n}.css`, css([oldCss, newCss][side])],
      ]),
    ),
  }));
  const toMatcher = (wanted) => (wanted instanceof RegExp ? expect.stringMatching(wanted) : wanted);
  testPages(
    rows.map(([name, [body, , , expected = []]], n) => [
      name,
      scripted(body, `/${n}`),
      scripted(body, `/${n}`),
      [expected].flat().map(toMatcher),
    ]),
    { files, config: CONTROLS, format: formatControlChanges },
  );
}

describe.skipIf(!hasBrowser)('a control that does something else', () => testControls(CHANGED));
describe.skipIf(!hasBrowser)('a control that does the same', () => testControls(SOUND));
