// Collects what goes wrong in one page load: the errors that scripts throw, and the files that the browser does not use.

import { randomUUID } from 'node:crypto';
import type { ConsoleMessage, Request, WebError } from 'playwright-core';
import { withoutQuery } from '../base/url-paths.js';
import { isHtmlPage, parseMimeType } from '../site/decode-body.js';
import type { FaultReport } from './init-scripts/report-errors-and-csp-violations.js';
import type { BrowserResponse } from './page-load-types.js';

/** Random, so that nothing that a page logs is taken for a report. */
export const FAULT_REPORT_PREFIX = `${randomUUID()} `;

export type RefusedKind = 'script' | 'stylesheet' | 'font' | 'data' | 'frame' | 'image';

/** Where several apply to one file, the first is the cause of the others. Recordings store these names. */
const REASONS = [
  'status',
  'html',
  'nonce',
  'policy',
  'insecure',
  'cors',
  'resource-policy',
  'framing',
  'type',
  'integrity',
  'damaged',
  'worker',
] as const;

export type RefusalReason = (typeof REASONS)[number];

export interface BrowserRefusal {
  kind: RefusedKind;
  reason: RefusalReason;
  /** The status or the MIME type, where that is the reason. */
  detail?: string;
  /** Absent for inline code. */
  url?: string;
  code?: string;
}

const KINDS_OF_REQUESTS: Partial<Record<string, RefusedKind>> = {
  script: 'script',
  stylesheet: 'stylesheet',
  font: 'font',
  fetch: 'data',
  xhr: 'data',
};

const KINDS_OF_DIRECTIVES: Partial<Record<string, RefusedKind>> = {
  script: 'script',
  worker: 'script',
  style: 'stylesheet',
  font: 'font',
  connect: 'data',
  frame: 'frame',
  img: 'image',
};

/** Chromium reports these refusals only in its console. */
const REASONS_IN_CONSOLE: [RegExp, RefusalReason][] = [
  [/^(?:Refused to|Failed to load module script).* MIME type/, 'type'],
  [/integrity.* blocked/i, 'integrity'],
  [/^Failed to decode downloaded font/, 'damaged'],
];

/** The types with which Chromium applies a stylesheet. */
const STYLESHEET_TYPE = /^(?:text\/css|application\/x-unknown-content-type|)$/;

const SCRIPT_TYPE = /(?:java|ecma|j|live)script/;

/** A URL as Chromium's console prints it. */
const elide = (url: string): string => (url.length > 1024 ? `${url.slice(0, 511)}...${url.slice(-510)}` : url);

/** The line and column that threw, and the files in the stack, as two scripts may fail in one library. */
function identifyPlace(thrown: WebError): string {
  const { url, line, column } = thrown.location();
  const callers = thrown.error().stack?.match(/(?<=^ +at .*)(?:blob:)?https?:\S+(?=:\d+:\d+\)?$)/gm) ?? [];
  const files = [url, ...callers].map((file) => (file.startsWith('blob:') ? 'blob:' : withoutQuery(file)));
  return JSON.stringify([line, column, ...new Set(files)]);
}

export class FaultLog {
  private readonly errors: { message: string; place: string }[] = [];
  private readonly refusals: BrowserRefusal[] = [];
  private readonly answered = new Map<string, { kind: RefusedKind; type: string }>();
  private readonly corsRequests = new WeakSet<Request>();

  noteError(thrown: WebError): void {
    const { name, message } = thrown.error();
    this.errors.push({ message: `${name ? `${name}: ` : ''}${message}`, place: identifyPlace(thrown) });
  }

  /** Each message once for every place that throws it. How often a timer gets to the same place is chance. */
  listErrors(): string[] {
    return [...new Map(this.errors.map(({ message, place }) => [place + message, message])).values()];
  }

  noteResponse(request: Request, response: BrowserResponse): void {
    const [url, kind] = [request.url(), KINDS_OF_REQUESTS[request.resourceType()]];
    if (response.failsResourcePolicy) this.refusals.push({ kind: kind ?? 'image', reason: 'resource-policy', url });
    if (!kind) return;
    this.answered.set(url, { kind, type: parseMimeType(response.type) });
    const { origin } = request.headers();
    if (response.failsCors || (origin && origin !== new URL(url).origin)) this.corsRequests.add(request);
    // A script may well expect an error or a page in answer to its request.
    if (kind === 'data') return;
    this.checkFile(url, response);
  }

  /** The browser never gets a service worker's script, so its demands on that script are checked here. */
  noteServiceWorker(url: string, response: BrowserResponse): void {
    const type = parseMimeType(response.type);
    this.answered.set(url, { kind: 'script', type });
    this.checkFile(url, response);
    if (type && !SCRIPT_TYPE.test(type)) this.refuse(url, 'type', type);
  }

  noteFailure(request: Request): void {
    const [url, kind] = [request.url(), KINDS_OF_REQUESTS[request.resourceType()]];
    const { errorText } = request.failure() ?? {};
    if (kind && errorText === 'mixed-content') this.refusals.push({ kind, reason: 'insecure', url });
    if (request.isNavigationRequest() && errorText === 'net::ERR_BLOCKED_BY_RESPONSE')
      this.refusals.push({ kind: 'frame', reason: 'framing', url });
    // A request to another origin that fails although it was answered has failed the CORS check.
    if (this.corsRequests.has(request) && errorText === 'net::ERR_FAILED') this.refuse(url, 'cors');
  }

  noteConsoleMessage(message: ConsoleMessage): void {
    const text = message.text();
    if (text.startsWith(FAULT_REPORT_PREFIX)) {
      this.noteReport(JSON.parse(text.slice(FAULT_REPORT_PREFIX.length)));
      return;
    }
    const [, reason] = REASONS_IN_CONSOLE.find(([wording]) => wording.test(text)) ?? [];
    // Only what a script logs has arguments.
    if (!reason || message.args().length > 0) return;
    const isNamed = (url: string): boolean =>
      [`'${elide(url)}'`, `'${elide(url)}#`, ` ${elide(url)}#`].some((form) => text.includes(form)) ||
      text.endsWith(` ${elide(url)}`);
    const url = [...this.answered.keys()].find(isNamed) ?? message.location().url;
    this.refuse(url, reason, reason === 'type' ? this.answered.get(url)?.type : undefined);
  }

  /**
   * One refusal for each file, and for each piece of inline code. Chromium is silent about a stylesheet of another
   * type, which it applies only from `quirksOrigin`, the origin of a page in quirks mode.
   */
  listRefusals(quirksOrigin: string | undefined): BrowserRefusal[] {
    for (const [url, { kind, type }] of this.answered)
      if (kind === 'stylesheet' && !STYLESHEET_TYPE.test(type) && new URL(url).origin !== quirksOrigin)
        this.refuse(url, 'type', type);
    return this.refusals
      .toSorted((a, b) => REASONS.indexOf(a.reason) - REASONS.indexOf(b.reason))
      .filter(({ url }, index, all) => !url || all.findIndex((other) => other.url === url) === index);
  }

  private checkFile(url: string, response: BrowserResponse): void {
    const { status = 200 } = response;
    if (status >= 300) this.refuse(url, 'status', String(status));
    else if (isHtmlPage(response)) this.refuse(url, 'html');
  }

  private refuse(url: string, reason: RefusalReason, detail?: string): void {
    const kind = this.answered.get(url)?.kind;
    if (kind) this.refusals.push({ kind, reason, detail, url });
  }

  private noteReport(report: FaultReport): void {
    if (report.type === 'worker') this.refuse(report.url, 'worker');
    else if (report.type === 'rejection-handled') {
      // Whether a rejection is caught late or in time depends on the order of responses, so a late catch is no error.
      const index = this.errors.findLastIndex(({ message }) => message === report.message);
      if (index >= 0) this.errors.splice(index, 1);
    } else {
      const { directive, blocked, code, hasWrongNonce } = report;
      const kind = KINDS_OF_DIRECTIVES[directive.split('-')[0]];
      // A refused `eval` throws, and many libraries try it only to learn whether they may.
      if (!kind || blocked.endsWith('eval')) return;
      const what = URL.canParse(blocked) ? { url: blocked } : { code: blocked === 'inline' ? code : `${blocked}:` };
      this.refusals.push({ kind, reason: hasWrongNonce ? 'nonce' : 'policy', ...what });
    }
  }
}
