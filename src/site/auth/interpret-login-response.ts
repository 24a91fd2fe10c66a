// Reads the response to a submitted login form: an error message, a success, or a request for a one-time code.

import { type Document, type Element, isTag } from 'domhandler';
import { collapseSpace, descendants, textOf } from '../../html/dom-helpers.js';
import { extractMainText, hasLittleText } from './find-login-form.js';

const REFUSAL = /\b(?:invalid|incorrect|wrong|failed|unrecognized|not recogni[sz]ed|denied|locked|try again)\b/i;
const ABOUT_LOGIN = /pass|log[ -]?[io]n|sign[ -]?in|credential/i;
const SUCCESS = /\b(?:success(?:ful(?:ly)?)?|(?:are|been|now) (?:logged|signed) in|(?:logged|signed) in as)\b/i;

const listElements = (page: Document): Element[] => descendants(page).filter(isTag);

export const isRefusal = (message: string): boolean => REFUSAL.test(message);

/** The text of the page's error message, if it has one. */
export function findErrorMessage(page: Document): string | undefined {
  const findTexts = (marker: RegExp): string[] =>
    listElements(page)
      .filter(({ attribs }) => marker.test(`role=${attribs.role} ${attribs.class} ${attribs.id}`))
      .map((element) => collapseSpace(textOf(element)))
      .filter((text) => text && text.length < 400);
  return (
    findTexts(/role=alert|error|danger|invalid/i)[0] ??
    findTexts(/alert|flash|message|notice|warning/i).find((text) => isRefusal(text) && ABOUT_LOGIN.test(text)) ??
    (hasLittleText(page) && isRefusal(extractMainText(page)) ? extractMainText(page) : undefined)
  );
}

/** A short page that says the login worked, or that redirects with a meta refresh. */
export function reportsSuccess(page: Document): boolean {
  const hasMetaRefresh = listElements(page).some(
    ({ attribs }) => attribs['http-equiv']?.toLowerCase() === 'refresh' && !ABOUT_LOGIN.test(attribs.content ?? ''),
  );
  return hasLittleText(page) && (hasMetaRefresh || SUCCESS.test(extractMainText(page)));
}

export function asksForOneTimeCode(page: Document): boolean {
  const isCodeField = ({ name = '', autocomplete }: Record<string, string>): boolean =>
    autocomplete === 'one-time-code' ||
    /(?:^|[-_])(?:t?otp|2fa|mfa)(?:$|[-_])|^(?:(?:auth|verification)[-_]?)code$/i.test(name);
  return listElements(page).some(({ name, attribs }) => name === 'input' && isCodeField(attribs));
}
