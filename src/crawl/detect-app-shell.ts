import { asBuffer, type Body, detectContentKind } from '../site/decode-body.js';

/** Enough for "Loading…". */
const MAX_VISIBLE_CHARACTERS = 12;
const INVISIBLE_MARKUP =
  /<(head|script|style|noscript|template|svg|title)\b.*?(?:<\/\1\s*>|$)|<!--.*?(?:-->|$)|<[^>]*>/gis;

/** Whether a page is an app shell, which shows nothing until its scripts have run. */
export function isAppShell(page: Body): boolean {
  const html = detectContentKind(page) === 'html' ? asBuffer(page.body).toString('latin1') : '';
  const text =
    /<script\b/i.test(html) &&
    !/<(?:img|a|p|h1|form)[\s>]/i.test(html.replace(/<(script|noscript)\b.*?<\/\1/gis, '')) &&
    html.replace(INVISIBLE_MARKUP, '');
  return text !== false && text.replace(/\s/g, '').length <= MAX_VISIBLE_CHARACTERS;
}
