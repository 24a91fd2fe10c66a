import { PageError } from '../../base/errors.js';
import { hasAllHosts } from '../../replay/apply-and-report-blocked-hosts.js';
import { getBrowserSettings } from '../../replay/browser-settings.js';
import { extractLoadingPolicy } from '../../replay/content-security-policy.js';
import type { RecordingSource } from '../../replay/record-page-requests.js';
import { SiteRecorder } from '../../replay/record-pages-of-site.js';
import { RECORDING, selectForViewport } from '../../replay/recording-format.js';
import { rememberVisitor } from '../../replay/visitor-of-page.js';
import { variesByUserAgent } from '../../site/http/phone-user-agent.js';
import type { Content, ContentRecord, Failure } from '../../site/page-and-failure-types.js';
import { findRecord, loadContent, loadRecord, putRecord } from '../../snapshot/save-and-load-aspect-records.js';
import { EMPTY_ALLOWLIST } from '../../subresources/host-allowlist-and-excludes.js';
import type { GatherContext, Gatherer } from '../aspect.js';

/** Stores all that is needed to draw one side's pages. It starts a browser only for a page that has scripts. */
export class LookGatherer implements Gatherer {
  readonly runsScripts = true;
  private readonly source: RecordingSource;
  private readonly recorder: SiteRecorder;

  constructor(private readonly context: GatherContext) {
    const { site, readElsewhere, config } = context;
    rememberVisitor(context);
    this.source = { site, freshSite: site, readElsewhere, allowlist: config.comparison.assets ?? EMPTY_ALLOWLIST };
    this.recorder = new SiteRecorder(this.source, context.browser, config.comparison);
  }

  async gather(path: string, page: Content): Promise<string | Failure> {
    const { store } = this.context;
    try {
      const rendering = page.gathered?.render && loadRecord(store, RECORDING, page.gathered.render);
      const served = rendering
        ? { ...loadContent(store, rendering.page), redirect: page.redirect, variesByUserAgent: page.variesByUserAgent }
        : page;
      const recorder = await this.recorder.record(path, served);
      for (const content of recorder.contents.values()) store.put(content);
      return putRecord(store, RECORDING, recorder.recording);
    } catch (error) {
      if (error instanceof PageError) return { failure: error.message };
      throw error;
    }
  }

  keep(page: Content): Partial<ContentRecord> {
    return { policy: extractLoadingPolicy(page), variesByUserAgent: page.exchange && variesByUserAgent(page.exchange) };
  }

  isEnough(hash: string): boolean {
    const { store, config } = this.context;
    const recording = findRecord(store, RECORDING, hash);
    if (!recording) return false;
    const hasWidths = getBrowserSettings(config.comparison).viewports.every((viewport) => {
      const { viewports } = selectForViewport(recording, viewport);
      return viewports.length === 0 || viewports.includes(viewport);
    });
    return hasWidths && hasAllHosts(recording, this.source.allowlist);
  }
}
