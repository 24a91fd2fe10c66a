// Builds the request that a browser would send for a filled-in login form, by HTML's form submission algorithm.

import { isTag } from 'domhandler';
import { descendants } from '../../html/dom-helpers.js';
import type { FormSubmission } from '../site-interface.js';
import { chooseLoginButton } from './choose-login-button.js';
import { listFormEntries } from './collect-form-values.js';
import { chooseEncoding, encodeForm, percentEncode } from './encode-form.js';
import type { LoginForm } from './find-login-form.js';
import { findAncestor } from './parse-form-controls.js';

export interface FilledForm {
  /** Undefined if the form's action is no URL. */
  url?: URL;
  isPost: boolean;
  encoding: string;
  submission: FormSubmission;
}

/** An empty action is the page itself, whatever its `<base>`. A query is sent in the page's encoding. */
function resolveAction(action: string, { page, encoding }: LoginForm, pageUrl: URL): URL | undefined {
  if (!action) return pageUrl;
  const baseHref = descendants(page)
    .filter(isTag)
    .find((element) => element.name === 'base' && 'href' in element.attribs && !findAncestor(element, 'template'))
    ?.attribs.href;
  const base = baseHref && URL.canParse(baseHref, pageUrl.href) ? new URL(baseHref, pageUrl) : pageUrl;
  const href = action.replace(/\?.*/s, (query) =>
    query.replace(/[^\0-\x7f]+/g, (text) => percentEncode(text, chooseEncoding([encoding]))),
  );
  return URL.canParse(href, base.href) ? new URL(href, base) : undefined;
}

export function fillInForm(form: LoginForm, configured: Record<string, string>, pageUrl: URL): FilledForm {
  const fields = new Map(Object.entries(configured));
  const button = chooseLoginButton(form, fields);
  const readSetting = (name: string): string => button?.attribs[`form${name}`] ?? form.element?.attribs[name] ?? '';
  const encoding = chooseEncoding([...(form.element?.attribs['accept-charset']?.split(/[\s,]+/) ?? []), form.encoding]);
  const entries = listFormEntries(form.controls, button, fields, encoding);
  return {
    url: resolveAction(readSetting('action').trim(), form, pageUrl),
    isPost: readSetting('method').toLowerCase() === 'post',
    encoding,
    submission: { from: pageUrl, ...encodeForm(entries, readSetting('enctype').toLowerCase(), encoding) },
  };
}
