import { decodeOrKeep, withoutQuery } from '../base/paths.js';
import { SESSION_MASK } from '../site/page.js';

/** All of a link's query, none of it, or the parameters that make a page. One written as `name=value` makes one page. */
export type FollowQueries = boolean | string[];

export interface Parameter {
  name: string;
  value: string;
  written: string;
}

const SESSION_NAME = /^(?:j?sessionid|phpsessid|session_?id|sessid|aspsessionid\w*|oscsid|zenid|cfid|cftoken)$/i;

export function parametersOf(link: string): Parameter[] {
  const start = link.indexOf('?');
  const parts = start < 0 ? [] : link.slice(start + 1).split('&');
  return parts.filter(Boolean).map((written) => {
    const [name, ...value] = written.replaceAll('+', ' ').split('=');
    return { name: decodeOrKeep(name), value: decodeOrKeep(value.join('=')), written };
  });
}

export function withParameters(link: string, parameters: Parameter[]): string {
  const query = parameters.map(({ written }) => written).join('&');
  return withoutQuery(link) + (query && `?${query}`);
}

function keeping(link: string, isKept: (parameter: Parameter) => boolean): string {
  const all = parametersOf(link);
  return all.every(isKept) && all.length > 0 ? link : withParameters(link, all.filter(isKept));
}

/** Without what a server adds to each link for one visit. `ownQuery` is the base URL's, which is added to each request. */
export function withoutSession(link: string, ownQuery = ''): string {
  if (!/[?;(]/.test(link)) return link;
  const plain = link.replace(/;(?:j?sessionid|phpsessid|sid)=[^/?;]*|\/\((?:[A-Z]\(\w{20,}\))+\)(?=\/|$)/gi, '');
  const own = ownQuery.split('&');
  // `sid` and `s` also number stories and sections.
  const isSession = ({ name, value }: Parameter): boolean =>
    SESSION_NAME.test(name) ||
    value === SESSION_MASK ||
    (/^(?:s|sid|session)$/i.test(name) && /^(?=.*\d)(?=.*[a-z])[a-z\d]{24,}$/i.test(value));
  const rest = keeping(plain, (parameter) => !isSession(parameter) && !own.includes(parameter.written));
  return rest.startsWith('/') ? rest : `/${rest}`;
}

/** The path that the crawl takes a link for. */
export function withFollowedQuery(link: string, follow: FollowQueries): string {
  if (follow === true || !link.includes('?')) return link;
  if (follow === false) return withoutQuery(link);
  const view = parametersOf(link).find(({ name, value }) => follow.includes(`${name}=${value}`));
  return view ? withParameters(link, [view]) : keeping(link, ({ name }) => follow.includes(name));
}
