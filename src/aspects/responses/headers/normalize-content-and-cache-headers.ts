// The headers that say what a response is, and how to cache and index it.

import { MIMEType } from 'node:util';
import { withoutGenerated } from '../../../noise/detect-build-hashes-in-names.js';
import { normalizeOwnUrl } from '../../../site/normalize-own-urls.js';
import {
  combineLines,
  formatParameter,
  type HeaderNormalizer,
  joinSorted,
  markInvalid,
  normalizeNameSet,
  parseParameter,
  parseUniqueParameters,
  splitList,
  splitOutsideQuotes,
  toLowerAscii,
  trimSpace,
  unquote,
} from './header-parsing-helpers.js';

function parseMediaType(value: string): MIMEType | undefined {
  try {
    return new MIMEType(value);
  } catch {
    return undefined;
  }
}

/** Fetch's "extract a MIME type": the last type wins, and keeps the charset of an earlier line of the same type. */
const contentType: HeaderNormalizer = (lines) => {
  const types = splitList(lines).map(parseMediaType);
  let essence = '';
  let parameters = new Map<string, string>();
  let firstCharset: string | undefined;
  for (const type of types) {
    if (!type || type.essence === '*/*') continue;
    parameters = new Map(type.params);
    if (type.essence !== essence) firstCharset = parameters.get('charset');
    else if (firstCharset && !parameters.has('charset')) parameters.set('charset', firstCharset);
    essence = type.essence;
  }
  if (!essence || types.includes(undefined)) return markInvalid(combineLines(lines));
  // A multipart body has a new boundary each time.
  parameters.delete('boundary');
  const formatted = Array.from(parameters, ([name, value]) =>
    formatParameter(name, name === 'charset' ? toLowerAscii(trimSpace(value)).replace(/^utf8$/, 'utf-8') : value),
  );
  return [essence.replace(/^application\/(?:x-)?javascript$/, 'text/javascript'), ...formatted.sort()].join('; ');
};

/** RFC 6266. A parameter such as `filename*` has an encoding of its own, and may not be quoted. */
const contentDisposition: HeaderNormalizer = (lines) => {
  const value = combineLines([...new Set(lines)]);
  const [kind, ...rest] = splitOutsideQuotes(value, ';');
  const parameters = parseUniqueParameters(rest);
  const isValid =
    /^[\w-]+$/.test(kind) && parameters?.every(({ name, value }) => value && !(name.endsWith('*') && value[0] === '"'));
  if (!parameters || !isValid) return markInvalid(withoutGenerated(value));
  const formatted = parameters.map(({ name, value = '' }) => formatParameter(name, withoutGenerated(unquote(value))));
  return [toLowerAscii(kind), ...formatted.sort()].join('; ');
};

/** RFC 9111. Of two directives with one name a cache may take the first, so those keep their order. */
const cacheDirectives: HeaderNormalizer = (lines) => {
  const directives = splitList(lines).map((item) => {
    const { name, value } = parseParameter(item) ?? {};
    if (!name || /^[^=]*(?:[ \t]=|=[ \t])/.test(item))
      return { name: toLowerAscii(item.split(/[ \t=]/)[0]), text: markInvalid(item) };
    // These two list header names. Other arguments stay as written: Chromium ignores `max-age="60"`.
    const argument =
      value && /^(?:private|no-cache)$/.test(name) ? toLowerAscii(value).replace(/^"(\w*)"$/, '$1') : value;
    return { name, text: argument ? `${name}=${argument}` : name };
  });
  directives.sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
  return [...new Set(directives.map(({ text }) => text))].join(', ');
};

/** In `googlebot: noindex, nofollow`, the robot's name applies to the rest of the line. */
const robotsTag: HeaderNormalizer = (lines) =>
  joinSorted(
    lines.flatMap((line) => {
      let robot = '';
      return splitList([toLowerAscii(line).replace(/[ \t]+/g, ' ')]).map((item) => {
        const [, name, rule] = /^(?!max-|unavailable_after)([\w-]+) ?: ?(.*)$/.exec(item) ?? [];
        if (name) robot = `${name}: `;
        return robot + (rule ?? item).replace(/ ?: ?/, ':');
      });
    }),
  );

/** RFC 8288. Only a link's first `rel` counts, and with an `anchor` the link is about another URL. */
const canonicalLinks: HeaderNormalizer = (lines, { url, base }) =>
  joinSorted(
    Array.from(combineLines(lines).matchAll(/<([^>]*)>((?:"(?:[^"\\]|\\.)*"|[^",<])*)/g), ([, href, rest]) => {
      const [beforeParameters, ...texts] = splitOutsideQuotes(rest, ';');
      const read = (name: string): string | undefined => {
        const text = texts.find((candidate) => toLowerAscii(trimSpace(candidate.split('=')[0])) === name);
        return text && unquote(trimSpace(text.slice(text.indexOf('=') + 1)));
      };
      if (beforeParameters || !/(?:^|[ \t])canonical(?:$|[ \t])/i.test(read('rel') ?? '')) return '';
      const anchor = read('anchor');
      const context = anchor ? `; anchor=${normalizeOwnUrl(anchor, url, base)}` : '';
      return `<${normalizeOwnUrl(href, url, base)}>; rel=canonical${context}`;
    }),
  );

export const CONTENT_HEADERS: Record<string, HeaderNormalizer> = {
  'content-type': contentType,
  'content-disposition': contentDisposition,
  // Chromium takes the first language for the page's own.
  'content-language': (lines) => [...new Set(splitList(lines).map(toLowerAscii))].join(', '),
  'x-robots-tag': robotsTag,
  link: canonicalLinks,
  refresh: combineLines,
  'cache-control': cacheDirectives,
  pragma: cacheDirectives,
  // `Vary: Accept-Encoding` comes and goes with the request and the size of the page.
  vary: (lines) => normalizeNameSet(splitList(lines).filter((name) => toLowerAscii(name) !== 'accept-encoding')),
};
