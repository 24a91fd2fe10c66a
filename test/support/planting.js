// Edits to plant in a page's source, and parse5 as the judge of whether a browser reads the result otherwise.
import { parse } from 'parse5';

const VOID = /^(?:area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/i;
const BLOCK = new Set(
  `address article aside blockquote body br button caption dd details div dl dt fieldset figcaption figure footer form h1
  h2 h3 h4 h5 h6 head header hr html legend li main nav ol option p pre section select summary table tbody td textarea
  tfoot th thead title tr ul`.split(/\s+/),
);
const UNREAD = /^(?:script|style|template|noscript|iframe|svg)$/;

const DOCTYPES = [
  '',
  '<!doctype html>',
  '<!DOCTYPE HTML PUBLIC "-//W3C//DTD HTML 4.01 Transitional//EN">',
  '<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Transitional//EN" "http://www.w3.org/TR/xhtml1/DTD/xhtml1-transitional.dtd">',
  '<!DOCTYPE html PUBLIC "-//W3C//DTD HTML 4.01//EN">',
  '<!DOCTYPE htm>',
];

/** Each kind of edit: what it looks for, and what it puts in the place of one find. */
const EDITS = {
  'lost end tag': [/<\/[a-z][a-z\d]*>/gi, () => ''],
  'self-closed tag': [
    /<([a-z][a-z\d]*)([^<>]*)(?<!\/)>(<\/\1>)?/gi,
    ([all, name, rest]) => (VOID.test(name) ? all : `<${name}${rest} />`),
  ],
  'self-closed empty element': [/<([a-z][a-z\d]*)([^<>]*)><\/\1>/gi, ([, name, rest]) => `<${name}${rest} />`],
  'lost space': [/(?<=>)[ \n]+(?=<)/g, () => ''],
  'new space': [/></g, () => '> <'],
  doctype: [/<!doctype[^>]*>/gi, (_, choice) => DOCTYPES[choice % DOCTYPES.length]],
  CDATA: [/(?<=>)[^<>&]*\w[^<>&]*(?=<)/g, ([text]) => `<![CDATA[${text}]]>`],
  'stray </p>': [/></g, () => '></p><'],
  'stray end tag': [/></g, (_, choice) => `></${['div', 'a', 'span', 'li', 'td', 'h2', 'form'][choice % 7]}><`],
  word: [/(?<=>[^<>&]{0,40})[a-z]{3}/g, () => 'QQQ'],
};

export const KINDS_OF_EDIT = Object.keys(EDITS);

/** The page with one edit of a kind, at a place that the number `choice` picks. */
export function plant(html, kind, choice) {
  const [pattern, replace] = EDITS[kind];
  const finds = [...html.matchAll(pattern)];
  if (finds.length === 0) return html;
  const find = finds[choice % finds.length];
  return html.slice(0, find.index) + replace(find, choice) + html.slice(find.index + find[0].length);
}

const squeezed = (text) => text.replace(/[ \t\n\f]+/g, ' ').trim();

function treeOf(node) {
  if (node.nodeName === '#documentType') return '';
  if (node.nodeName === '#text') return squeezed(node.value);
  // Nobody sees it, and optional end tags in it are text.
  if (node.nodeName === 'iframe')
    return `<iframe>${squeezed(node.childNodes[0]?.value ?? '').replace(/<\/(?:p|li|td|tr)>/g, '')}</>`;
  const children = (node.content ?? node).childNodes ?? [];
  return `<${node.nodeName} ${JSON.stringify(node.attrs ?? node.data)}>${children.map(treeOf).join('')}</>`;
}

function wordsOf(node) {
  if (UNREAD.test(node.nodeName)) return '';
  const inside = node.value ?? (node.childNodes ?? []).map(wordsOf).join('');
  return BLOCK.has(node.nodeName) ? ` ${inside} ` : inside;
}

/** What a browser makes of a page: its rendering mode, its tree but for white space, and its words. */
export function browserReading(html) {
  const document = parse(html);
  return [document.mode, treeOf(document), squeezed(wordsOf(document))].join('\n');
}
