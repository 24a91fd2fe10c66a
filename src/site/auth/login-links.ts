// What URLs and links tell about being logged in.

import { asBuffer, decodePage } from '../decode.js';
import type { Content } from '../page.js';

const WAY_BACK = /^(?:next|destination|dest|redirect\w*|return\w*|continue|goto|back\w*)$/i;
/** Not the end of another word, as in `catalog-offers` or `design-in`. */
const WORD_START = '(?<!b|cata|dia|ana|change|de|as)';
const WAY_OUT = new RegExp(`(?:href|action)\\s*=\\s*["']?[^"'\\s>]*${WORD_START}(?:log|sign)[-_]?(?:out|off)`, 'i');
const LOGIN_WORD = new RegExp(`${WORD_START}(?:log[-_]?[io]n|sign[-_]?[io]n|sessions?/new)(?:\\.\\w+|/)?$`, 'i');

export const hasWayOut = ({ body }: Content): boolean => WAY_OUT.test(asBuffer(body).toString('latin1'));

export const hasWayBack = (url: URL): boolean => [...url.searchParams.keys()].some((name) => WAY_BACK.test(name));

/** Where to go back to is no part of which page a URL names. */
const namingPairs = (url: URL): [string, string][] => [...url.searchParams].filter(([name]) => !WAY_BACK.test(name));

const loginPairs = (url: URL): [string, string][] =>
  namingPairs(url).filter(([name, value]) => LOGIN_WORD.test(name) || LOGIN_WORD.test(value));

export const isNamedLogin = (url: URL): boolean => LOGIN_WORD.test(url.pathname) || loginPairs(url).length > 0;

/** A wiki has one path for all its pages, and the query says which is the form. */
export function isSamePage(url: URL, login: URL): boolean {
  if (url.pathname !== login.pathname) return false;
  return isNamedLogin(login)
    ? loginPairs(login).every(([name, value]) => url.searchParams.get(name) === value)
    : `${namingPairs(url).sort()}` === `${namingPairs(login).sort()}`;
}

export function linksTo(page: Content, login: URL): boolean {
  if (login.pathname === '/' && !login.search) return false;
  const hrefs = decodePage(page).matchAll(/href\s*=\s*["']([^"']*(?:log|sign|auth|session)[^"']*)/gi);
  return [...hrefs].some(
    ([, href]) => URL.canParse(href, login.href) && isSamePage(new URL(href.replaceAll('&amp;', '&'), login), login),
  );
}
