import type { PageRequest } from '../../browser/page-load-types.js';
import { isStateChangingDataUrl } from '../../crawl/detect-state-changing-requests.js';
import { roleByExtension } from '../../subresources/asset-reference-types.js';

const ROLES_OF_KINDS: Partial<Record<string, RegExp>> = {
  script: /^(?:script|module)$/,
  stylesheet: /^stylesheet$/,
  image: /^image$/,
  font: /^font$/,
};

/** A query that only names a version or a size, as in `?ver=6.4` or `?w=800`. */
const HARMLESS_QUERY = /^(?:[?&](?:(?:v|ver|version|t|_|h|hash|w|width|height|q|dpl)=[\w.-]*|[\w.-]+))*$/;

/** Shops answer their actions in the format that the extension asks for, as in `/cart/add.js`. */
const CART_ACTION = /^\/(?:cart|basket)\/\w+\.js$/;

/**
 * Whether a press may load this. A script or an image can stand for an action, as in `new Image().src = '/vote?id=7'`,
 * so the URL must be that of a plain file.
 */
export function isPlainFile({ url, kind, method }: PageRequest): boolean {
  return (
    method === 'GET' &&
    !!ROLES_OF_KINDS[kind]?.test(roleByExtension(url.pathname) ?? '') &&
    HARMLESS_QUERY.test(url.search) &&
    !CART_ACTION.test(url.pathname) &&
    !isStateChangingDataUrl(url.pathname + url.search)
  );
}

/** The browser asks for these by itself, at a time of its own choosing. */
export const isSpeculative = ({ kind }: PageRequest): boolean =>
  /^(?:other|prefetch|media|manifest|cspreport)$/.test(kind);
