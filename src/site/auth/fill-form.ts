import { type Element, isTag } from 'domhandler';
import { collapseSpace, descendants, textOf } from '../../html/nodes.js';
import type { Submission } from '../site.js';
import { isButton, type LoginForm, typeOf } from './find-login-form.js';

/** The button that `fields` names, or else the first after the password: one form may hold a search box too. */
function buttonOf({ controls, password }: LoginForm, fields: Record<string, string>): Element | undefined {
  const buttons = controls.filter(isButton);
  const named = buttons.filter(({ attribs }) => Object.hasOwn(fields, attribs.name ?? ''));
  const next = controls.slice(controls.indexOf(password)).find(isButton);
  return named.find(({ attribs }) => attribs.value === fields[attribs.name]) ?? named[0] ?? next ?? buttons[0];
}

/** Where and how a browser would send the form. */
export function targetOf(form: LoginForm, fields: Record<string, string>, from: URL): { url?: URL; isPost: boolean } {
  const [own, button] = [form.element?.attribs ?? {}, buttonOf(form, fields)?.attribs ?? {}];
  const action = (button.formaction ?? own.action ?? '').trim();
  const baseHref = descendants(form.page)
    .filter(isTag)
    .find(({ name, attribs }) => name === 'base' && attribs.href)?.attribs.href;
  const base = action && baseHref && URL.canParse(baseHref, from.href) ? new URL(baseHref, from) : from;
  return {
    url: URL.canParse(action, base.href) ? new URL(action, base) : undefined,
    isPost: (button.formmethod ?? own.method)?.toLowerCase() === 'post',
  };
}

function valuesOf(control: Element): string[] {
  const { attribs } = control;
  switch (typeOf(control)) {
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

/** The form's own values, with `fields` in the place of theirs. A checkbox takes `true` or `false`. */
function entriesOf(form: LoginForm, fields: Record<string, string>): [string, string][] {
  const button = buttonOf(form, fields);
  const own = form.controls.flatMap((control): [string, string][] => {
    const { name = '' } = control.attribs;
    if ('disabled' in control.attribs && control !== button) return [];
    if (isButton(control) && control !== button) return [];
    if (typeOf(control) === 'image') return ['x', 'y'].map((axis) => [name ? `${name}.${axis}` : axis, '1']);
    return name && !Object.hasOwn(fields, name) ? valuesOf(control).map((value) => [name, value]) : [];
  });
  const given = Object.entries(fields).flatMap(([name, value]): [string, string][] => {
    const box = form.controls.find((control) => control.attribs.name === name && typeOf(control) === 'checkbox');
    if (!box || !/^(?:true|false)$/.test(value)) return [[name, value]];
    return value === 'true' ? [[name, box.attribs.value ?? 'on']] : [];
  });
  return [...own, ...given];
}

export async function fillIn(form: LoginForm, fields: Record<string, string>, from: URL): Promise<Submission> {
  const entries = entriesOf(form, fields);
  if (form.element?.attribs.enctype?.toLowerCase() !== 'multipart/form-data')
    return { from, type: 'application/x-www-form-urlencoded', body: Buffer.from(`${new URLSearchParams(entries)}`) };
  const data = new FormData();
  for (const [name, value] of entries) data.append(name, value);
  const encoded = new Response(data);
  return { from, type: encoded.headers.get('content-type') ?? '', body: Buffer.from(await encoded.arrayBuffer()) };
}
