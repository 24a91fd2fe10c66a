// Encodes a form's entries in one of HTML's three ways, and in the form's character encoding.

import { randomUUID } from 'node:crypto';
import { lazyRequire } from '../../base/lazy-load.js';
import type { FormSubmission } from '../site-interface.js';
import type { FormEntry } from './collect-form-values.js';

const encodings = lazyRequire<typeof import('@exodus/bytes/encoding.js')>('@exodus/bytes/encoding.js');
const whatwg = lazyRequire<typeof import('@exodus/bytes/whatwg.js')>('@exodus/bytes/whatwg.js');

/** The URL Standard's `application/x-www-form-urlencoded` percent-encode set, besides controls and non-ASCII. */
const FORM_ESCAPES = ' !"#$%&\'()+,/:;<=>?@[\\]^`{|}~';

/** The name of the first encoding that a label stands for. No form is sent in UTF-16. */
export function chooseEncoding(labels: string[]): string {
  const name = labels.map((label) => encodings().labelToName(label)).find(Boolean);
  return !name || /^(?:UTF-16|replacement)/.test(name) ? 'UTF-8' : name;
}

/** A character that the encoding lacks becomes a numeric reference, such as `&#10003;`. */
export const percentEncode = (text: string, encoding: string): string =>
  whatwg().percentEncodeAfterEncoding(encoding, text, FORM_ESCAPES, true);

/** The text's bytes, as a Latin-1 string. */
const encodeText = (text: string, encoding: string): string =>
  whatwg()
    .percentEncodeAfterEncoding(encoding, text, '%')
    .replace(/%([\dA-F]{2})/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));

/** A value's bytes as a form sends them, and as a page in that encoding may repeat them, in Latin-1 strings. */
export const listEncodedSpellings = (text: string, encoding: string): string[] =>
  [encodeText, percentEncode].map((encode) => encode(text, encoding));

const normalizeLineBreaks = (text: string): string => text.replace(/\r\n?|\n/g, '\r\n');

export function encodeForm(entries: FormEntry[], enctype: string, encoding: string): Omit<FormSubmission, 'from'> {
  const encodeEntries = (encode: typeof encodeText): FormEntry[] =>
    entries.map(({ name, value, isFile }) => ({
      name: encode(normalizeLineBreaks(name), encoding),
      value: encode(normalizeLineBreaks(value), encoding),
      isFile,
    }));
  if (enctype === 'text/plain') {
    const lines = encodeEntries(encodeText).map(({ name, value }) => `${name}=${value}\r\n`);
    return { type: enctype, body: Buffer.from(lines.join(''), 'latin1') };
  }
  if (enctype === 'multipart/form-data') {
    const boundary = `----${randomUUID()}`;
    const parts = encodeEntries(encodeText).map(({ name, value, isFile }) => {
      const quotedName = `"${name.replace(/[\r\n"]/g, encodeURIComponent)}"`;
      const file = isFile ? '; filename=""\r\nContent-Type: application/octet-stream' : '';
      return `--${boundary}\r\nContent-Disposition: form-data; name=${quotedName}${file}\r\n\r\n${value}\r\n`;
    });
    const body = Buffer.from(`${parts.join('')}--${boundary}--\r\n`, 'latin1');
    return { type: `${enctype}; boundary=${boundary}`, body };
  }
  const pairs = encodeEntries(percentEncode).map(({ name, value }) => `${name}=${value}`);
  return { type: 'application/x-www-form-urlencoded', body: Buffer.from(pairs.join('&')) };
}
