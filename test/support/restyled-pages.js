// Pages under two stylesheets, of the kinds that an upgrade brings. Each row is a body, the old CSS and the new CSS.
import { page } from './site.js';

const TONES = '.alert{--edge:transparent;--frame:4px solid var(--edge);border:var(--frame)}';

export const RESTYLED = {
  variables: [
    '<p class="alert good">Saved</p><p class="alert bad">Failed</p>',
    `${TONES}.good{--edge:#badbcc}.bad{--edge:#f5c2c7}`,
    `:root{--good:#008000;--bad:#ff0001;--unread:red}${TONES}.good{--edge:var(--good)}.bad{--edge:var(--bad)}`,
  ],
  reset: [
    '<p class="card">Card</p><p>Plain</p>',
    '*,::before{border:0 solid #e5e7eb}body{color:#111827}.card{border-width:1px}',
    '*,::before,::backdrop{border:0 solid}body{color:#111827}.card{border-width:1px}',
  ],
  lostClass: [
    '<p class="hero">Coffee</p>',
    '.hero{padding:30px;background:#e9ecef;font-size:24px}',
    '.other{color:red}',
  ],
  newRule: ['<h1>Shop</h1><p>Open</p>', '', 'h1,p{padding:1em}'],
  placeholder: ['<input placeholder="Name">', '::placeholder{color:#999}', '::placeholder{color:#c0392b}'],
  marker: ['<ul><li>Seeds</li></ul>', '', 'li::marker{color:#c0392b}'],
  generatedContent: ['<p>Seeds</p>', 'p::after{content:"!"}', 'p::after{content:"!";color:#c0392b}'],
  inherited: ['<div><p>Seeds</p><hr></div>', 'div{color:#111}', 'div{color:#c0392b;letter-spacing:2px}'],
  plain: ['<p class="note">Note</p>', '.note{padding:4px}', '.note{padding:20px}'],
};

/** The pages of one side: 0 is before, and 1 after. */
export const restyledSite = (side, rows = RESTYLED) =>
  Object.fromEntries(
    Object.entries(rows).map(([name, [body, ...sheets]]) => [`/${name}`, page(body, `<style>${sheets[side]}</style>`)]),
  );
