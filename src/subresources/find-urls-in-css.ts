import { isBlank, isDelim, scanCss, toAsciiLowerCase } from '../css/tokenize.js';
import { type AssetReference, roleByExtension } from './asset-reference-types.js';

/** An escape may spell any of these words. */
const MAY_NAME_A_FILE = /url\(|image-set\(|@import|\\/i;
/** A browser refuses such a URL, but stored lists have its file, which must not seem to be gone. */
const MALFORMED_URL = /^url\((.*)\)$/is;

/** Finds the files that a stylesheet or a `style` attribute references. */
export function findCssReferences(css: string): AssetReference[] {
  if (!MAY_NAME_A_FILE.test(css)) return [];
  const found: AssetReference[] = [];
  const openFunctions: string[] = [];
  /** Set from an at-keyword up to the first URL after it. */
  let atRule = '';
  let previousText = '';
  for (const token of scanCss(css)) {
    if (isBlank(token)) continue;
    const { type, text, value } = token;
    if (type === 'at-keyword') atRule = toAsciiLowerCase(value);
    else if (type === 'function') openFunctions.push(toAsciiLowerCase(value));
    else if (text === '(') openFunctions.push('');
    else if (isDelim(token, ')')) openFunctions.pop();
    else if (text === '{' || isDelim(token, ';')) atRule = '';

    const takesString = atRule === 'import' || /^url$|image-set$/.test(openFunctions.at(-1) ?? '');
    const isUrl = type === 'url' || (type === 'string' && takesString);
    const url = isUrl ? value : type === 'bad' ? MALFORMED_URL.exec(text)?.[1].trim() : undefined;
    if (url !== undefined && atRule !== 'namespace') {
      const role = atRule === 'import' ? 'stylesheet' : roleByExtension(url) === 'font' ? 'font' : 'image';
      // Earlier releases misread some escapes.
      found.push({ url, role, ...((previousText + text).includes('\\') && { isRevised: true }) });
      atRule = '';
    }
    previousText = text;
  }
  return found;
}
