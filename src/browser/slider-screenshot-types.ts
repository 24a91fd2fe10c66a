import type { Pair } from '../base/sides.js';
import type { Box } from './drawn-page-types.js';

/** Both sides' screenshots of one part of a page, for the report's slider. */
export interface SliderScreenshots {
  viewport: string;
  top: number;
  width: number;
  /** The file names of the screenshots. */
  before: string;
  after: string;
  /** The boxes of the changes, measured from the top of each screenshot. */
  marks: Pair<Box[]>;
}
