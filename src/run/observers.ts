import type { Observation, Observer } from '../aspects/aspect.js';
import { activeAspects } from '../aspects/table.js';
import { writeFile } from '../base/files.js';
import { contentHash } from '../base/hash.js';
import type { Pair } from '../base/sides.js';
import type { Browser } from '../browser/launch.js';
import type { Comparison } from '../compare/compare-pages.js';
import { pictureFile } from '../report/pictures.js';
import type { Tally } from '../review/tally.js';
import type { Content } from '../site/page.js';
import type { Store } from '../snapshot/stored-records.js';

/** Does for a page what no thread can, as it needs the browser. */
export class Observers {
  private readonly all: Observer[];

  /** `diffsIn` is the project folder, if the report is to have pictures. */
  constructor(comparison: Comparison, store: Store, browser: Browser, diffsIn?: string) {
    const keepPicture = (png: Buffer): string => {
      const name = `${contentHash(png)}.png`;
      writeFile(pictureFile(diffsIn as string, name), png);
      return name;
    };
    const observing = { comparison, store, browser, keepPicture: diffsIn === undefined ? undefined : keepPicture };
    this.all = activeAspects(comparison).flatMap((aspect) => aspect.observer?.(observing) ?? []);
  }

  async observe(path: string, pages: Pair<Content>): Promise<Observation> {
    const seen = await Promise.all(this.all.map((observer) => observer.observe(path, pages)));
    return { edits: seen.flatMap(({ edits }) => edits), shots: seen.find(({ shots }) => shots)?.shots };
  }

  tallies(): Tally[] {
    return this.all.flatMap((observer) => observer.tallies());
  }
}
