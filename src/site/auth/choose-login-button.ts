// Chooses the button that logs in. Another button of the form may send a reset mail or create an account.

import { type Element, isTag } from 'domhandler';
import { withoutQuery } from '../../base/url-paths.js';
import { collapseSpace, descendants, textOf } from '../../html/dom-helpers.js';
import type { LoginForm } from './find-login-form.js';
import { getControlType, isDisabled, isSubmitButton } from './parse-form-controls.js';

const SAYS_LOGIN =
  /^(?:(?:log|sign)(?: me)?[ -]?[io]n(?: now| securely| (?:to|or) .+| with (?:your |a )?password)?|anmelden|einloggen|connexion|se connecter|iniciar sesi[oó]n|acceder|accedi|entrar|inloggen|logga in|zaloguj(?: się)?|войти|ログイン|登录)$/i;
const SAYS_PROCEED = /^(?:go|ok|submit|send|enter|continue|next|proceed|weiter|absenden|valider|continuer|continuar)$/i;
const OTHER_PURPOSE = new RegExp(
  [
    'forg[oe]t|\\blost|reset|recover|remind|resend|trouble|\\bhelp|can.?t\\b|magic|passkey|\\bsso\\b|(?:e-?mail|send) (?:me|a)\\b',
    'regist|sign[ _-]?up|\\bjoin\\b|\\bcreate|new[ _-]?(?:account|user|password)|subscribe|guest',
    'cancel|abort|\\bback\\b|\\bclose\\b|\\bdeny|decline|delete|log[ _-]?out|search',
    '\\b(?:show|hide|reveal|toggle)',
    'vergessen|abbrechen|anzeigen|suche|oubli|annuler|inscri|afficher|olvid|esquec|dimentic|annulla|vergeten|annuleren',
    'забыл|регистр|отмен|忘|注册|登録|取消|キャンセル',
  ].join('|'),
  'i',
);

/** The button's words, without arrows or punctuation around them. */
function readLabel(button: Element): string {
  const { attribs } = button;
  const imageText = descendants(button).find((node): node is Element => isTag(node) && !!node.attribs.alt)?.attribs.alt;
  const ownText = button.name === 'input' ? (attribs.alt ?? attribs.value) : textOf(button);
  const labels = [ownText, attribs['aria-label'], imageText, attribs.title];
  return labels.map((text = '') => collapseSpace(text).replace(/^\P{L}+|\P{L}+$/gu, '')).find(Boolean) ?? '';
}

const saysLogin = (button: Element): boolean => SAYS_LOGIN.test(readLabel(button));

function hasOtherPurpose(button: Element): boolean {
  const { name, value, id, formaction = '' } = button.attribs;
  // ASP.NET puts the names of all containers before a `$`.
  const identifiers = [name?.replace(/.*\$/, ''), value, name ? '' : id, withoutQuery(formaction)];
  const words = identifiers.join(' ').replace(/_|(?<=[a-z])(?=[A-Z])/g, ' ');
  return !saysLogin(button) && OTHER_PURPOSE.test(`${readLabel(button)} ${words}`);
}

/** One form may hold a search box too: a text field that the login leaves empty, and its button. */
function belongsToOtherField(button: Element, { controls, password }: LoginForm, fields: Map<string, string>): boolean {
  const position = controls.indexOf(button);
  const previous = controls[position - 1];
  return (
    position < controls.indexOf(password) &&
    !!previous &&
    /^(?:text|search|email|select)$/.test(getControlType(previous)) &&
    !fields.has(previous.attribs.name)
  );
}

/** The first button, as Enter presses it, unless its label is unknown and a later one says that it logs in. */
function chooseDefault(buttons: Element[]): Element | undefined {
  // A script often enables the button once the fields are filled, so a disabled one is not ruled out.
  const ordered = buttons.toSorted((a, b) => Number(isDisabled(a)) - Number(isDisabled(b)));
  const [first] = ordered;
  return first && SAYS_PROCEED.test(readLabel(first)) ? first : (ordered.find(saysLogin) ?? first);
}

/** The button that `fields` names, or else the default one. Undefined if every button does something else. */
export function chooseLoginButton(form: LoginForm, fields: Map<string, string>): Element | undefined {
  const buttons = form.controls.filter(isSubmitButton);
  const isOnlyForButtons = (name: string): boolean =>
    form.controls.every((control) => control.attribs.name !== name || isSubmitButton(control));
  const named = buttons.filter(({ attribs }) => fields.has(attribs.name));
  const namedWithValue = named.filter(({ attribs }) => attribs.value === fields.get(attribs.name));
  const namedAlone = named.filter(({ attribs }) => isOnlyForButtons(attribs.name));
  const mayLogIn = (button: Element): boolean => !hasOtherPurpose(button) && !belongsToOtherField(button, form, fields);
  return (
    chooseDefault(namedWithValue) ??
    chooseDefault(namedAlone.length === 1 ? namedAlone : namedAlone.filter(mayLogIn)) ??
    chooseDefault(buttons.filter(mayLogIn))
  );
}
