// Parses a link's query, and drops session ids and the parameters that the crawl does not follow.

import { decodeOrKeep, withoutQuery } from '../base/url-paths.js';
import { SESSION_MASK } from '../site/page-and-failure-types.js';

/**
 * Follow all of a link's query, none of it, or the listed parameters. An entry such as `do=index` follows only that
 * value, and drops the link's other parameters.
 */
export type FollowQueries = boolean | string[];

export interface QueryParameter {
  name: string;
  value: string;
  /** The `name=value` pair as the link has it, not decoded. */
  raw: string;
}

const SESSION_NAME = /^(?:j?sessionid|phpsessid|session_?id|sessid|aspsessionid\w*|oscsid|zenid|cfid|cftoken)$/i;

export function parseQueryParameters(link: string): QueryParameter[] {
  const start = link.indexOf('?');
  const parts = start < 0 ? [] : link.slice(start + 1).split('&');
  return parts.filter(Boolean).map((raw) => {
    const [name, ...value] = raw.replaceAll('+', ' ').split('=');
    return { name: decodeOrKeep(name), value: decodeOrKeep(value.join('=')), raw };
  });
}

export function withParameters(link: string, parameters: QueryParameter[]): string {
  const query = parameters.map(({ raw }) => raw).join('&');
  return withoutQuery(link) + (query && `?${query}`);
}

function filterParameters(link: string, isKept: (parameter: QueryParameter) => boolean): string {
  const parameters = parseQueryParameters(link);
  return parameters.every(isKept) && parameters.length > 0 ? link : withParameters(link, parameters.filter(isKept));
}

/** Removes session ids from a link, and `baseQuery`: the base URL's query, which is added to each request anyway. */
export function withoutSession(link: string, baseQuery = ''): string {
  if (!/[?;(]/.test(link)) return link;
  const withoutPathSession = link.replace(
    /;(?:j?sessionid|phpsessid|sid)=[^/?;]*|\/\((?:[A-Z]\(\w{20,}\))+\)(?=\/|$)/gi,
    '',
  );
  const baseParameters = baseQuery.split('&');
  // `sid` and `s` also number stories and sections, so they count only with a long random value.
  const isSession = ({ name, value }: QueryParameter): boolean =>
    SESSION_NAME.test(name) ||
    value === SESSION_MASK ||
    (/^(?:s|sid|session)$/i.test(name) && /^(?=.*\d)(?=.*[a-z])[a-z\d]{24,}$/i.test(value));
  const cleaned = filterParameters(
    withoutPathSession,
    (parameter) => !isSession(parameter) && !baseParameters.includes(parameter.raw),
  );
  return cleaned.startsWith('/') ? cleaned : `/${cleaned}`;
}

/** A link with only the part of its query that the crawl follows. */
export function withFollowedQuery(link: string, follow: FollowQueries): string {
  if (follow === true || !link.includes('?')) return link;
  if (follow === false) return withoutQuery(link);
  const exactMatch = parseQueryParameters(link).find(({ name, value }) => follow.includes(`${name}=${value}`));
  return exactMatch ? withParameters(link, [exactMatch]) : filterParameters(link, ({ name }) => follow.includes(name));
}
