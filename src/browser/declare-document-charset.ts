import { isAscii } from 'node:buffer';
import { asBuffer, type Body, decodePage, detectEncoding, parseMimeType } from '../site/decode-body.js';

/** Encodings in which markup cannot be edited byte by byte, and UTF-8, whose invalid bytes our decoder spells out. */
const SENT_AS_UTF8 = /^(?:utf-|replacement)/;
const NOT_UTF8 = Buffer.from([0xff]);

/**
 * A page as the browser gets it: with its encoding named, as a browser would guess an undeclared one differently from
 * our decoder. A legacy encoding is kept, because the page's scripts and stylesheets are read in it too.
 */
export function encodeDocument(
  page: Body,
  mime: string,
  editMarkup: (html: string) => string,
  isFromServer = true,
): Body {
  const bytes = asBuffer(page.body);
  // An all-ASCII page would be detected as UTF-8. Appending a byte that is invalid in UTF-8 yields the browser's
  // default encoding instead, unless the page declares one.
  // A folder's future server is taken to declare UTF-8.
  const mayUseDefault = isFromServer && parseMimeType(page.type) !== 'application/xhtml+xml' && isAscii(bytes);
  const encoding = detectEncoding(mayUseDefault ? Buffer.concat([bytes, NOT_UTF8]) : bytes, page.type);
  return SENT_AS_UTF8.test(encoding)
    ? { body: Buffer.from(editMarkup(decodePage(page))), type: `${mime}; charset=utf-8` }
    : { body: Buffer.from(editMarkup(bytes.toString('latin1')), 'latin1'), type: `${mime}; charset=${encoding}` };
}
