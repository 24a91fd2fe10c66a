// Finds the login form of a page, and tells whether that is what the page is about.

import { type AnyNode, type Document, type Element, isTag, isText } from 'domhandler';
import { childrenOf, collapseSpace, descendants, hasAncestor, textOf } from '../../html/nodes.js';
import { parse } from '../../html/parse.js';
import { isHidden } from '../../html/visible-text.js';
import { asBuffer, type Body, decodePage, kindOf } from '../decode.js';

export interface LoginForm {
  page: Document;
  /** Undefined where scripts read the fields, and no `form` holds them. */
  element: Element | undefined;
  controls: Element[];
  password: Element;
  /** The page is headed as a login, or has little to say besides a form that is not in a sidebar or a dialog. */
  isMain: boolean;
}

/** A login page has a heading, a hint and a few links. */
const MOST_OTHER_CHARACTERS = 400;
const CONTROL = /^(?:button|input|select|textarea)$/;
const ASIDE_ELEMENT = /^(?:aside|dialog|footer|header|nav)$/;
const ASIDE_NAME = /(?:^|[\s_-])(?:sidebar|widget|modal|dropdown|popup|navbar|menu|footer|header|topbar)(?:$|[\s_-])/i;
const NOT_FOR_LOGIN = /(?<![a-z])(?:new|current|old|post)[-_]?p(?:ass|w)|confirm|repeat|regist|sign[-_]?up/i;
const SAYS_LOGIN = /^(?:please |user |members? )?(?:log|sign)[ -]?[io]n(?: required| to .{1,40})?[.!:]?$/i;

export const typeOf = ({ name, attribs }: Element): string =>
  name === 'input' || name === 'button' ? (attribs.type ?? (name === 'input' ? 'text' : 'submit')).toLowerCase() : name;

export const isButton = (control: Element): boolean => /^(?:submit|image)$/.test(typeOf(control));

/** Classes of the outermost elements, such as `has-sidebar`, describe the whole layout. */
function isAside(element: Element): boolean {
  const { name, attribs } = element;
  if (name === 'html' || name === 'body' || name === 'main') return false;
  if (ASIDE_ELEMENT.test(name) || isHidden(element) || /display:\s*none/.test(attribs.style ?? '')) return true;
  return ASIDE_NAME.test(`${attribs.id ?? ''} ${attribs.class ?? ''}`.replace(/\S*\b(?:has|no|with)[-_]\S*/g, ''));
}

/** ASP.NET's Web Forms puts the whole page in one form. */
const holdsPage = (form: Element): boolean =>
  descendants(form).some((node) => isTag(node) && node.attribs.name === '__VIEWSTATE');

/** What a page says outside its template and its forms. */
export function mainText(node: AnyNode): string {
  const wordsOf = (one: AnyNode): string => {
    if (isText(one)) return one.data;
    return isTag(one) && (one.name === 'head' || (one.name === 'form' && !holdsPage(one)) || isAside(one))
      ? ''
      : childrenOf(one).map(wordsOf).join(' ');
  };
  return collapseSpace(wordsOf(node));
}

export const saysLittle = (page: Document): boolean => mainText(page).length <= MOST_OTHER_CHARACTERS;

function isHeadedLogin(elements: Element[]): boolean {
  const title = elements.find(({ name }) => name === 'title');
  const headings = elements.filter(({ name }) => name === 'h1');
  const lines = [title ?? [], headings.length === 1 ? headings : []].flat().map((one) => collapseSpace(textOf(one)));
  return lines.some((line) => line.split(/ [-|:·–—‹»]+ /).some((part) => SAYS_LOGIN.test(part)));
}

export function treeOf(page: Body): Document | undefined {
  return kindOf(page) === 'html' ? parse(decodePage(page)) : undefined;
}

/** A form that opens in one cell of a table ends with it in the tree, but a browser gives it the controls that follow. */
function controlsCutOff(elements: Element[]): Map<Element, Element> {
  const owners = new Map<Element, Element>();
  let open: Element | undefined;
  for (const element of elements) {
    if (element.name === 'form') open = descendants(element).filter(isTag).some(isButton) ? undefined : element;
    else if (open && CONTROL.test(element.name)) owners.set(element, open);
  }
  return owners;
}

/** Every form with a password field. */
export function passwordForms(body: Body): LoginForm[] {
  // Most pages have none, and need not be parsed.
  const page = /type\s*=\s*["']?password/i.test(asBuffer(body.body).toString('latin1')) ? treeOf(body) : undefined;
  if (!page) return [];
  const elements = descendants(page).filter(isTag);
  const ownerOf = (control: Element): Element | undefined => {
    const { form } = control.attribs;
    if (form) return elements.find(({ name, attribs }) => name === 'form' && attribs.id === form);
    let above = control.parent;
    while (above && !(isTag(above) && above.name === 'form')) above = above.parent;
    return above ?? cutOff.get(control);
  };
  const cutOff = controlsCutOff(elements);
  const all = elements.filter(({ name }) => CONTROL.test(name));
  const passwords = new Map(
    all
      .filter((control) => typeOf(control) === 'password')
      .reverse()
      .map((field) => [ownerOf(field), field]),
  );
  return [...passwords].reverse().map(([element, password]) => ({
    page,
    element,
    password,
    controls: all.filter((control) => ownerOf(control) === element),
    isMain: isHeadedLogin(elements) || (!hasAncestor(password, isAside) && saysLittle(page)),
  }));
}

/** As opposed to a form that registers, changes a password or edits settings. */
export function isForLogin({ element, controls, password }: LoginForm): boolean {
  const count = (types: RegExp): number => controls.filter((control) => types.test(typeOf(control))).length;
  const purpose = `${password.attribs.name} ${element?.attribs.id} ${element?.attribs.action?.split('?')[0].split('/').findLast(Boolean)}`;
  const labels = controls.filter(isButton).map((button) => collapseSpace(textOf(button)) || button.attribs.value);
  // Login forms also ask for a "new" password, to keep the browser from filling it in.
  const isOther =
    (password.attribs.autocomplete === 'new-password' || NOT_FOR_LOGIN.test(purpose)) &&
    !labels.some((label = '') => SAYS_LOGIN.test(label));
  return (
    count(/^password$/) === 1 && count(/^(?:text|email|tel|number|url|textarea)$/) <= (element ? 2 : 3) && !isOther
  );
}

export function loginFormOf(page: Body): LoginForm | undefined {
  const forms = passwordForms(page).filter(isForLogin);
  return forms.find(({ isMain }) => isMain) ?? forms[0];
}
