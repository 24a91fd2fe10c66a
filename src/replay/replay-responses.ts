import { withoutQuery } from '../base/url-paths.js';
import { encodeDocument } from '../browser/declare-document-charset.js';
import type { BrowserResponse, PageRequest, Visit } from '../browser/page-load-types.js';
import { type Body, decodePage, detectContentKind, isHtmlPage } from '../site/decode-body.js';
import type { Content } from '../site/page-and-failure-types.js';
import type { ContentStore } from '../snapshot/save-and-load-aspect-records.js';
import { loadContent } from '../snapshot/save-and-load-aspect-records.js';
import { findModuleExports } from '../subresources/find-urls-in-script.js';
import { toResourceName } from '../subresources/resolve-and-fetch-asset-urls.js';
import { digestBody, isPostName, toPostName } from './allowed-posts.js';
import { findRecordedFile } from './find-recorded-file.js';
import type { Recording } from './recording-format.js';

/** A folder's files have no types, and a browser refuses these without one. */
const MIME_TYPES: Record<string, string> = {
  css: 'text/css',
  js: 'text/javascript',
  mjs: 'text/javascript',
  svg: 'image/svg+xml',
  json: 'application/json',
  wasm: 'application/wasm',
};

export const createErrorReply = (status: number): Body & { status: number } => ({
  status,
  type: 'text/plain',
  body: Buffer.alloc(0),
});

function withBase(frame: Content): BrowserResponse {
  const addBase = (html: string): string => {
    const base = /<base\s[^>]*href/i.test(html) ? '' : `<base href="${withoutQuery(frame.redirect ?? '')}">`;
    return html.replace(/^(?:\s*<!doctype[^>]*>)?/i, (doctype) => doctype + base);
  };
  return { ...encodeDocument(frame, 'text/html', addBase), policy: frame.policy, headers: frame.headers };
}

/** Stands in for a redirect, which the browser never sees, so that relative URLs resolve from the real location. */
function createForwarder(file: Content, kind: string): BrowserResponse | undefined {
  const target = JSON.stringify(file.redirect);
  if (kind === 'stylesheet' && !isHtmlPage(file))
    return { type: MIME_TYPES.css, body: Buffer.from(`@import ${target};`) };
  if (kind === 'document' && detectContentKind(file) === 'html') return withBase(file);
  const exports = kind === 'script' && findModuleExports(decodePage(file));
  if (!exports) return undefined;
  const clauses = exports.includes('default') ? ['*', '{ default }'] : ['*'];
  return {
    type: MIME_TYPES.js,
    body: Buffer.from(clauses.map((clause) => `export ${clause} from ${target};`).join('')),
  };
}

export function createReply(file: Content, { url, kind }: PageRequest): BrowserResponse {
  const forwarder = file.redirect && new URL(file.redirect).pathname !== url.pathname && createForwarder(file, kind);

  const extension = /\.(\w+)$/.exec(url.pathname)?.[1].toLowerCase() ?? '';
  const reply = {
    body: file.body,
    policy: file.policy,
    headers: file.headers,
    type: file.type || (Object.hasOwn(MIME_TYPES, extension) ? MIME_TYPES[extension] : ''),
  };
  return forwarder ? { ...forwarder, standsFor: reply } : reply;
}

/** Answers from the snapshot alone. `onUnknown` is told of a request to the site that was not made when it was stored. */
export function createReplayHandler(
  { base, files }: Recording,
  store: ContentStore,
  onUnknown: (name: string) => void,
  /** For the visitor's values that the page has whole. */
  maskBody?: (text: string) => string,
): Visit['answer'] {
  const postedPaths = new Set(Object.keys(files).filter(isPostName).map(withoutQuery));
  return async (request) => {
    const { url, kind, method } = request;
    let name = toResourceName(url, new URL(base));
    const isSentPost = method === 'POST' && postedPaths.has(withoutQuery(name));
    if ((method !== 'GET' && !isSentPost) || kind === 'navigation') return undefined;
    if (isSentPost) name = toPostName(name, digestBody(request, base, maskBody));
    const file = findRecordedFile(files, name);
    if (!file && name.startsWith('/') && kind !== 'other' && kind !== 'media' && kind !== 'ping') onUnknown(name);
    return file && ('hash' in file ? createReply(loadContent(store, file), request) : createErrorReply(file.status));
  };
}
