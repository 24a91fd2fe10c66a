import type { Observation, Observer } from '../aspects/aspect.js';
import { activeExtensions } from '../aspects/table.js';
import { writeFile } from '../base/files.js';
import { contentHash } from '../base/hash.js';
import type { Pair } from '../base/sides.js';
import type { BrowserPool } from '../browser/window-pool.js';
import { type Edit, toChange } from '../compare/change.js';
import type { Comparison } from '../compare/compare-pages.js';
import { reportImageFile } from '../report/copy-and-embed-images.js';
import { isVisualChange } from '../report/count-pages-that-look-different.js';
import type { CountedWarning } from '../review/warnings-with-page-counts.js';
import type { Content } from '../site/page-and-failure-types.js';
import type { ContentStore } from '../snapshot/save-and-load-aspect-records.js';

/** Runs the comparisons that need the browser, which worker threads cannot use. */
export class Observers {
  private readonly active: Observer[];

  /** `diffsIn` is the project folder, if the report is to have screenshots. */
  constructor(comparison: Comparison, store: ContentStore, browser: BrowserPool, diffsIn?: string) {
    const keepPicture = (png: Buffer): string => {
      const name = `${contentHash(png)}.png`;
      writeFile(reportImageFile(diffsIn as string, name), png);
      return name;
    };
    const observing = { comparison, store, browser, keepPicture: diffsIn === undefined ? undefined : keepPicture };
    this.active = activeExtensions(comparison).flatMap(([, extension]) => extension.observer?.(observing) ?? []);
  }

  async observe(path: string, pages: Pair<Content>): Promise<Observation> {
    const observations = await Promise.all(this.active.map((observer) => observer.observe(path, pages)));
    // Rendering and drawing a page both see its script errors.
    const edits: Edit[] = [];
    for (const observation of observations) {
      const ids = new Set(edits.map((edit) => toChange(edit).id));
      for (const edit of observation.edits) if (ids.size === 0 || !ids.has(toChange(edit).id)) edits.push(edit);
    }
    // An empty list records that the page looks different, in a run that takes no screenshots.
    const shots = observations.find(({ shots }) => shots)?.shots ?? (edits.some(isVisualChange) ? [] : undefined);
    return { edits, shots };
  }

  tallies(): CountedWarning[] {
    return this.active.flatMap((observer) => observer.tallies());
  }
}
