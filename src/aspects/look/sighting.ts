import { contentHash } from '../../base/hash.js';
import { bothSides, type Pair, SIDES, type SideName } from '../../base/sides.js';
import { readNodes } from '../../browser/steps/read-nodes.js';
import { readStyles } from '../../browser/steps/read-styles.js';
import { unroll } from '../../browser/steps/unroll.js';
import type { Tab } from '../../browser/tab.js';
import type { Box, DrawnNode, Shot } from '../../look/capture.js';
import { contentCauses } from '../../look/content-causes.js';
import { type Cause, DrawnPair, type FileLookup } from '../../look/drawn-pair.js';
import { editedRules, queryFor } from '../../look/edited-rules.js';
import { grown, otherPixels, within } from '../../look/pixels.js';
import { styleCauses } from '../../look/style-causes.js';

/** A page is photographed in tiles, as a browser has a limit. */
const TILE = 4096;
const MOST_SHOTS = 2;
const SHOT_HEIGHT = 2048;
const MOST_MARKS = 100;
/** How far a shadow or an outline may reach beyond its box. */
const REACH = 48;
const CROP = { margin: 16, width: 960, height: 400 };

type Size = [width: number, height: number];

const onBoth = async <T>(work: (side: SideName) => Promise<T>): Promise<Pair<T>> => {
  const [before, after] = await Promise.all(SIDES.map(work));
  return { before, after };
};

function* tilesOf([width, height]: Size): Iterable<Box> {
  for (let y = 0; y < height; y += TILE)
    for (let x = 0; x < width; x += TILE) yield [x, y, Math.min(TILE, width - x), Math.min(TILE, height - y)];
}

function marksIn(area: Box, boxes: Box[]): Box[] {
  const distinct = new Map(boxes.map((box) => [box.join(), within(box, area)]));
  const shown = [...distinct.values()].filter((box) => box !== undefined).slice(0, MOST_MARKS);
  return shown.map(([x, y, width, height]) => [x, y - area[1], width, height]);
}

/** Two versions of a page, drawn at one width. Pixels settle whether they differ, and styles and content tell why. */
export class Sighting {
  private sizes: Pair<Size> = { before: [0, 0], after: [0, 0] };

  constructor(
    private readonly tabs: Pair<Tab>,
    private readonly files: Pair<FileLookup>,
    /** Keeps a picture for the report, and gives its name. */
    private readonly keep: (png: Buffer) => string,
  ) {}

  /** `known` are causes that lie in no node, such as a font. Empty if the pages look the same. */
  async causes(known: Cause[]): Promise<Cause[]> {
    let isUnrolled = false;
    if (await this.looksSame()) {
      isUnrolled = Object.values(await onBoth((side) => this.tabs[side].run(unroll))).includes(true);
      if (!isUnrolled || (await this.looksSame())) return [];
    }
    const drawn = await this.read();
    const causes = [...known, ...styleCauses(drawn), ...contentCauses(drawn)];
    // Once something has moved, no pixel can be held against another.
    const canTell = causes.length === 0 || (known.length === 0 && this.haveOneSize && drawn.isInPlace);
    return canTell ? [...causes, ...(await this.unexplained(drawn, causes))] : causes;
  }

  async crop({ before, after }: Cause): Promise<Pair<string | null>> {
    const boxes = { before: before[0] ?? after[0], after: after[0] ?? before[0] };
    return onBoth(async (side) => {
      const [x, y, width, height] = grown(boxes[side] ?? [0, 0, CROP.width, CROP.height], CROP.margin);
      const box = within(
        [x, y, Math.min(width, CROP.width), Math.min(height, CROP.height)],
        [0, 0, ...this.sizes[side]],
      );
      return box ? this.keep(await this.tabs[side].picture(box)) : null;
    });
  }

  /** The first stretches of the page that have a cause. */
  async shots(viewport: string, causes: Cause[]): Promise<Shot[]> {
    const boxes = causes
      .flatMap(({ before, after }) => (after.length > 0 ? after : before))
      .filter(([, , width, height]) => width * height > 0);
    const width = Math.min(TILE, ...SIDES.map((side) => this.sizes[side][0]));
    const stretches = new Set(boxes.map(([, y]) => Math.max(0, Math.floor(y / SHOT_HEIGHT))).sort((a, b) => a - b));
    const shots: Shot[] = [];
    for (const stretch of [...(stretches.size > 0 ? stretches : [0])].slice(0, MOST_SHOTS)) {
      const area: Box = [0, stretch * SHOT_HEIGHT, width, SHOT_HEIGHT];
      const names = await onBoth(async (side) =>
        this.keep(await this.tabs[side].picture(within(area, [0, 0, ...this.sizes[side]]) ?? [0, 0, width, 1])),
      );
      const marks = bothSides((side) =>
        marksIn(
          area,
          causes.flatMap((cause) => cause[side]),
        ),
      );
      shots.push({ viewport, top: area[1], width, ...names, marks });
    }
    return shots;
  }

  private get haveOneSize(): boolean {
    return this.sizes.before.join() === this.sizes.after.join();
  }

  private async looksSame(): Promise<boolean> {
    this.sizes = await onBoth((side) => this.tabs[side].size());
    if (!this.haveOneSize) return false;
    for (const tile of tilesOf(this.sizes.before)) {
      const { before, after } = await onBoth((side) => this.tabs[side].picture(tile));
      if (!before.equals(after)) return false;
    }
    return true;
  }

  private async read(): Promise<DrawnPair> {
    const authored = await onBoth((side) => this.tabs[side].run(readStyles));
    const rules = editedRules(authored);
    const query = queryFor(authored, rules);
    const nodes = await onBoth(
      async (side): Promise<DrawnNode[]> => JSON.parse(await this.tabs[side].run(readNodes, query)),
    );
    return new DrawnPair(nodes, query, rules, this.files);
  }

  private async unexplained({ nodes }: DrawnPair, causes: Cause[]): Promise<Cause[]> {
    const explained = causes.flatMap(({ before, after }) => [...before, ...after]).map((box) => grown(box, REACH));
    // What an element hands down may show anywhere that its content is, and the root's background shows everywhere.
    const reached = new Set(causes.flatMap(({ after }) => after));
    const isReached: boolean[] = [];
    for (const { box, parent, name } of nodes.after) {
      isReached.push(reached.has(box) || !!isReached[parent]);
      if (isReached.at(-1) && (name === 'html' || name === 'body')) return [];
      if (isReached.at(-1)) explained.push(grown(box, REACH));
    }
    const shared = [0, 1].map((axis) => Math.min(this.sizes.before[axis], this.sizes.after[axis])) as Size;
    const found: { box: Box; print: string }[] = [];
    for (const tile of tilesOf(shared)) {
      const pictures = await onBoth((side) => this.tabs[side].picture(tile));
      const other = pictures.before.equals(pictures.after) ? undefined : otherPixels(pictures, tile, explained);
      if (other) found.push(other);
    }
    if (found.length === 0 && causes.length > 0) return [];

    const boxes = found.map(({ box }) => box);
    const holder = nodes.after.findLast(
      ({ name, box }) =>
        name !== '#text' && boxes.length > 0 && within(boxes[0], grown(box, 1))?.join() === boxes[0].join(),
    );
    const sizes = bothSides((side) => `a page of ${this.sizes[side].join('×')}`);
    const print = contentHash(found.map((one) => one.print).join()).slice(0, 8);
    const after = found.length > 0 ? `${boxes[0][2]}×${boxes[0][3]} other pixels (${print})` : sizes.after;
    const edit = {
      kind: 'look',
      where: holder?.label ?? 'the page',
      summary: 'It looks otherwise, for no cause that was found',
    } as const;
    return [{ edit: { ...edit, before: found.length > 0 ? null : sizes.before, after }, before: boxes, after: boxes }];
  }
}
