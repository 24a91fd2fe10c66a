import type { Request, Route } from 'playwright-core';
import { PageError } from '../base/errors.js';
import { asBuffer, decodePage, kindOf, mimeOf } from '../site/decode.js';
import type { OwnRequests } from './own-requests.js';
import { scriptHeadersOf } from './script-headers.js';
import type { Reply, Visit } from './visit.js';

const MOST_REQUESTS = 5000;

/** Answers and counts the requests of one load. */
export class Traffic {
  requests = 0;
  inFlight = 0;
  /** When the last answer was given. The time that a server takes is not held against a page. */
  answeredAt = performance.now();
  failure: unknown;
  private hasBegun = false;

  constructor(
    private readonly visit: Visit,
    private readonly seenByBrowser: OwnRequests,
  ) {}

  async answer(route: Route): Promise<void> {
    const request = route.request();
    const isPage = !this.hasBegun;
    // The page that the pane showed last may still ask for its icon.
    if (isPage && !request.isNavigationRequest()) return route.abort().catch(() => {});
    this.hasBegun = true;
    this.requests++;
    this.inFlight++;
    try {
      if (this.requests > MOST_REQUESTS)
        throw new PageError(`it never settles: it sent over ${MOST_REQUESTS} requests`);
      const isLeaving = !isPage && request.isNavigationRequest() && !isForFrame(request);
      const kind = isLeaving ? 'navigation' : request.resourceType();
      const reply = isPage
        ? asUtf8(this.visit.page)
        : await this.visit.answer({
            url: new URL(request.url()),
            kind,
            method: request.method(),
            headers: scriptHeadersOf(kind, request.headers()),
          });
      const headers = {
        'content-type': reply?.type ?? '',
        'access-control-allow-origin': new URL(this.visit.url).origin,
        'access-control-allow-credentials': 'true',
        ...(reply?.policy && { 'content-security-policy': reply.policy }),
      };
      // With 204 the browser stays where it is, and shows no error page.
      const given = reply ?? (request.isNavigationRequest() ? { status: 204, body: Buffer.alloc(0) } : undefined);
      await (given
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
    return this.inFlight === 0 && this.seenByBrowser.areDone;
  }
}

function isForFrame(request: Request): boolean {
  try {
    return request.frame().parentFrame() !== null;
  } catch {
    // A new window asks for its page before it has a frame.
    return false;
  }
}

/** A browser would guess otherwise than we do at a page that declares no encoding. */
function asUtf8(page: Reply): Reply {
  const type =
    kindOf(page) === 'html' && mimeOf(page.type) === 'application/xhtml+xml' ? 'application/xhtml+xml' : 'text/html';
  // No step could see into a closed root.
  const html = decodePage(page).replace(/(<template\s[^>]*shadowrootmode=["']?)closed/gi, '$1open');
  return { body: Buffer.from(html), type: `${type}; charset=utf-8`, policy: page.policy };
}
