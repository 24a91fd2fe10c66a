// Reads the page with which a site answers a login.

import { type Document, type Element, isTag } from 'domhandler';
import { collapseSpace, descendants, textOf } from '../../html/nodes.js';
import { mainText, saysLittle } from './find-login-form.js';

const REFUSAL = /\b(?:invalid|incorrect|wrong|failed|unrecognized|not recogni[sz]ed|denied|locked|try again)\b/i;
const ABOUT_LOGIN = /pass|log[ -]?[io]n|sign[ -]?in|credential/i;
const SUCCESS = /\b(?:success(?:ful(?:ly)?)?|(?:are|been|now) (?:logged|signed) in|(?:logged|signed) in as)\b/i;

const elementsOf = (page: Document): Element[] => descendants(page).filter(isTag);

export const isRefusal = (said: string): boolean => REFUSAL.test(said);

/** The text of the page's error message, if it has one. */
export function complaintIn(page: Document): string | undefined {
  const textsOf = (name: RegExp): string[] =>
    elementsOf(page)
      .filter(({ attribs }) => name.test(`role=${attribs.role} ${attribs.class} ${attribs.id}`))
      .map((element) => collapseSpace(textOf(element)))
      .filter((text) => text && text.length < 400);
  return (
    textsOf(/role=alert|error|danger|invalid/i)[0] ??
    textsOf(/alert|flash|message|notice|warning/i).find((text) => isRefusal(text) && ABOUT_LOGIN.test(text)) ??
    (saysLittle(page) && isRefusal(mainText(page)) ? mainText(page) : undefined)
  );
}

/** A short page that says so, or that leads on by itself. */
export function tellsOfSuccess(page: Document): boolean {
  const leadsOn = elementsOf(page).some(
    ({ attribs }) => attribs['http-equiv']?.toLowerCase() === 'refresh' && !ABOUT_LOGIN.test(attribs.content ?? ''),
  );
  return saysLittle(page) && (leadsOn || SUCCESS.test(mainText(page)));
}

export function asksForCode(page: Document): boolean {
  const isCodeField = ({ name = '', autocomplete }: Record<string, string>): boolean =>
    autocomplete === 'one-time-code' ||
    /(?:^|[-_])(?:t?otp|2fa|mfa)(?:$|[-_])|^(?:(?:auth|verification)[-_]?)code$/i.test(name);
  return elementsOf(page).some(({ name, attribs }) => name === 'input' && isCodeField(attribs));
}
