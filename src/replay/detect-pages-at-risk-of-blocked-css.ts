// Detects the script-free pages on which a browser may block a stylesheet or font, by a header or by `integrity`.

import { contentHash } from '../base/hash.js';
import { decodePage, isHtmlPage, parseMimeType } from '../site/decode-body.js';
import { type ContentStore, loadContent } from '../snapshot/save-and-load-aspect-records.js';
import { roleByExtension } from '../subresources/asset-reference-types.js';
import { RESOURCE_POLICY } from './cors-and-nosniff.js';
import type { RecordedFile, Recording } from './recording-format.js';

const STYLE_POLICY = /\b(?:default|style|font)-src/i;
/** The tags that load styles or limit them. */
const STYLE_MARKUP = /<link\s[^>]*(?:stylesheet|preload)[^>]*>|<meta\s[^>]*-src[^>]*>|<style\b.*?<\/style>/gis;
const NONCE = /(?<=nonce[-=]["']?)[^\s"'>]+/gi;

const isImage = (name: string, file: RecordedFile): boolean =>
  roleByExtension(name) === 'image' || ('hash' in file && file.type.startsWith('image/'));

function mayBeRefused(name: string, file: RecordedFile, store: ContentStore): boolean {
  if (!('hash' in file) || file.headers?.['access-control-allow-origin'] !== undefined) return true;
  if (file.headers?.[RESOURCE_POLICY]) return true;
  const type = parseMimeType(file.type);
  if (type === 'text/css') return false;
  return (!!type && roleByExtension(name) !== 'font') || isHtmlPage(loadContent(store, file));
}

/**
 * A hash of the page's styles, fonts and CSP, so that only one page for each hash is opened. Undefined if the browser
 * could block none of them.
 */
export function fingerprintRefusalRisks({ page, files }: Recording, store: ContentStore): string | undefined {
  const html = decodePage(loadContent(store, page));
  const declared = [page.policy, ...(html.match(STYLE_MARKUP) ?? [])].join();
  const loaded = Object.entries(files).filter(([name, file]) => !isImage(name, file));
  const hasRisk =
    STYLE_POLICY.test(declared) ||
    /\sintegrity\s*=/i.test(declared) ||
    loaded.some(([name, file]) => mayBeRefused(name, file, store));
  if (!hasRisk) return undefined;
  // Nonces are new on each page, so they are replaced with numbers that still show which tags match the policy.
  const nonces: string[] = declared.match(NONCE) ?? [];
  const numbered = declared.replace(NONCE, (nonce) => String(nonces.indexOf(nonce)));
  return contentHash(JSON.stringify([numbered, /\sstyle\s*=/i.test(html), loaded.map(([name]) => name).sort()]));
}
