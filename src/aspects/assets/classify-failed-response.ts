// Decides from a response whether a file is present, missing or unreadable.

import { looksLikeLogin, withoutQuery } from '../../base/url-paths.js';

import { type Failure, isUncertain } from '../../site/page-and-failure-types.js';
import type { AssetLink } from '../../subresources/asset-reference-types.js';
import type { MissingFile } from './asset-list-format.js';

/** A refused file counts as missing, unless the response (a 503, a login) leaves its content unknown. */
export function missingOrFailure(answer: Failure, { role, name, isGuess }: AssetLink): MissingFile | Failure {
  const { status = 404, redirect = '' } = answer;
  // The two sides' own hosts differ, so a redirect that may change the site is kept without its host.
  if (answer.withheld && redirect)
    return { missing: 302, redirectsTo: answer.withheld === 'other-host' ? redirect : new URL(redirect).pathname };
  if (isUncertain(answer)) return answer;
  if (isGuess) return { missing: status };
  // A redirect that was not followed: `followlocation` is off, or it has no Location header.
  if (status >= 300 && status < 400) return answer;
  // Code behind a login on both sides would pass as equal, so that is an error. An image may well be private.
  const isCode = role === 'stylesheet' || role === 'script' || role === 'module';
  if (isCode && status === 401) return answer;
  if (isCode && redirect && looksLikeLogin(new URL(redirect).pathname) && !looksLikeLogin(name))
    return { failure: `${name} leads to the login at ${withoutQuery(redirect)}` };
  return { missing: status };
}
