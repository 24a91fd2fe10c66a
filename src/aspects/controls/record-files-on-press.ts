// A control may load its script only when it is pressed. Such files are stored too, or their changes would go unseen.

import { PageError } from '../../base/errors.js';
import { groupBy } from '../../base/group-by.js';
import { LruCache } from '../../base/lru-cache.js';
import { byCodeUnits } from '../../base/text-helpers.js';
import { holdBackActions } from '../../browser/in-page/controls/hold-back-actions.js';
import { listControls } from '../../browser/in-page/controls/list-controls.js';
import { operateByScript } from '../../browser/in-page/controls/prepare-press.js';
import type { Visit } from '../../browser/page-load-types.js';
import { getBrowserSettings } from '../../replay/browser-settings.js';
import { openPage, type PageOpening, prepareReplay } from '../../replay/open-page-to-record-or-replay.js';
import { Recorder, type RecordingSource } from '../../replay/record-page-requests.js';
import { type Recording, selectForViewport } from '../../replay/recording-format.js';
import { createReplayHandler } from '../../replay/replay-responses.js';
import { withVisitor } from '../../replay/visitor-of-page.js';
import type { ContentRecord } from '../../site/page-and-failure-types.js';
import { loadContent } from '../../snapshot/save-and-load-aspect-records.js';
import { EMPTY_ALLOWLIST } from '../../subresources/host-allowlist-and-excludes.js';
import { toResourceName } from '../../subresources/resolve-and-fetch-asset-urls.js';
import type { GatherContext } from '../aspect.js';
import { isPlainFile } from './classify-requests.js';
import { installControlTools } from './install-control-tools.js';
import { listCodeFiles, mayRunScripts } from './read-page-code.js';

/** Code with which a script can load a file. */
const LOADS_FILES =
  /\bimport\s*\(|createElement\(\s*["'`](?:script|link|img)|\bnew Image\b|\.src(?:set)?\s*=[^=]|\(\s*["'`]src["'`]\s*,|<img\b[^>]*(?:\$\{|["']\s*\+)|["'`]<img\b|<template\b/;
const MAX_CACHED_FILES = 500;

export class PressFileRecorder {
  private readonly loadsFiles = new LruCache<boolean>(MAX_CACHED_FILES);
  private readonly source: RecordingSource;

  constructor(private readonly context: GatherContext) {
    const { site, readElsewhere, config } = context;
    this.source = { site, freshSite: site, readElsewhere, allowlist: config.comparison.assets ?? EMPTY_ALLOWLIST };
  }

  async record(path: string, stored: Recording): Promise<Recording['files']> {
    const { store, browser, side, config } = this.context;
    const { comparison } = config;
    const { viewports } = getBrowserSettings(comparison);
    const recording = withVisitor(stored, browser, side);
    const recorder = new Recorder(this.source, path, loadContent(store, stored.page));
    // Hidden controls are operated too, so one viewport is enough for each version of the page.
    for (const [viewport] of groupBy(viewports, (one) => selectForViewport(recording, one)).values()) {
      const opening = { browser, comparison, path, viewport };
      await this.operateAll(opening, prepareReplay(recording, opening), recorder);
    }
    for (const content of recorder.contents.values()) store.put(content);
    return Object.fromEntries(Object.entries(recorder.recording.files).sort(([a], [b]) => byCodeUnits(a, b)));
  }

  /** Opens the page from its recording, operates all its controls at once, and fetches the plain files that they ask for. */
  private async operateAll(opening: PageOpening, recording: Recording, recorder: Recorder): Promise<void> {
    const { store, browser } = this.context;
    const page = loadContent(store, recording.page);
    const code = [recording.page, ...listCodeFiles(recording)];
    if (!mayRunScripts(recording, page) || !code.some((file) => this.mayLoadFiles(file))) return;

    const replay = createReplayHandler(recording, store, () => {});
    let isPressing = false;
    const answer: Visit['answer'] = (request) => {
      const isNew = !Object.hasOwn(recording.files, toResourceName(request.url, new URL(recording.base)));
      return isPressing && isNew && isPlainFile(request)
        ? recorder.answer(request).catch(skipPageError)
        : replay(request);
    };
    // A page that fails here fails again when it is pressed for the comparison, which then says so.
    await browser
      .runQueued(() =>
        openPage(opening, recording, page, { answer }, async (tab) => {
          await installControlTools(tab);
          const { controls } = await tab.run(listControls, { withHidden: true });
          if (controls.length === 0) return;
          await tab.run(holdBackActions);
          isPressing = true;
          await tab.run(
            operateByScript,
            controls.map(({ action, path, tag, id, label }) => ({ action, locator: { path, tag, id, label } })),
          );
          await tab.settle();
        }),
      )
      .catch(skipPageError);
  }

  private mayLoadFiles(file: ContentRecord): boolean {
    return this.loadsFiles.get(file.hash, () =>
      LOADS_FILES.test(Buffer.from(loadContent(this.context.store, file).body).toString()),
    );
  }
}

function skipPageError(error: unknown): undefined {
  if (!(error instanceof PageError)) throw error;
}
