import { asBuffer, type Body, kindOf } from '../site/decode.js';

/** Enough for "Loading…". */
const MOST_LETTERS = 12;
const UNSEEN = /<(head|script|style|noscript|template|svg|title)\b.*?(?:<\/\1\s*>|$)|<!--.*?(?:-->|$)|<[^>]*>/gis;

/** A page that shows nothing until its scripts have run. */
export function isShell(page: Body): boolean {
  const html = kindOf(page) === 'html' ? asBuffer(page.body).toString('latin1') : '';
  const text =
    /<script\b/i.test(html) &&
    !/<(?:img|a|p|h1|form)[\s>]/i.test(html.replace(/<(script|noscript)\b.*?<\/\1/gis, '')) &&
    html.replace(UNSEEN, '');
  return text !== false && text.replace(/\s/g, '').length <= MOST_LETTERS;
}
