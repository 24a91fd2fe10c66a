// A stylesheet or a classic script that declares no encoding is read in its page's. So equal texts can run differently.

import { bothSides, type Pair, SIDES } from '../../base/sides.js';
import { asBuffer, detectDocumentEncoding, parseCharset, parseMimeType } from '../../site/decode-body.js';
import type { Content } from '../../site/page-and-failure-types.js';
import type { AssetLink } from '../../subresources/asset-reference-types.js';
import type { PresentFile } from './asset-list-format.js';

/** Modules and workers are always UTF-8. */
const inheritsEncoding = ({ role, isWorker }: AssetLink): boolean =>
  role === 'stylesheet' || (role === 'script' && !isWorker);

const isFromServer = ({ dropped }: PresentFile): boolean => dropped === undefined;

/**
 * The encodings that two files inherit if they declare none. Undefined where that is not known: a rendered page is
 * stored as UTF-8, and a folder lacks the headers that the other side's server sends.
 */
export function findInheritedEncodings(
  pages: Pair<Content>,
  links: Pair<AssetLink>,
  files: Pair<PresentFile>,
): Pair<string> | undefined {
  const isKnown =
    isFromServer(files.before) === isFromServer(files.after) &&
    SIDES.every((side) => inheritsEncoding(links[side]) && !pages[side].gathered?.render);
  return isKnown ? bothSides((side) => getPageEncoding(pages[side], isFromServer(files[side]))) : undefined;
}

const pageEncodings = new WeakMap<Content, string>();

function getPageEncoding(page: Content, isServed: boolean): string {
  if (!pageEncodings.has(page)) pageEncodings.set(page, detectDocumentEncoding(page, isServed));
  return pageEncodings.get(page) as string;
}

/** A byte-order mark needs no test here, as it outranks the charset in a type. */
export function withInheritedEncoding(file: Content, encoding: string): Content {
  const isDeclared = parseCharset(file.type) || asBuffer(file.body).toString('latin1', 0, 10) === '@charset "';
  return isDeclared ? file : { ...file, type: `${parseMimeType(file.type) || 'text/plain'}; charset=${encoding}` };
}
