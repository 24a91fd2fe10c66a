// Turns a request that was not sent into its method, target and fields, without the tokens that differ in each visit.

import type { PageRequest } from '../../browser/page-load-types.js';
import { withoutTokens } from '../../crawl/detect-state-changing-links.js';
import { JWT, TOKEN_NAME } from '../../noise/mask-tokens-in-messages.js';
import { parseMimeType } from '../../site/decode-body.js';
import { normalizeOwnUrl, withoutOwnHost } from '../../site/normalize-own-urls.js';
import { restoreFolderUrls } from '../https-for-folders-and-http-warning.js';
import type { HeldRequest } from './journey-types.js';

type Fields = HeldRequest['fields'];

function flattenJson(value: unknown, name: string): Fields {
  const entries = typeof value === 'object' && value !== null ? Object.entries(value) : [];
  if (entries.length === 0) return [[name, JSON.stringify(value)]];
  return entries.flatMap(([key, inner]) => flattenJson(inner, name ? `${name}.${key}` : key));
}

async function readFields({ body, headers }: PageRequest): Promise<Fields> {
  if (!body?.length) return [];
  const type = headers?.['content-type'] ?? '';
  const text = body.toString();
  try {
    if (/urlencoded$|^multipart\/form-data$/.test(parseMimeType(type))) {
      const form = await new Response(new Uint8Array(body), { headers: { 'content-type': type } }).formData();
      return Array.from(form, ([name, value]) => [name, typeof value === 'string' ? value : value.name]);
    }
    return flattenJson(JSON.parse(text), '');
  } catch {
    return [['', text]];
  }
}

/** A URL as a path on the site, if it is one. */
export function toPortableUrl(url: URL, base: URL): string {
  if (!/^https?:$/.test(url.protocol)) return url.protocol === 'blob:' ? url.protocol : url.href;
  return withoutTokens(normalizeOwnUrl(restoreFolderUrls(url.href), base, base));
}

export async function describeHeldRequest(request: PageRequest, base: URL): Promise<HeldRequest> {
  const toStable = (name: string, value: string): string =>
    TOKEN_NAME.test(name) && value ? '…' : withoutOwnHost(restoreFolderUrls(value), base).replace(JWT, '…');
  const fields = await readFields(request);
  return {
    method: request.method,
    target: toPortableUrl(request.url, base),
    fields: fields.map(([name, value]) => [name, toStable(name, value)]),
  };
}
