import { createHash } from 'node:crypto';
import type { Request, Route } from 'playwright-core';
import { PageError } from '../base/errors.js';
import { asBuffer, detectContentKind, parseMimeType } from '../site/decode-body.js';
import type { FaultLog } from './collect-script-and-load-errors.js';
import { encodeDocument } from './declare-document-charset.js';
import type { BrowserResponse, Visit } from './page-load-types.js';
import { pickScriptHeaders } from './pick-script-set-headers.js';
import type { OpenRequests } from './track-open-requests.js';

const MAX_REQUESTS = 5000;

/** Answers and counts every request of one page load, so that the browser never reaches the network itself. */
export class RequestInterceptor {
  requests = 0;
  inFlight = 0;
  /** When the last response was sent. Timeouts start from here, so that a slow server does not use them up. */
  answeredAt = performance.now();
  /** The first error in answering a request, which fails the page. */
  failure: unknown;
  /** True from the page's first input until it has settled again. */
  isWaking = false;
  private hasServedPage = false;

  constructor(
    private readonly visit: Visit,
    private readonly openRequests: OpenRequests,
    private readonly faults: FaultLog,
  ) {}

  async answer(route: Route): Promise<void> {
    const request = route.request();
    const isPage = !this.hasServedPage;
    // The window's previous page may still request its favicon.
    if (isPage && !request.isNavigationRequest()) return route.abort().catch(() => {});
    this.hasServedPage = true;
    this.requests++;
    this.inFlight++;
    try {
      if (this.requests > MAX_REQUESTS) throw new PageError(`it never settles: it sent over ${MAX_REQUESTS} requests`);
      const isLeaving = !isPage && request.isNavigationRequest() && !isForFrame(request);
      const kind = isLeaving ? 'navigation' : request.resourceType();
      const { origin } = request.headers();
      const answer = isPage
        ? prepareDocument(this.visit)
        : await this.visit.answer({
            url: new URL(request.url()),
            kind,
            method: request.method(),
            headers: pickScriptHeaders(kind, request.headers()),
            body: request.postDataBuffer() ?? undefined,
            origin,
            isWoken: this.isWaking,
            isFromOtherOrigin: kind !== 'navigation' && isFromOtherOrigin(request, this.visit.url),
          });
      const reply =
        answer?.standsFor && hasIntegrityCheck(this.visit.page, answer.standsFor) ? answer.standsFor : answer;
      if (reply) this.faults.noteResponse(request, reply);
      const policies = [reply?.policy, reply?.headers?.['content-security-policy']].filter(Boolean);
      const headers = {
        'content-type': reply?.type ?? '',
        'access-control-allow-origin': origin ?? new URL(this.visit.url).origin,
        'access-control-allow-credentials': 'true',
        ...reply?.headers,
        ...(policies.length > 0 && { 'content-security-policy': policies.join(', ') }),
      };
      // With 204 the browser stays where it is, and shows no error page.
      const given = reply ?? (request.isNavigationRequest() ? { status: 204, body: Buffer.alloc(0) } : undefined);
      await (given && !reply?.failsCors && !reply?.failsResourcePolicy
        ? route.fulfill({ status: 200, ...given, headers, body: asBuffer(given.body) })
        : route.abort()
      ).catch(() => {});
    } catch (error) {
      this.failure ??= error;
      await route.abort().catch(() => {});
    } finally {
      this.inFlight--;
      this.answeredAt = performance.now();
    }
  }

  get isIdle(): boolean {
    return this.inFlight === 0 && this.openRequests.areDone;
  }
}

/** Whether the page names the file's digest, which a response that only forwards to the file would fail. */
function hasIntegrityCheck(page: BrowserResponse, { body }: BrowserResponse): boolean {
  return ['sha256', 'sha384', 'sha512'].some((algorithm) =>
    asBuffer(page.body).includes(createHash(algorithm).update(body).digest('base64')),
  );
}

function isForFrame(request: Request): boolean {
  try {
    return request.frame().parentFrame() !== null;
  } catch {
    // A pop-up window requests its page before it has a frame.
    return false;
  }
}

function isFromOtherOrigin(request: Request, pageUrl: string): boolean {
  // A frame at `about:blank` or `about:srcdoc` has its parent's origin.
  for (let frame = isForFrame(request) ? request.frame() : null; frame; frame = frame.parentFrame())
    if (/^https?:/.test(frame.url())) return new URL(frame.url()).origin !== new URL(pageUrl).origin;
  return false;
}

function prepareDocument({ page, isFromFolder }: Visit): BrowserResponse {
  const type =
    detectContentKind(page) === 'html' && parseMimeType(page.type) === 'application/xhtml+xml'
      ? 'application/xhtml+xml'
      : 'text/html';
  // The content of a closed shadow root could not be read.
  const openShadowRoots = (html: string): string =>
    html.replace(/(<template\s[^>]*shadowrootmode=["']?)closed/gi, '$1open');
  return { ...encodeDocument(page, type, openShadowRoots, !isFromFolder), policy: page.policy };
}
