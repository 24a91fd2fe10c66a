import type { Pair } from '../base/sides.js';
import type { Box } from './drawn-page-types.js';

/** Both sides' screenshots of one part of a page. Earlier releases wrote none of the optional fields. */
export interface SliderScreenshots {
  viewport: string;
  /** How far down the after page its screenshot starts. */
  top: number;
  /** The width of the wider screenshot. */
  width: number;
  /** The file names of the screenshots. */
  before: string;
  after: string;
  sizes?: Pair<[width: number, height: number]>;
  /** The boxes of each change, measured from the top of each screenshot, by the `key` of the change's crop. */
  marksByKey?: Record<string, Pair<Box[]>>;
  /** In a diff file of an earlier release: the boxes of all changes. */
  marks?: Pair<Box[]>;
}

/** The part of one screenshot that a crop shows. Boxes are measured from the screenshot's top left corner. */
export interface CropSide {
  screenshotWidth: number;
  frame: Box;
  /** The changed element. Absent on a side that does not draw it. */
  mark?: Box;
}

/** A close-up of a change. It needs no file of its own, as the report cuts it out of the page's screenshots. */
export interface Crop extends Pair<CropSide> {
  /** Finds the change's marks on any page. A change's id cannot, as edits may be merged after they are drawn. */
  key: string;
  viewport: string;
  /** From 0 to 1: how well the crop shows a difference. */
  clarity: number;
}

/** A change's `pictures`. With a `crop` they are screenshots of a page, and without one they are shown whole. */
export interface ChangePictures extends Pair<string | null> {
  crop?: Crop;
}
