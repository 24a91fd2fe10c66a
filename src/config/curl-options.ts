// Turns `curl_opts`, which has the names of libcurl's options as in the Ruby SiteDiff, into options for our HTTP
// client.
import { isIP } from 'node:net';
import * as z from 'zod';
import { describeCause, SiteDiffError } from '../base/errors.js';
import type { Listener } from '../base/events.js';
import { expandUrl, expandVariables } from '../base/expand-env-variables.js';
import { readIfPresent } from '../base/files.js';
import { parseStorageStateCookies } from '../site/auth/parse-playwright-cookies.js';
import type { HttpOptions } from '../site/site-interface.js';
import { flag, isRecord, list, number, text, validate } from './schema-building-blocks.js';

/** One `curl_opts` block as written. */
export interface CurlBlock {
  place: string;
  options: Record<string, unknown>;
}

function isValidHeader(name: string, value: string): boolean {
  return /^[\w!#$%&'*+.^`|~-]+$/.test(name) && /^[\t -~\u0080-\uffff]*$/.test(value);
}

const RESERVED_HEADERS = /^(?:content-length|expect|keep-alive|proxy-authorization|transfer-encoding|upgrade)$/;

const headerValue = text.refine((value) => isValidHeader('x', value), { error: 'must be one line of text' });

/** As in libcurl: `Name: value` sets a header, `Name:` drops it and `Name;` sends it empty. */
const headerLine = text.transform((line, context): [string, string | null] => {
  const [, name = '', separator, value = ''] = /^\s*([^:;\s]+)\s*([:;])\s*(.*?)\s*$/s.exec(line) ?? [];
  if (!isValidHeader(name, value)) context.addIssue('must be a header on one line, written as "Name: value"');
  return [name.toLowerCase(), value || (separator === ';' ? '' : null)];
});

const toHeaderLines = (item: unknown): unknown[] =>
  isRecord(item) ? Object.entries(item).map(([name, value]) => `${name}: ${value ?? ''}`) : [item];

const headers = z.preprocess((value) => [value].flat().flatMap(toHeaderLines), list(headerLine));

/** A file's bytes as a Latin-1 string, which has one character for each byte. */
function readFile(name: string, context: z.RefinementCtx): string {
  const bytes = name ? readIfPresent(name) : Buffer.alloc(0);
  if (!bytes) context.addIssue(`${name}: no such file`);
  return bytes?.toString('latin1') ?? '';
}

const file = text.transform((name, context) => Buffer.from(readFile(name, context), 'latin1').toString());

const cookieFile = text.transform((name, context) => {
  const bytes = readFile(name, context);
  try {
    parseStorageStateCookies(bytes);
  } catch (error) {
    context.addIssue(`${name} ${describeCause(error)}`);
  }
  return bytes;
});

const hostCheck = z.preprocess((value) => (String(value) === '2' ? true : value), flag);

const resolveEntry = text.transform((entry, context): [string, string[]] => {
  const [, host = '', port, addressList = ''] = /^\+?(\[.*?\]|[^:]+):(\d+):(.+)$/.exec(entry.trim()) ?? [];
  const addresses = addressList.split(',').map((address) => address.trim().replace(/^\[|\]$/g, ''));
  if (!addresses.every(isIP)) context.addIssue(`"${entry}" must be written as HOST:PORT:ADDRESS`);
  return [`${host.toLowerCase()}:${port}`, addresses];
});

const shape = {
  timeout: number(0, 'number'),
  timeout_ms: number(0, 'number'),
  connecttimeout: number(0, 'number'),
  connecttimeout_ms: number(0, 'number'),
  followlocation: flag,
  maxredirs: number(-1),
  userpwd: text,
  cookie: headerValue,
  cookiefile: cookieFile,
  headers,
  httpheader: headers,
  useragent: headerValue,
  referer: headerValue,
  ssl_verifypeer: flag,
  ssl_verifyhost: hostCheck,
  cainfo: file,
  sslcert: file,
  sslkey: file,
  proxy: text,
  proxyuserpwd: text,
  proxy_cainfo: file,
  proxy_ssl_verifypeer: flag,
  proxy_ssl_verifyhost: hostCheck,
  noproxy: list(text),
  resolve: list(resolveEntry),
  max_recv_speed_large: number(0),
};

export const CURL_OPTIONS = Object.keys(shape);

const schema = z.object(shape).partial();

function expandOptionVariables(value: unknown, place: string, key: string): unknown {
  if (typeof value === 'string') return (key === 'proxy' ? expandUrl : expandVariables)(value, `${place}: ${key}`);
  if (Array.isArray(value)) return value.map((item) => expandOptionVariables(item, place, key));
  if (!isRecord(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, item]) => [name, expandOptionVariables(item, place, key)]),
  );
}

function checkBlock({ place, options }: CurlBlock, emit: Listener): z.output<typeof schema> {
  const supported: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(options)) {
    if (Object.hasOwn(shape, key)) supported[key] = expandOptionVariables(value, place, key);
    else emit({ type: 'warning', message: `${place}: "${key}" is not supported, and has no effect` });
  }
  return validate(schema, supported, place);
}

/** A header that one block lists several times is sent as often. */
function collectHeaders({ headers = [], httpheader = [] }: z.output<typeof schema>): HttpOptions['headers'] {
  const lines = [...headers, ...httpheader];
  return Object.fromEntries(
    lines.map(([name]) => {
      const values = lines.flatMap(([other, value]) => (other === name && value !== null ? [value] : []));
      // A request has one Host, the first as in libcurl, and undici takes Connection on one line only.
      if (values.length < 2 || name === 'host') return [name, values[0] ?? null];
      return [name, name === 'connection' ? values.join(', ') : values];
    }),
  );
}

/** Joins `curl_opts` blocks, of which the later win, into the options of one site's client. */
export function toHttpOptions(blocks: CurlBlock[], emit: Listener): HttpOptions {
  const checked = blocks.map((block) => checkBlock(block, emit));
  const merged: z.output<typeof schema> = Object.assign({}, ...checked);
  const milliseconds = (name: 'timeout' | 'connecttimeout'): number | undefined => {
    const block = checked.findLast((options) => (options[`${name}_ms`] ?? options[name]) !== undefined);
    return block && Math.min(2 ** 31 - 1, Math.ceil(block[`${name}_ms`] ?? (block[name] ?? 0) * 1000));
  };
  const locateOption = (key: string): string => `${blocks.findLast(({ options }) => key in options)?.place}: ${key}`;
  if (merged.cainfo && !merged.ssl_verifypeer) {
    emit({ type: 'warning', message: `${locateOption('cainfo')} has no effect without "ssl_verifypeer: true"` });
  }
  const givenHeaders = checked.flatMap((block) => Object.entries(collectHeaders(block)));
  for (const [name] of givenHeaders.filter(([name]) => RESERVED_HEADERS.test(name))) {
    emit({ type: 'warning', message: `curl_opts: the header "${name}" cannot be set, and is left out` });
  }
  if (merged.sslkey && !merged.sslcert) throw new SiteDiffError(`${locateOption('sslkey')} needs sslcert too`);
  return {
    timeoutMs: milliseconds('timeout'),
    connectTimeoutMs: milliseconds('connecttimeout') ?? 3000,
    followRedirects: merged.followlocation ?? true,
    maxRedirects: merged.maxredirs ?? 30,
    login: merged.userpwd,
    cookie: merged.cookie,
    cookieFile: merged.cookiefile,
    headers: Object.fromEntries(givenHeaders.filter(([name]) => !RESERVED_HEADERS.test(name))),
    userAgent: merged.useragent,
    referer: merged.referer,
    verifyPeer: merged.ssl_verifypeer ?? false,
    verifyHost: merged.ssl_verifyhost ?? merged.ssl_verifypeer ?? false,
    ca: merged.cainfo,
    cert: merged.sslcert,
    key: merged.sslkey ?? merged.sslcert,
    proxy: merged.proxy,
    proxyLogin: merged.proxyuserpwd,
    proxyTrust: {
      ca: merged.proxy_cainfo,
      verifyPeer: merged.proxy_ssl_verifypeer ?? true,
      verifyHost: merged.proxy_ssl_verifyhost ?? merged.proxy_ssl_verifypeer ?? true,
    },
    noProxy: merged.noproxy?.join(','),
    resolve: Object.fromEntries(checked.flatMap((block) => block.resolve ?? [])),
    maxBytesPerSecond: merged.max_recv_speed_large,
  };
}
