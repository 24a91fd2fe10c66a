// Records the response headers by which a browser refuses a file, so that it does the same in a replay.

import { lazyRequire } from '../base/lazy-load.js';
import { bothSides, type Pair } from '../base/sides.js';
import type { BrowserResponse, PageRequest } from '../browser/page-load-types.js';
import { scanTags } from '../html/parse.js';
import { withoutGenerated } from '../noise/detect-build-hashes-in-names.js';
import { parseMimeType } from '../site/decode-body.js';
import { getListHeader } from '../site/http/send-request.js';
import type { Content, ContentRecord } from '../site/page-and-failure-types.js';
import type { ScriptHeaders } from '../site/site-interface.js';
import { FOLDER_URL, isSameSiteHost } from '../site/url-path-mapping.js';
import { toResourceName } from '../subresources/resolve-and-fetch-asset-urls.js';
import type { RecordedFile, Recording } from './recording-format.js';

const ALLOW_ORIGIN = 'access-control-allow-origin';
const ALLOW_CREDENTIALS = 'access-control-allow-credentials';
const TYPE_OPTIONS = 'x-content-type-options';
const FRAME_OPTIONS = 'x-frame-options';
const FRAME_ANCESTORS = /(?<=(?:^|[,;])\s*)frame-ancestors\b[^,;]*/gi;
export const RESOURCE_POLICY = 'cross-origin-resource-policy';

const toughCookie = lazyRequire<typeof import('tough-cookie')>('tough-cookie');

/** The page's origin for CORS. Undefined for a folder, whose made-up origin no server would allow. */
const getOrigin = ({ base, url }: Recording): string | undefined =>
  base === FOLDER_URL ? undefined : new URL(url).origin;

/** Many servers send CORS headers only in answer to an `Origin`, which a browser sends for every font. */
export function chooseRequestHeaders(
  { url, kind, headers, origin }: PageRequest,
  recording: Recording,
): ScriptHeaders | undefined {
  const own = getOrigin(recording);
  const sent = origin ?? (kind === 'font' ? own : undefined);
  return own && sent && sent !== url.origin ? { ...headers, origin: sent } : headers;
}

/** The headers with which to ask for a file as it was asked for in another recording. */
export function repeatRequestHeaders(file: RecordedFile, recording: Recording): ScriptHeaders | undefined {
  const origin = getOrigin(recording);
  return origin && 'hash' in file && file.headers?.[ALLOW_ORIGIN] !== undefined ? { origin } : undefined;
}

/** The stylesheets and images that a page's tags ask for with `crossorigin`. */
export function findCorsRequests(html: string, from: URL, recording: Recording): PageRequest[] {
  const requests: PageRequest[] = [];
  if (!/crossorigin/i.test(html)) return requests;
  scanTags(html, ['link', 'img'], (tag, { crossorigin, rel = '', href, src }) => {
    const [kind, written] = tag === 'img' ? ['image', src] : ['stylesheet', /\bstylesheet\b/i.test(rel) && href];
    if (crossorigin !== undefined && written && URL.canParse(written, from.href))
      requests.push({ url: new URL(written, from), kind, method: 'GET', origin: getOrigin(recording) });
  });
  return requests;
}

/** Whether a file's `Cross-Origin-Resource-Policy` keeps it from a page. */
export function shutsOutPage(policy: string, file: URL, page: URL): boolean {
  if (isSameSiteHost(file, page)) return false;
  if (policy !== 'same-site') return policy === 'same-origin';
  const [fileSite, pageSite] = [file, page].map(
    ({ hostname }) =>
      toughCookie().getPublicSuffix(hostname, { allowSpecialUseDomain: true, ignoreError: true }) ?? hostname,
  );
  return fileSite !== pageSite || (file.protocol === 'https:' && page.protocol === 'http:');
}

/** Chromium does not check this policy for a response that comes from us. It holds only for requests without CORS. */
export const failsResourcePolicy = (
  { kind, origin, isFromOtherOrigin }: PageRequest,
  { headers }: BrowserResponse,
): boolean =>
  !!headers?.[RESOURCE_POLICY] && !origin && !isFromOtherOrigin && /^(?:script|stylesheet|image)$/.test(kind);

/**
 * CORS headers are kept only if the request had an `Origin`, with an empty value for one that the server did not send.
 * A resource policy is kept only if it shuts out the page.
 */
export function pickResponseHeaders(
  { exchange, redirect, type }: Content,
  url: URL,
  sent: ScriptHeaders | undefined,
  recording: Recording,
): ContentRecord['headers'] {
  if (!exchange || !getOrigin(recording)) return undefined;
  const read = (name: string): string => getListHeader(exchange.headers, name).replace(/[^ -~]/g, '?');
  const wasAsked = sent?.origin && (!redirect || new URL(redirect).origin === url.origin);
  const isShutOut = shutsOutPage(read(RESOURCE_POLICY), new URL(redirect ?? url), new URL(recording.url));
  const isPage = parseMimeType(type) === 'text/html';
  const ancestors = read('content-security-policy').match(FRAME_ANCESTORS)?.join(', ');
  return {
    ...(isPage && read(FRAME_OPTIONS) && { [FRAME_OPTIONS]: read(FRAME_OPTIONS) }),
    ...(isPage && ancestors && { 'content-security-policy': ancestors }),
    ...(isShutOut && { [RESOURCE_POLICY]: read(RESOURCE_POLICY) }),
    ...(read(TYPE_OPTIONS) && { [TYPE_OPTIONS]: read(TYPE_OPTIONS) }),
    ...(wasAsked && { [ALLOW_ORIGIN]: read(ALLOW_ORIGIN), [ALLOW_CREDENTIALS]: read(ALLOW_CREDENTIALS) }),
  };
}

/** Where a font's redirects end, if that is on another origin, which then has to allow the page's. */
export function findFontTarget({ url, kind }: PageRequest, file: ContentRecord, recording: Recording): URL | undefined {
  const target = kind === 'font' && file.headers && file.redirect ? new URL(file.redirect) : undefined;
  return target && ![url.origin, getOrigin(recording)].includes(target.origin) ? target : undefined;
}

/** Whether the host to which a font redirects fails CORS. The browser never sees the redirect, and cannot tell. */
export function failsCorsAfterRedirect(request: PageRequest, recording: Recording): boolean {
  const findFile = (url: URL | undefined): ContentRecord | undefined => {
    const file = url && recording.files[toResourceName(url, new URL(recording.base))];
    return file && 'hash' in file ? file : undefined;
  };
  const font = findFile(request.url);
  const allowed = findFile(font && findFontTarget(request, font, recording))?.headers?.[ALLOW_ORIGIN];
  return allowed !== undefined && ![request.origin, '*'].includes(allowed);
}

/** Equal for two files that each allow their own side's origin. */
export function fingerprintHeaders({ headers = {} }: ContentRecord, recording: Recording): string {
  return JSON.stringify(
    Object.entries(headers).map(([name, value]) => [name, value === getOrigin(recording) || value]),
  );
}

/**
 * A folder has no headers, and earlier releases stored none. Where one side has a file without them, the other side's
 * are dropped too, with the refusals that they caused, as those may well hold on both sides.
 */
export function withComparableHeaders(recordings: Pair<Recording>): Pair<Recording> {
  const identify = (name: string, { type }: ContentRecord): string => `${withoutGenerated(name)} ${type}`;
  const lacking = new Set(
    Object.values(recordings).flatMap(({ files }) =>
      Object.entries(files).flatMap(([name, file]) => ('hash' in file && !file.headers ? identify(name, file) : [])),
    ),
  );
  if (lacking.size === 0) return recordings;
  return bothSides((side) => {
    const recording = { ...recordings[side], files: { ...recordings[side].files } };
    for (const [name, file] of Object.entries(recording.files)) {
      if (!('hash' in file) || !file.headers || !lacking.has(identify(name, file))) continue;
      const reasons = ['cors', 'resource-policy', 'framing', ...(file.headers[TYPE_OPTIONS] ? ['type'] : [])];
      recording.files[name] = { ...file, headers: undefined };
      recording.refusals &&= recording.refusals.filter((one) => one.name !== name || !reasons.includes(one.reason));
    }
    return recording;
  });
}
