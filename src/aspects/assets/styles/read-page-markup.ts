import { splitIntoWords } from '../../../css/requirement.js';
import type { SourceElement } from '../../../html/element-with-lazy-attributes.js';
import { Scanner } from '../../../html/tokenizer.js';

/** What a page's markup offers to its stylesheets. Hidden elements and templates count. */
export interface PageMarkup {
  html: string;
  classes: Set<string>;
  /** In the spelling of a `Requirement`. */
  names: Set<string>;
  inlineStyles: string[];
  /** The inline scripts and event handlers. */
  code: string[];
  /** The page shows elements that are not in its markup, such as a frame's or those that a visitor types. */
  hasUnknownContent: boolean;
  /** A `<use>` copies elements from an SVG file, and some browsers match the page's rules against them. */
  usesSprite: boolean;
}

/** The elements and attributes that a browser adds by itself. */
const IMPLIED_NAMES = ['<html', '<head', '<body', '[style'];
const IMPLIED_BY_TAG = new Map([
  ['table', ['<tbody', '<tr', '<colgroup']],
  ['image', ['<img']],
  ['details', ['[open', '[open=']],
  ['dialog', ['[open', '[open=']],
]);

function bringsUnknownContent({ name, attribs }: SourceElement): boolean {
  const { src = '', data = '', srcdoc, contenteditable } = attribs;
  if (name === 'script') return /^\s*data:/i.test(src);
  const isOwnFrame = /^(?:i?frame|object|embed)$/.test(name) && !/^\s*(?:https?:)?\/\//i.test(src || data);
  return isOwnFrame || srcdoc !== undefined || contenteditable !== undefined;
}

export function readPageMarkup(html: string): PageMarkup {
  const names = new Set(IMPLIED_NAMES);
  const page: PageMarkup = {
    html,
    classes: new Set(),
    names,
    inlineStyles: [],
    code: [],
    hasUnknownContent: false,
    usesSprite: false,
  };
  let open: SourceElement | undefined;
  const startTag = (element: SourceElement): void => {
    open = element;
    page.usesSprite ||=
      element.name === 'use' && !(element.attribs.href ?? element.attribs['xlink:href'])?.startsWith('#');
    page.hasUnknownContent ||= bringsUnknownContent(element);
    for (const name of [`<${element.name}`, ...(IMPLIED_BY_TAG.get(element.name) ?? [])]) names.add(name);
    for (const attribute of element.valueless ?? []) names.add(`[${attribute}=`);
    for (const [attribute, value] of Object.entries(element.attribs)) {
      names.add(`[${attribute}`).add(`[${attribute}=${value.toLowerCase()}`);
      if (attribute === 'id') names.add(`#${value.toLowerCase()}`);
      else if (attribute === 'class') for (const name of value.split(/[ \t\n\r\f]+/)) page.classes.add(name);
      else if (attribute.startsWith('on') || /^\s*javascript:/i.test(value)) page.code.push(value);
      else if (/^(?:style|face|font-family)$/.test(attribute) || /var\(/i.test(value))
        for (const word of splitIntoWords(value)) names.add(`=${word}`);
    }
  };
  const rawText = (text: string): void => {
    if (open?.name === 'style') page.inlineStyles.push(text);
    if (open?.name === 'script' && !/json/i.test(open.attribs.type ?? '')) page.code.push(text);
  };
  // A stray `</p>` or `</br>` makes an element too.
  const endTag = (name: string): void => void names.add(`<${name}`);
  new Scanner(html, { startTag, rawText, endTag }, false).scan();
  for (const name of page.classes) names.add(`.${name.toLowerCase()}`);
  return page;
}
