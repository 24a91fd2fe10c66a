// Finds the login form of a page, and tells whether that is what the page is about.

import { type AnyNode, type Document, type Element, isTag, isText } from 'domhandler';
import { groupBy } from '../../base/group-by.js';
import { withoutQuery } from '../../base/url-paths.js';
import { childrenOf, collapseSpace, descendants, hasAncestor, textOf } from '../../html/dom-helpers.js';
import { parse } from '../../html/parse.js';
import { isHidden } from '../../html/visible-text.js';
import { asBuffer, type Body, decodePage, detectContentKind, detectEncoding } from '../decode-body.js';
import { findAncestor, getControlType, isDisabled, isSubmitButton, parseForms } from './parse-form-controls.js';

export interface LoginForm {
  page: Document;
  /** The page's character encoding. */
  encoding: string;
  /** Undefined if the fields are in no `<form>`, and a script submits them. */
  element: Element | undefined;
  controls: Element[];
  password: Element;
  /**
   * The form is the page's main content: the title or heading says "log in", or the page has little other text and the
   * form is not in a sidebar or dialog.
   */
  isMainContent: boolean;
}

/** Besides its form, a login page has only a heading, a hint and a few links. */
const MAX_OTHER_CHARACTERS = 400;
const ASIDE_ELEMENT = /^(?:aside|dialog|footer|header|nav)$/;
const ASIDE_NAME = /(?:^|[\s_-])(?:sidebar|widget|modal|dropdown|popup|navbar|menu|footer|header|topbar)(?:$|[\s_-])/i;
const NOT_FOR_LOGIN = /(?<![a-z])(?:new|current|old|post)[-_]?p(?:ass|w)|confirm|repeat|regist|sign[-_]?up/i;
const SAYS_LOGIN = /^(?:please |user |members? )?(?:log|sign)[ -]?[io]n(?: required| to .{1,40})?[.!:]?$/i;

/**
 * Whether an element is hidden or beside the main content. Classes such as `has-sidebar`, and those of the outermost
 * elements, describe the whole layout and do not count.
 */
function isAside(element: Element): boolean {
  const { name, attribs } = element;
  if (name === 'html' || name === 'body' || name === 'main') return false;
  if (ASIDE_ELEMENT.test(name) || isHidden(element) || /display:\s*none/.test(attribs.style ?? '')) return true;
  return ASIDE_NAME.test(`${attribs.id ?? ''} ${attribs.class ?? ''}`.replace(/\S*\b(?:has|no|with)[-_]\S*/g, ''));
}

/** ASP.NET's Web Forms puts the whole page in one form. */
const wrapsWholePage = (form: Element): boolean =>
  descendants(form).some((node) => isTag(node) && node.attribs.name === '__VIEWSTATE');

/** A page's text without its head, navigation, sidebars and forms. */
export function extractMainText(node: AnyNode): string {
  const collectText = (current: AnyNode): string => {
    if (isText(current)) return current.data;
    return isTag(current) &&
      (current.name === 'head' || (current.name === 'form' && !wrapsWholePage(current)) || isAside(current))
      ? ''
      : childrenOf(current).map(collectText).join(' ');
  };
  return collapseSpace(collectText(node));
}

export const hasLittleText = (page: Document): boolean => extractMainText(page).length <= MAX_OTHER_CHARACTERS;

function hasLoginHeading(elements: Element[]): boolean {
  const title = elements.find(({ name }) => name === 'title');
  const headings = elements.filter(({ name }) => name === 'h1');
  const lines = [title ?? [], headings.length === 1 ? headings : []]
    .flat()
    .map((element) => collapseSpace(textOf(element)));
  return lines.some((line) => line.split(/ [-|:·–—‹»]+ /).some((part) => SAYS_LOGIN.test(part)));
}

export function parseIfHtml(page: Body): Document | undefined {
  return detectContentKind(page) === 'html' ? parse(decodePage(page)) : undefined;
}

/** Every form with a password field. */
export function findPasswordForms(body: Body): LoginForm[] {
  const bytes = asBuffer(body.body);
  // Most pages have no password field, and need not be parsed.
  if (!/type\s*=\s*["']?password/i.test(bytes.toString('latin1')) || detectContentKind(body) !== 'html') return [];
  const { page, elements, owners } = parseForms(decodePage(body));
  const allControls = [...owners.keys()];
  const passwords = allControls.filter((control) => getControlType(control) === 'password');
  return Array.from(
    groupBy(passwords, (field) => owners.get(field)),
    ([element, fields]) => {
      // Some forms have a nameless or disabled password field that only misleads autofill.
      const password = fields.find((field) => field.attribs.name && !isDisabled(field)) ?? fields[0];
      // What a template holds is no part of the page, but a script may show a whole form from one.
      const template = findAncestor(element ?? password, 'template');
      return {
        page,
        encoding: detectEncoding(bytes, body.type),
        element,
        password,
        controls: allControls.filter(
          (control) =>
            owners.get(control) === element && (control === password || findAncestor(control, 'template') === template),
        ),
        isMainContent: hasLoginHeading(elements) || (!hasAncestor(password, isAside) && hasLittleText(page)),
      };
    },
  );
}

/** Whether a form logs in, as opposed to one that registers, changes a password or edits settings. */
export function isForLogin({ element, controls, password }: LoginForm): boolean {
  const count = (types: RegExp): number => controls.filter((control) => types.test(getControlType(control))).length;
  const actionName = withoutQuery(element?.attribs.action ?? '')
    .split('/')
    .findLast(Boolean);
  const purpose = `${password.attribs.name} ${element?.attribs.id} ${actionName}`;
  const labels = controls.filter(isSubmitButton).map((button) => collapseSpace(textOf(button)) || button.attribs.value);
  // Some login forms set `autocomplete="new-password"` to stop autofill, so the button's label has the last word.
  const hasOtherPurpose =
    (password.attribs.autocomplete === 'new-password' || NOT_FOR_LOGIN.test(purpose)) &&
    !labels.some((label = '') => SAYS_LOGIN.test(label));
  return (
    count(/^password$/) === 1 &&
    count(/^(?:text|email|tel|number|url|textarea)$/) <= (element ? 2 : 3) &&
    !hasOtherPurpose
  );
}

export function findLoginForm(page: Body): LoginForm | undefined {
  const forms = findPasswordForms(page).filter(isForLogin);
  return forms.find(({ isMainContent }) => isMainContent) ?? forms[0];
}
