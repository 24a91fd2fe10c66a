import { asBuffer, type Body, decodePage } from '../../site/decode-body.js';
import { findHtmlReferences, type PageReferences } from '../../subresources/find-urls-in-html.js';

const ESCAPE = 0x1b;

/** Scans the raw bytes if it can: decoding doubles the time, and most encodings agree on ASCII. */
export function scanPageReferences(page: Body): PageReferences {
  const bytes = asBuffer(page.body);
  // UTF-16 (zero bytes) and ISO 2022 (escapes) do not encode ASCII as ASCII.
  if (!bytes.includes(0) && !bytes.includes(ESCAPE)) {
    const found = findHtmlReferences(bytes.toString('latin1'));
    const urls = [...found.references, ...found.targets].map(({ url }) => url);
    if (!/[^\0-\x7f]/.test([...urls, ...found.importMaps, found.base].join(''))) return found;
  }
  return findHtmlReferences(decodePage(page));
}
