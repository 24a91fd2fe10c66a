// Builds the request that a browser would send for a filled-in login form.

import { type Element, isTag } from 'domhandler';
import { collapseSpace, descendants, textOf } from '../../html/dom-helpers.js';
import type { FormSubmission } from '../site-interface.js';
import { getControlType, isSubmitButton, type LoginForm } from './find-login-form.js';

/**
 * The submit button that `fields` names, or else the first after the password field: one form may hold a search box
 * too.
 */
function chooseSubmitButton({ controls, password }: LoginForm, fields: Record<string, string>): Element | undefined {
  const buttons = controls.filter(isSubmitButton);
  const namedButtons = buttons.filter(({ attribs }) => Object.hasOwn(fields, attribs.name ?? ''));
  const buttonAfterPassword = controls.slice(controls.indexOf(password)).find(isSubmitButton);
  return (
    namedButtons.find(({ attribs }) => attribs.value === fields[attribs.name]) ??
    namedButtons[0] ??
    buttonAfterPassword ??
    buttons[0]
  );
}

/** Where and how a browser would send the form. */
export function resolveFormTarget(
  form: LoginForm,
  fields: Record<string, string>,
  pageUrl: URL,
): { url?: URL; isPost: boolean } {
  const [formAttributes, buttonAttributes] = [
    form.element?.attribs ?? {},
    chooseSubmitButton(form, fields)?.attribs ?? {},
  ];
  const action = (buttonAttributes.formaction ?? formAttributes.action ?? '').trim();
  const baseHref = descendants(form.page)
    .filter(isTag)
    .find(({ name, attribs }) => name === 'base' && attribs.href)?.attribs.href;
  const base = action && baseHref && URL.canParse(baseHref, pageUrl.href) ? new URL(baseHref, pageUrl) : pageUrl;
  return {
    url: URL.canParse(action, base.href) ? new URL(action, base) : undefined,
    isPost: (buttonAttributes.formmethod ?? formAttributes.method)?.toLowerCase() === 'post',
  };
}

function readControlValues(control: Element): string[] {
  const { attribs } = control;
  switch (getControlType(control)) {
    case 'checkbox':
    case 'radio':
      return 'checked' in attribs ? [attribs.value ?? 'on'] : [];
    case 'select': {
      const options = descendants(control).filter((node): node is Element => isTag(node) && node.name === 'option');
      const selected = options.filter((option) => 'selected' in option.attribs);
      const chosen = 'multiple' in attribs ? selected : [selected.at(-1) ?? options[0] ?? []].flat();
      return chosen.map((option) => option.attribs.value ?? collapseSpace(textOf(option)));
    }
    case 'textarea':
      return [textOf(control)];
    case 'button':
    case 'file':
    case 'reset':
      return [];
    default:
      return [attribs.value ?? ''];
  }
}

/** The form's default values, overridden by `fields`. A checkbox takes `true` or `false`. */
function buildFormEntries(form: LoginForm, fields: Record<string, string>): [string, string][] {
  const button = chooseSubmitButton(form, fields);
  const defaultEntries = form.controls.flatMap((control): [string, string][] => {
    const { name = '' } = control.attribs;
    if ('disabled' in control.attribs && control !== button) return [];
    if (isSubmitButton(control) && control !== button) return [];
    if (getControlType(control) === 'image') return ['x', 'y'].map((axis) => [name ? `${name}.${axis}` : axis, '1']);
    return name && !Object.hasOwn(fields, name) ? readControlValues(control).map((value) => [name, value]) : [];
  });
  const configuredEntries = Object.entries(fields).flatMap(([name, value]): [string, string][] => {
    const checkbox = form.controls.find(
      (control) => control.attribs.name === name && getControlType(control) === 'checkbox',
    );
    if (!checkbox || !/^(?:true|false)$/.test(value)) return [[name, value]];
    return value === 'true' ? [[name, checkbox.attribs.value ?? 'on']] : [];
  });
  return [...defaultEntries, ...configuredEntries];
}

export async function fillInForm(
  form: LoginForm,
  fields: Record<string, string>,
  pageUrl: URL,
): Promise<FormSubmission> {
  const entries = buildFormEntries(form, fields);
  if (form.element?.attribs.enctype?.toLowerCase() !== 'multipart/form-data')
    return {
      from: pageUrl,
      type: 'application/x-www-form-urlencoded',
      body: Buffer.from(`${new URLSearchParams(entries)}`),
    };
  const data = new FormData();
  for (const [name, value] of entries) data.append(name, value);
  const encoded = new Response(data);
  return {
    from: pageUrl,
    type: encoded.headers.get('content-type') ?? '',
    body: Buffer.from(await encoded.arrayBuffer()),
  };
}
