// HTML's "constructing the entry list", for a form that is filled in with `login.fields`.

import { type Element, isTag } from 'domhandler';
import { collapseSpace, descendants, hasAncestor, textOf } from '../../html/dom-helpers.js';
import { getControlType, isDisabled, isSubmitButton } from './parse-form-controls.js';

export interface FormEntry {
  name: string;
  value: string;
  /** A file field with no file chosen. */
  isFile?: boolean;
}

/** What each control sends, where `fields` decides it. */
type FilledValues = Map<Element, string[]>;

const CHECKED = /^(?:true|yes|on|1)$/i;
const UNCHECKED = /^(?:false|no|off|0|)$/i;

const readCheckedValue = ({ attribs }: Element): string => attribs.value ?? 'on';

const listOptions = (select: Element): Element[] =>
  descendants(select).filter((node): node is Element => isTag(node) && node.name === 'option');

const readOptionValue = (option: Element): string => option.attribs.value ?? collapseSpace(textOf(option));

const isOptionEnabled = (option: Element): boolean =>
  !('disabled' in option.attribs) &&
  !hasAncestor(option, ({ name, attribs }) => name === 'optgroup' && 'disabled' in attribs);

function readSelectedValues(select: Element): string[] {
  const options = listOptions(select);
  const selected = options.filter((option) => 'selected' in option.attribs);
  // A list box, unlike a drop-down, may have nothing selected.
  const fallback = Number.parseInt(select.attribs.size, 10) > 1 ? undefined : options.find(isOptionEnabled);
  const chosen = 'multiple' in select.attribs ? selected : [selected.at(-1) ?? fallback ?? []].flat();
  return chosen.filter(isOptionEnabled).map(readOptionValue);
}

/** A field of one line holds no line break, such as the one that ends a password read from a file. */
export const withoutLineBreaks = (text: string): string => text.replace(/[\r\n]/g, '');

function sanitizeValue(control: Element, value: string): string {
  const type = getControlType(control);
  if (type === 'email' || type === 'url') return withoutLineBreaks(value).replace(/^[ \t\f]+|[ \t\f]+$/g, '');
  return /^(?:text|search|tel|password)$/.test(type) ? withoutLineBreaks(value) : value;
}

function readDefaultValues(control: Element, controls: Element[], encoding: string): string[] {
  const { attribs } = control;
  const isCheckedInGroup = (other: Element): boolean =>
    other.attribs.name === attribs.name && getControlType(other) === 'radio' && 'checked' in other.attribs;
  switch (getControlType(control)) {
    case 'checkbox':
      return 'checked' in attribs ? [readCheckedValue(control)] : [];
    case 'radio':
      return controls.findLast(isCheckedInGroup) === control ? [readCheckedValue(control)] : [];
    case 'select':
      return readSelectedValues(control);
    case 'textarea':
      return [textOf(control)];
    case 'hidden':
      return [attribs.name.toLowerCase() === '_charset_' ? encoding : (attribs.value ?? '')];
    case 'submit':
      return [attribs.value ?? (control.name === 'input' ? 'Submit' : '')];
    case 'file':
      return [''];
    case 'color':
      return [attribs.value?.toLowerCase() ?? '#000000'];
    default:
      return [sanitizeValue(control, attribs.value ?? '')];
  }
}

/** Checks the checkbox or radio button that has the value. A checkbox also takes any of YAML's booleans. */
function fillChoices(choices: Element[], value: string): FilledValues {
  const isCheckbox = getControlType(choices[0]) === 'checkbox';
  const match = choices.find((choice) => readCheckedValue(choice) === value);
  const isOff = !match && isCheckbox && UNCHECKED.test(value);
  const sentValue = !match && isCheckbox && CHECKED.test(value) ? readCheckedValue(choices[0]) : value;
  return new Map(choices.map((choice) => [choice, !isOff && choice === (match ?? choices[0]) ? [sentValue] : []]));
}

/**
 * Fills the controls of one name. A hidden field keeps its value beside a visible one, as Rails pairs one with each
 * checkbox. A disabled control is filled only if no other has the name: then a script would have enabled it.
 */
function fillControls(namesakes: Element[], value: string): FilledValues {
  const preferences = [
    (control: Element) => !isSubmitButton(control),
    (control: Element) => !isDisabled(control),
    (control: Element) => getControlType(control) !== 'hidden',
  ];
  const targets = preferences.reduce((left, prefer) => (left.some(prefer) ? left.filter(prefer) : left), namesakes);
  const choices = targets.filter((control) => /^(?:checkbox|radio)$/.test(getControlType(control)));
  if (choices.length > 0) return fillChoices(choices, value);
  return new Map(targets.map((control) => [control, [sanitizeValue(control, value)]]));
}

/** The entries in the order of their controls, then the `fields` that no control has. `button` is the pressed one. */
export function listFormEntries(
  controls: Element[],
  button: Element | undefined,
  fields: Map<string, string>,
  encoding: string,
): FormEntry[] {
  const submittable = controls.filter(
    (control) => control === button || !/^(?:submit|image|button|reset)$/.test(getControlType(control)),
  );
  const findNamesakes = (name: string): Element[] => submittable.filter(({ attribs }) => attribs.name === name);
  const filled = new Map([...fields].flatMap(([name, value]) => [...fillControls(findNamesakes(name), value)]));
  const entries = submittable.flatMap((control): FormEntry[] => {
    const { name, dirname } = control.attribs;
    const type = getControlType(control);
    // Some servers take a click at 0,0 for none.
    if (type === 'image')
      return ['x', 'y']
        .map((axis) => ({ name: name ? `${name}.${axis}` : axis, value: '1' }))
        .filter((entry) => !fields.has(entry.name));
    if (!name || (isDisabled(control) && control !== button && !filled.has(control))) return [];
    const values = filled.get(control) ?? readDefaultValues(control, controls, encoding);
    const hasDirection = dirname && /^(?:text|search|tel|url|email|password|hidden|textarea)$/.test(type);
    return [
      ...values.map((value) => ({ name, value, isFile: type === 'file' })),
      ...(hasDirection ? [{ name: dirname, value: readDirection(control) }] : []),
    ];
  });
  const unknownFields = [...fields].filter(([name]) => findNamesakes(name).length === 0);
  return [...entries, ...unknownFields.map(([name, value]) => ({ name, value }))];
}

function readDirection({ attribs, parent }: Element): string {
  if (/^(?:ltr|rtl)$/i.test(attribs.dir ?? '')) return attribs.dir.toLowerCase();
  return parent && isTag(parent) ? readDirection(parent) : 'ltr';
}
