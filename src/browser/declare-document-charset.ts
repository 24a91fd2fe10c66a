import { asBuffer, type Body, decodePage, detectDocumentEncoding } from '../site/decode-body.js';

/** Encodings in which markup cannot be edited byte by byte, and UTF-8, whose invalid bytes our decoder spells out. */
const SENT_AS_UTF8 = /^(?:utf-|replacement)/;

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
  const encoding = detectDocumentEncoding(page, isFromServer);
  return SENT_AS_UTF8.test(encoding)
    ? { body: Buffer.from(editMarkup(decodePage(page))), type: `${mime}; charset=utf-8` }
    : { body: Buffer.from(editMarkup(bytes.toString('latin1')), 'latin1'), type: `${mime}; charset=${encoding}` };
}
