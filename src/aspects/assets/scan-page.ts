import { asBuffer, type Body, decodePage } from '../../site/decode.js';
import { type PageReferences, referencesInPage } from '../../subresources/find-in-html.js';

const ESCAPE = 0x1b;

/** Decoding takes as long as scanning, and most encodings agree on markup and on names in ASCII. */
export function referencesOf(page: Body): PageReferences {
  const bytes = asBuffer(page.body);
  // UTF-16 and ISO 2022 do not agree.
  if (!bytes.includes(0) && !bytes.includes(ESCAPE)) {
    const found = referencesInPage(bytes.toString('latin1'));
    if (!/[^\0-\x7f]/.test(found.references.map(({ url }) => url).join('') + found.base)) return found;
  }
  return referencesInPage(decodePage(page));
}
