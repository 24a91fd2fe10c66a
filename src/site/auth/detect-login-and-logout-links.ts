// What URLs and links tell about being logged in.

import { asBuffer, decodePage } from '../decode-body.js';
import type { Content } from '../page-and-failure-types.js';

const RETURN_PARAMETER = /^(?:next|destination|dest|redirect\w*|return\w*|continue|goto|back\w*)$/i;
/** Not the end of another word, as in `catalog-offers` or `design-in`. */
const WORD_START = '(?<!b|cata|dia|ana|change|de|as)';
const LOGOUT_LINK = new RegExp(`(?:href|action)\\s*=\\s*["']?[^"'\\s>]*${WORD_START}(?:log|sign)[-_]?(?:out|off)`, 'i');
const LOGIN_WORD = new RegExp(`${WORD_START}(?:log[-_]?[io]n|sign[-_]?[io]n|sessions?/new)(?:\\.\\w+|/)?$`, 'i');

export const hasLogoutLink = ({ body }: Content): boolean => LOGOUT_LINK.test(asBuffer(body).toString('latin1'));

export const hasReturnParameter = (url: URL): boolean =>
  [...url.searchParams.keys()].some((name) => RETURN_PARAMETER.test(name));

/** The parameters that identify a page. A return URL, such as `?next=/account`, does not. */
const listIdentifyingParameters = (url: URL): [string, string][] =>
  [...url.searchParams].filter(([name]) => !RETURN_PARAMETER.test(name));

const listLoginParameters = (url: URL): [string, string][] =>
  listIdentifyingParameters(url).filter(([name, value]) => LOGIN_WORD.test(name) || LOGIN_WORD.test(value));

export const isNamedLikeLogin = (url: URL): boolean =>
  LOGIN_WORD.test(url.pathname) || listLoginParameters(url).length > 0;

/**
 * Whether a URL is the login page. The query counts too, as a wiki has one path for all pages and `?do=login` for the
 * form.
 */
export function isSameLoginPage(url: URL, loginUrl: URL): boolean {
  if (url.pathname !== loginUrl.pathname) return false;
  return isNamedLikeLogin(loginUrl)
    ? listLoginParameters(loginUrl).every(([name, value]) => url.searchParams.get(name) === value)
    : `${listIdentifyingParameters(url).sort()}` === `${listIdentifyingParameters(loginUrl).sort()}`;
}

export function linksToLogin(page: Content, loginUrl: URL): boolean {
  if (loginUrl.pathname === '/' && !loginUrl.search) return false;
  const hrefs = decodePage(page).matchAll(/href\s*=\s*["']([^"']*(?:log|sign|auth|session)[^"']*)/gi);
  return [...hrefs].some(
    ([, href]) =>
      URL.canParse(href, loginUrl.href) && isSameLoginPage(new URL(href.replaceAll('&amp;', '&'), loginUrl), loginUrl),
  );
}
