import { page } from './site.js';

export const CONTROLS = { compare: 'controls', browser: { viewports: '640x400' } };

export const MENU = '<button id="b">Account</button><ul id="menu" hidden><li>Orders</li></ul>';
export const TOGGLE = 'b.onclick = () => { menu.hidden = !menu.hidden; };';

/** A page that loads `NAME.css` and `NAME.js`. */
export const scripted = (body, name = '/ui') =>
  page(`<h1>Shop</h1>${body}<script src="${name}.js"></script>`, `<link rel="stylesheet" href="${name}.css">`);

export const formatControlChanges = (changes) =>
  changes
    .filter(({ kind }) => kind === 'control')
    .map(({ where, before, after }) => `${where.replace(/^\S+ "(.*)"$/, '$1')}: ${before} → ${after}`);
