// Reads robots.txt as RFC 9309 says, and accepts the mistakes that Google's parser accepts.

import { isUtf8 } from 'node:buffer';
import { asBuffer } from '../site/decode-body.js';

/** Google reads no more of a file, and RFC 9309 asks no more of any crawler. */
export const MAX_ROBOTS_BYTES = 500 * 1024;

export interface RobotsRecord {
  /** `User-agent`, `Allow`, `Disallow`, `Sitemap`, or another such as `Crawl-delay`. */
  field: string;
  value: string;
}

/** Google tells a field by how it starts. */
const KNOWN_FIELDS: [field: string, spellings: RegExp][] = [
  ['User-agent', /^user[- ]?agent/i],
  ['Allow', /^allow/i],
  ['Disallow', /^(?:diss?all?ow|diasllow|disallaw)/i],
  ['Sitemap', /^site-?map/i],
];

/** Only ASCII's white space counts, so a no-break space is part of a path. */
const trim = (text: string): string => /[^ \t\v\f](?:.*[^ \t\v\f])?/s.exec(text)?.[0] ?? '';

/** The file is UTF-8 whatever its Content-Type says. Other bytes match only a URL that has the same bytes. */
function decodeValue(latin1: string): string {
  const bytes = Buffer.from(latin1, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : latin1.replace(/[\x80-\xff]/g, (byte) => `%${toHex(byte)}`);
}

const toHex = (byte: string): string => byte.charCodeAt(0).toString(16).toUpperCase();

function parseLine(line: string): RobotsRecord[] {
  const content = trim(line.split(/[#\0]/, 1)[0]);
  // A line of exactly two words needs no colon.
  const [, key, written] = /^([^:]*):(.*)$/s.exec(content) ?? /^([^ \t]+)[ \t]+([^ \t]+)$/.exec(content) ?? [];
  if (!key) return [];
  const value = decodeValue(trim(written));
  const known = KNOWN_FIELDS.find(([, spellings]) => spellings.test(key))?.[0];
  // The page that a site serves for any path may have a line such as "Sitemap page".
  if (known === 'Sitemap' && !/^sitemap[ \t]*:/i.test(content) && !value.includes('/')) return [];
  if (known) return [{ field: known, value }];
  const name = trim(key).toLowerCase();
  const isField = content.includes(':') && /^[a-z][\w-]*$/.test(name);
  return isField ? [{ field: name[0].toUpperCase() + name.slice(1), value }] : [];
}

/** Each line stands alone, so rules count after a PHP notice or HTML too. */
export function parseRobotsTxt(body: Uint8Array): RobotsRecord[] {
  return asBuffer(body)
    .toString('latin1')
    .replace(/^\xef(?:\xbb\xbf?)?/, '')
    .split(/[\r\n]+/)
    .flatMap(parseLine);
}

export const listSitemapUrls = (records: RobotsRecord[]): string[] =>
  records.filter(({ field, value }) => field === 'Sitemap' && value).map(({ value }) => value.split(/\s/)[0]);
