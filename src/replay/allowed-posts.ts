// Decides which POSTs a page may send, and names their answers in a recording.

import { contentHash } from '../base/hash.js';
import { withoutQuery } from '../base/url-paths.js';
import type { PageRequest } from '../browser/page-load-types.js';
import { matchesPath } from '../sanitize/rules-for-path.js';
import { asBuffer } from '../site/decode-body.js';
import { withoutOwnHost } from '../site/normalize-own-urls.js';
import { type AssetAllowlist, isThirdParty } from '../subresources/host-allowlist-and-excludes.js';

const DIGEST_LENGTH = 12;
const BODY_PARAMETER = /[?&]post-body=[\da-f]+$/;

/** Whether `browser.allow_post` names the path. The query is left out, or `/delete?next=/graphql` could match. */
export const allowsPost = (name: string, { postPaths = [] }: AssetAllowlist): boolean =>
  !isThirdParty(name) && postPaths.some((pattern) => matchesPath(pattern, withoutQuery(name)));

/** A body may hold a secret, so only this is stored. `mask` replaces the tokens that a replayed page will not have. */
export function digestBody({ body, headers }: PageRequest, base: string, mask = (text: string) => text): string {
  const text = body ? asBuffer(body).toString('latin1') : '';
  // A browser picks a new boundary for each form that it encodes.
  const boundary = /\bboundary="?([^";]+)/i.exec(headers?.['content-type'] ?? '')?.[1];
  const stable = withoutOwnHost(mask(boundary ? text.replaceAll(boundary, '') : text), new URL(base));
  return contentHash(stable).slice(0, DIGEST_LENGTH);
}

/** As in `/graphql?post-body=3f2a91bc77c0`. */
export const toPostName = (name: string, digest: string): string =>
  `${name}${name.includes('?') ? '&' : '?'}post-body=${digest}`;

export const isPostName = (name: string): boolean => BODY_PARAMETER.test(name);
