import type { CDPSession } from 'playwright-core';

/** Some requests never report their end, such as that for a worker's script or one whose response is never read. */
const MAX_SILENCE_MS = 2000;

/**
 * The requests that are open as the page sees it. On a busy machine, a request reaches the interceptor well after the
 * page has made it, and the response reaches the page well after the interceptor has sent it.
 */
export class OpenRequests {
  private readonly lastEventAt = new Map<string, number>();

  async watch(session: CDPSession): Promise<void> {
    const note = ({ requestId }: { requestId: string }): unknown => this.lastEventAt.set(requestId, performance.now());
    const end = ({ requestId }: { requestId: string }): unknown => this.lastEventAt.delete(requestId);
    session.on('Network.requestWillBeSent', (event) => event.request.url.startsWith('http') && note(event));
    session.on('Network.responseReceived', (event) => this.lastEventAt.has(event.requestId) && note(event));
    session.on('Network.loadingFinished', end).on('Network.loadingFailed', end);
    await session.send('Network.enable', { maxTotalBufferSize: 0, maxResourceBufferSize: 0 });
  }

  /** Call this before the window loads another page. */
  clear(): void {
    this.lastEventAt.clear();
  }

  get areDone(): boolean {
    return [...this.lastEventAt.values()].every((at) => performance.now() - at > MAX_SILENCE_MS);
  }
}
