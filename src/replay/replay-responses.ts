import { withoutQuery } from '../base/paths.js';
import type { PageRequest, Reply, Visit } from '../browser/visit.js';
import { type Body, decodePage, kindOf } from '../site/decode.js';
import type { Content } from '../site/page.js';
import type { Store } from '../snapshot/stored-records.js';
import { loadContent } from '../snapshot/stored-records.js';
import { exportsOf } from '../subresources/find-in-script.js';
import { nameOf } from '../subresources/url-resolver.js';
import type { Recording } from './recording.js';

/** A folder's files have no types, and a browser refuses these without one. */
const TYPES: Record<string, string> = {
  css: 'text/css',
  js: 'text/javascript; charset=utf-8',
  mjs: 'text/javascript; charset=utf-8',
  svg: 'image/svg+xml',
  json: 'application/json',
  wasm: 'application/wasm',
};

export const refusal = (status: number): Body & { status: number } => ({
  status,
  type: 'text/plain',
  body: Buffer.alloc(0),
});

function withBase(frame: Content): Reply {
  const html = decodePage(frame);
  const base = /<base\s[^>]*href/i.test(html) ? '' : `<base href="${withoutQuery(frame.redirect ?? '')}">`;
  const body = Buffer.from(html.replace(/^(?:\s*<!doctype[^>]*>)?/i, (doctype) => doctype + base));
  return { type: 'text/html; charset=utf-8', body, policy: frame.policy };
}

/** The browser sees no redirect, so it would look for what a stylesheet, a frame or a module loads in the wrong place. */
function forwarderOf(file: Content, kind: string): Reply | undefined {
  const target = JSON.stringify(file.redirect);
  if (kind === 'stylesheet') return { type: TYPES.css, body: Buffer.from(`@import ${target};`) };
  if (kind === 'document' && kindOf(file) === 'html') return withBase(file);
  const exports = kind === 'script' && exportsOf(decodePage(file));
  if (!exports) return undefined;
  const clauses = exports.includes('default') ? ['*', '{ default }'] : ['*'];
  return { type: TYPES.js, body: Buffer.from(clauses.map((clause) => `export ${clause} from ${target};`).join('')) };
}

export function replyWith(file: Content, { url, kind }: PageRequest): Reply {
  const forwarder = file.redirect && new URL(file.redirect).pathname !== url.pathname && forwarderOf(file, kind);
  if (forwarder) return forwarder;
  const extension = /\.(\w+)$/.exec(url.pathname)?.[1].toLowerCase() ?? '';
  return {
    body: file.body,
    policy: file.policy,
    type: file.type || (Object.hasOwn(TYPES, extension) ? TYPES[extension] : ''),
  };
}

/** Answers from the snapshot alone. `onUnknown` is told of a request to the site that was not made when it was stored. */
export function replayOf({ base, files }: Recording, store: Store, onUnknown: (name: string) => void): Visit['answer'] {
  return async (request) => {
    const { url, kind, method } = request;
    if (method !== 'GET' || kind === 'navigation') return undefined;
    const name = nameOf(url, new URL(base));
    const alike = Object.hasOwn(files, name)
      ? [name]
      : Object.keys(files).filter((one) => withoutQuery(one) === withoutQuery(name));
    const file = alike.length === 1 ? files[alike[0]] : undefined;
    if (!file && name.startsWith('/') && kind !== 'other' && kind !== 'media' && kind !== 'ping') onUnknown(name);
    return file && ('hash' in file ? replyWith(loadContent(store, file), request) : refusal(file.status));
  };
}
