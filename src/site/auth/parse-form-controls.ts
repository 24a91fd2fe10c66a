// Parses a page as a browser with scripts turned off does, and tells which form each control belongs to.

import { type Document, type Element, isTag } from 'domhandler';
import type { Htmlparser2TreeAdapterMap } from 'parse5-htmlparser2-tree-adapter';
import { PageError } from '../../base/errors.js';
import { LIMITS } from '../../base/input-limits.js';
import { lazyRequire } from '../../base/lazy-load.js';
import { descendants, hasAncestor } from '../../html/dom-helpers.js';

const parse5 = lazyRequire<typeof import('parse5')>('parse5');
const treeAdapters = lazyRequire<typeof import('parse5-htmlparser2-tree-adapter')>('parse5-htmlparser2-tree-adapter');

const CONTROL = /^(?:button|input|select|textarea)$/;
const INPUT_TYPE =
  /^(?:hidden|search|tel|url|email|password|date|month|week|time|datetime-local|number|range|color|checkbox|radio|file|submit|image|reset|button)$/;

export interface PageWithForms {
  page: Document;
  elements: Element[];
  /** Each control, in the page's order, with its form. */
  owners: Map<Element, Element | undefined>;
}

/** An unknown `type` makes an input a text field, and a button a submit button. */
export function getControlType({ name, attribs }: Element): string {
  const type = attribs.type?.toLowerCase() ?? '';
  if (name === 'input') return INPUT_TYPE.test(type) ? type : 'text';
  if (name !== 'button') return name;
  if (/^(?:submit|reset|button)$/.test(type)) return type;
  return 'commandfor' in attribs || 'command' in attribs ? 'button' : 'submit';
}

export const isSubmitButton = (control: Element): boolean => /^(?:submit|image)$/.test(getControlType(control));

export function findAncestor(element: Element, name: string): Element | undefined {
  for (let ancestor = element.parent; ancestor; ancestor = ancestor.parent)
    if (isTag(ancestor) && ancestor.name === name) return ancestor;
  return undefined;
}

/** A disabled fieldset disables all that it holds, except in its first legend. */
export function isDisabled(control: Element): boolean {
  const disablesControl = ({ name, attribs, children }: Element): boolean => {
    if (name !== 'fieldset' || !('disabled' in attribs)) return false;
    const legend = children.find((child) => isTag(child) && child.name === 'legend');
    return !hasAncestor(control, (ancestor) => ancestor === legend);
  };
  return 'disabled' in control.attribs || hasAncestor(control, disablesControl);
}

export function parseForms(html: string): PageWithForms {
  const { adapter } = treeAdapters();
  // A form that opens between a table's rows is empty in the tree. Only the parser knows which controls are its own.
  const openForms = new Map<Element, Element | null>();
  const treeAdapter: typeof adapter = {
    ...adapter,
    createElement(...parameters) {
      if (parser.openElements.stackTop > LIMITS.nestingDepth)
        throw new PageError(`elements are nested deeper than the limit of ${LIMITS.nestingDepth} levels`);
      const element = adapter.createElement(...parameters);
      if (CONTROL.test(element.name) && element.namespace?.endsWith('/xhtml'))
        openForms.set(element, parser.openElements.tmplCount > 0 ? null : parser.formElement);
      return element;
    },
  };
  const parser = new (parse5().Parser)<Htmlparser2TreeAdapterMap>({ treeAdapter, scriptingEnabled: false });
  parser.tokenizer.write(html, true);

  const elements = descendants(parser.document).filter(isTag);
  const findOwner = (control: Element): Element | undefined => {
    const { form: id } = control.attribs;
    if (id === undefined) return openForms.get(control) ?? findAncestor(control, 'form');
    const named = id ? elements.find(({ attribs }) => attribs.id === id) : undefined;
    return named?.name === 'form' ? named : undefined;
  };
  const controls = elements.filter((element) => openForms.has(element));
  return { page: parser.document, elements, owners: new Map(controls.map((control) => [control, findOwner(control)])) };
}
