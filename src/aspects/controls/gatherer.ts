import { RECORDING } from '../../replay/recording-format.js';
import type { Content, ContentRecord, Failure } from '../../site/page-and-failure-types.js';
import { loadRecord, putRecord } from '../../snapshot/save-and-load-aspect-records.js';
import type { GatherContext, Gatherer } from '../aspect.js';
import { LookGatherer } from '../look/gatherer.js';
import { PressFileRecorder } from './record-files-on-press.js';
import type { ControlsRecording } from './recording-format.js';

/** Stores what is needed to draw a page, as `look` does, and the files that its controls load. */
export class ControlsGatherer implements Gatherer {
  readonly runsScripts = true;
  readonly standIn = 'look';
  private readonly pages: Gatherer;
  private readonly presses: PressFileRecorder;

  constructor(private readonly context: GatherContext) {
    this.pages = new LookGatherer(context);
    this.presses = new PressFileRecorder(context);
  }

  async gather(path: string, page: Content): Promise<string | Failure> {
    const { store } = this.context;
    const hash = page.gathered?.look ?? (await this.pages.gather(path, page));
    if (typeof hash !== 'string') return hash;
    const recording = loadRecord(store, RECORDING, hash);
    const filesOnPress = await this.presses.record(path, recording);
    if (Object.keys(filesOnPress).length === 0) return hash;
    return putRecord<ControlsRecording>(store, RECORDING, { ...recording, filesOnPress });
  }

  keep(page: Content): Partial<ContentRecord> {
    return this.pages.keep?.(page) ?? {};
  }

  isEnough(hash: string): boolean {
    return this.pages.isEnough(hash);
  }
}
