// What a server's answer says about a file: that it is there, that it is not, or nothing.

import { looksLikeLogin, withoutQuery } from '../../base/paths.js';
import { asBuffer, mimeOf } from '../../site/decode.js';
import { type Content, type Failure, isUncertain } from '../../site/page.js';
import type { Link } from '../../subresources/reference.js';
import type { MissingFile } from './asset-list.js';

const PROLOGUE = /^(?:\xef\xbb\xbf)?(?:\s|<\?xml[^>]*>|<!--.*?-->)*/s;
const START_BYTES = 8192;

/** Scripts and stylesheets that a program writes are often sent as `text/html`, so the type alone does not tell. */
export function isHtmlPage({ body, type }: Content): boolean {
  const start = asBuffer(body).toString('latin1', 0, START_BYTES).replace(PROLOGUE, '');
  if (/^<(?:!doctype html|html|head|body)\b/i.test(start)) return true;
  return mimeOf(type) === 'text/html' && /^<(?:title|meta|script|div|form|h1|p)\b/i.test(start);
}

/** A file that was not given is missing, unless the answer leaves open what it holds. */
export function missingOrFailure(answer: Failure, { role, name, isGuess }: Link): MissingFile | Failure {
  const { status = 404, redirect = '' } = answer;
  if (isUncertain(answer)) return answer;
  if (isGuess) return { missing: status };
  // With `followlocation` off, or without a place to go to.
  if (status >= 300 && status < 400) return answer;
  // Two sides that both ask for a login would be alike. An image may well be meant for members alone.
  const isCode = role === 'stylesheet' || role === 'script' || role === 'module';
  if (isCode && status === 401) return answer;
  if (isCode && redirect && looksLikeLogin(new URL(redirect).pathname) && !looksLikeLogin(name))
    return { failure: `${name} leads to the login at ${withoutQuery(redirect)}` };
  return { missing: status };
}
