import type { CDPSession } from 'playwright-core';

/** Some never report their end here, such as a worker's script or an answer that nobody reads. */
const LONGEST_SILENCE_MS = 2000;

/**
 * The requests that a page itself takes for open. On a busy machine one reaches us well after the page has made it, and
 * our answer reaches the page well after we have given it.
 */
export class OwnRequests {
  private readonly heardAt = new Map<string, number>();

  async watch(session: CDPSession): Promise<void> {
    const hear = ({ requestId }: { requestId: string }): unknown => this.heardAt.set(requestId, performance.now());
    const end = ({ requestId }: { requestId: string }): unknown => this.heardAt.delete(requestId);
    session.on('Network.requestWillBeSent', (event) => event.request.url.startsWith('http') && hear(event));
    session.on('Network.responseReceived', (event) => this.heardAt.has(event.requestId) && hear(event));
    session.on('Network.loadingFinished', end).on('Network.loadingFailed', end);
    await session.send('Network.enable', { maxTotalBufferSize: 0, maxResourceBufferSize: 0 });
  }

  /** For a new page. */
  forget(): void {
    this.heardAt.clear();
  }

  get areDone(): boolean {
    return [...this.heardAt.values()].every((at) => performance.now() - at > LONGEST_SILENCE_MS);
  }
}
