// Finds the login form of a page, and tells whether that is what the page is about.

import { type AnyNode, type Document, type Element, isTag, isText } from 'domhandler';
import { withoutQuery } from '../../base/url-paths.js';
import { childrenOf, collapseSpace, descendants, hasAncestor, textOf } from '../../html/dom-helpers.js';
import { parse } from '../../html/parse.js';
import { isHidden } from '../../html/visible-text.js';
import { asBuffer, type Body, decodePage, detectContentKind } from '../decode-body.js';

export interface LoginForm {
  page: Document;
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
const CONTROL = /^(?:button|input|select|textarea)$/;
const ASIDE_ELEMENT = /^(?:aside|dialog|footer|header|nav)$/;
const ASIDE_NAME = /(?:^|[\s_-])(?:sidebar|widget|modal|dropdown|popup|navbar|menu|footer|header|topbar)(?:$|[\s_-])/i;
const NOT_FOR_LOGIN = /(?<![a-z])(?:new|current|old|post)[-_]?p(?:ass|w)|confirm|repeat|regist|sign[-_]?up/i;
const SAYS_LOGIN = /^(?:please |user |members? )?(?:log|sign)[ -]?[io]n(?: required| to .{1,40})?[.!:]?$/i;

export const getControlType = ({ name, attribs }: Element): string =>
  name === 'input' || name === 'button' ? (attribs.type ?? (name === 'input' ? 'text' : 'submit')).toLowerCase() : name;

export const isSubmitButton = (control: Element): boolean => /^(?:submit|image)$/.test(getControlType(control));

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

/**
 * Maps controls to a form that does not contain them. A form that opens in a table cell ends with that cell in the
 * tree, but a browser gives it the controls that follow.
 */
function findDetachedControls(elements: Element[]): Map<Element, Element> {
  const owners = new Map<Element, Element>();
  let openForm: Element | undefined;
  for (const element of elements) {
    if (element.name === 'form')
      openForm = descendants(element).filter(isTag).some(isSubmitButton) ? undefined : element;
    else if (openForm && CONTROL.test(element.name)) owners.set(element, openForm);
  }
  return owners;
}

/** Every form with a password field. */
export function findPasswordForms(body: Body): LoginForm[] {
  // Most pages have no password field, and need not be parsed.
  const page = /type\s*=\s*["']?password/i.test(asBuffer(body.body).toString('latin1')) ? parseIfHtml(body) : undefined;
  if (!page) return [];
  const elements = descendants(page).filter(isTag);
  const findOwnerForm = (control: Element): Element | undefined => {
    const { form } = control.attribs;
    if (form) return elements.find(({ name, attribs }) => name === 'form' && attribs.id === form);
    let ancestor = control.parent;
    while (ancestor && !(isTag(ancestor) && ancestor.name === 'form')) ancestor = ancestor.parent;
    return ancestor ?? detachedControls.get(control);
  };
  const detachedControls = findDetachedControls(elements);
  const allControls = elements.filter(({ name }) => CONTROL.test(name));
  const passwords = new Map(
    allControls
      .filter((control) => getControlType(control) === 'password')
      .reverse()
      .map((field) => [findOwnerForm(field), field]),
  );
  return [...passwords].reverse().map(([element, password]) => ({
    page,
    element,
    password,
    controls: allControls.filter((control) => findOwnerForm(control) === element),
    isMainContent: hasLoginHeading(elements) || (!hasAncestor(password, isAside) && hasLittleText(page)),
  }));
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
