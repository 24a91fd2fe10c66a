// HTTP's syntax for header values. Only ASCII has case, and only spaces and tabs are white space.

import type { HttpHeaders } from '../../../site/http/send-request.js';

export interface ResponseUrls {
  url: URL;
  base: URL;
}

/** Writes the lines of one header in a form that is equal where their meaning is. Empty stands for no header. */
export type HeaderNormalizer = (lines: string[], urls: ResponseUrls) => string;

export const TOKEN = "[\\w!#$%&'*+.^`|~-]+";
const QUOTED_STRING = '"(?:[^"\\\\]|\\\\.)*"';
const PARAMETER = new RegExp(`^(${TOKEN})(?:[ \\t]*=[ \\t]*(${TOKEN}|${QUOTED_STRING}))?$`);

export const INVALID = ' (invalid)';

export const listLines = (headers: HttpHeaders, name: string): string[] =>
  Object.hasOwn(headers, name) ? [headers[name] ?? []].flat() : [];

export const toLowerAscii = (text: string): string => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());

export const trimSpace = (text: string): string => text.replace(/^[ \t]+|[ \t]+$/g, '');

export const joinSorted = (items: string[], joiner = ', '): string =>
  [...new Set(items)].filter(Boolean).sort().join(joiner);

/** The one value that a browser makes of a header's lines. */
export const combineLines = (lines: string[]): string => lines.map(trimSpace).join(', ');

/** Browsers ignore a value that breaks its grammar, or each repairs it in its own way, so it is kept as written. */
export const markInvalid = (value: string): string => value && value + INVALID;

/** Splits at each separator outside a quoted string. Empty items are kept. */
export function splitOutsideQuotes(value: string, separator: ',' | ';'): string[] {
  const items = [''];
  for (const [part] of value.matchAll(/"(?:[^"\\]|\\.)*"?|[,;]|[^",;]+/gs)) {
    if (part === separator) items.push('');
    else items[items.length - 1] += part;
  }
  return items.map(trimSpace);
}

/** The items of a comma-separated header, in which empty items mean nothing. */
export const splitList = (lines: string[]): string[] => splitOutsideQuotes(combineLines(lines), ',').filter(Boolean);

export const unquote = (value: string): string =>
  /^".*"$/s.test(value) ? value.slice(1, -1).replace(/\\(.)/gs, '$1') : value;

export interface Parameter {
  /** In lower case. */
  name: string;
  /** With its quotes, if it has any. */
  value?: string;
}

/** Parses `name`, `name=token` or `name="text"`. */
export function parseParameter(text: string): Parameter | undefined {
  const [, name, value] = PARAMETER.exec(text) ?? [];
  return name ? { name: toLowerAscii(name), value } : undefined;
}

/** Undefined if a parameter is malformed or comes twice. */
export function parseUniqueParameters(texts: string[]): Parameter[] | undefined {
  const parameters = texts.filter(Boolean).map(parseParameter);
  const isUnique = new Set(parameters.map((parameter) => parameter?.name)).size === parameters.length;
  return isUnique && parameters.every((parameter) => !!parameter) ? parameters : undefined;
}

/** Quotes only text that could be taken for several parameters. */
export const formatParameter = (name: string, text?: string): string =>
  text === undefined ? name : `${name}=${/[";]|^ | $/.test(text) ? JSON.stringify(text) : text}`;

/** For a list of names that have no case and no order. */
export const normalizeNameSet = (lines: string[]): string => joinSorted(splitList(lines).map(toLowerAscii));
