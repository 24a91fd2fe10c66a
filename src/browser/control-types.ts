// The data that is read from a page about its controls, and about what pressing one of them does.

import type { Box } from './drawn-page-types.js';

/** `choose` picks another option of a `<select>`. */
export type ControlAction = 'click' | 'hover' | 'choose';

/** Finds an element again on another load of the page, or on the other side. */
export interface ControlLocator {
  /** Its position among its siblings, after that of each of its ancestors. */
  path: string;
  tag: string;
  id: string;
  /** What a visitor reads on it. Empty for a bare icon. */
  label: string;
}

export interface Control extends ControlLocator {
  action: ControlAction;
  /** Such as `button.close`. */
  selector: string;
  /** A link that leads to a page, and that a script listens to. */
  isLink: boolean;
  /** A checkbox, radio button, select or reset button, which the browser works without a script. */
  isField: boolean;
  /** A click at its middle would hit another element. */
  isCovered: boolean;
  /** Its own markup, and the hashes of its form, of the elements that it names and of the listeners that hear it. */
  context: string;
  /** For each ancestor: its tag, its attributes, and the id and classes that count only if code names them. */
  ancestors: { tag: string; names: string[] }[];
}

export interface PageControls {
  controls: Control[];
  /** A hash of the inline scripts and styles, and of all that is hidden and might be shown. */
  surroundings: string;
  scrolls: boolean;
  ids: string[];
  /** The classes and the names of attributes. */
  names: string[];
  hasFramedControls: boolean;
  /** The hash of each element's markup. */
  elementHashes: string[];
  /** If asked for: each style of what is visible, as in `color: rgb(0, 0, 0)`. */
  styles: string[];
  /** The page has timers or animation frames that keep running. */
  isVolatile: boolean;
}

/** A text or an element that a visitor sees. */
export interface DrawnPart {
  /** The element's name, or `#text`. */
  name: string;
  /** A text's words, or a field's value. */
  words: string;
  /** The URL of an image or a frame, or a link's target. */
  url?: string;
  /** It has content, a background or a border. Other elements only arrange what is in them. */
  paints: boolean;
  /** It was in the page before the press. */
  isOld: boolean;
  /** In the page's coordinates. */
  box: Box;
  /** The computed values that are drawn. */
  paint: Record<string, string>;
  /** The computed values that decide its place and size. */
  layout: Record<string, string>;
  /** For a part that was visible before the press too: the properties of `paint` and `layout` that have changed. */
  changed?: string[];
}

/** A request that was held back, or a dialog of the browser. */
export interface HeldAction {
  verb: 'goes to' | 'opens' | 'sends' | 'downloads' | 'says' | 'copies' | 'asks for' | 'prints' | 'plays' | 'pauses';
  method?: string;
  url?: string;
  /** A request's body, or the words of a dialog. */
  text?: string;
}

export interface PressEffect {
  shown: DrawnPart[];
  gone: DrawnPart[];
  restyled: DrawnPart[];
  /** The words that stay. */
  keptWords: string[];
  /** The words that stay and change places, in their new order. */
  reordered: string[];
  /** The first words that the press showed, if they have gone again. */
  flashed: string[];
  actions: HeldAction[];
  hasScrolled: boolean;
  /** The hashes that the elements among these parts had before the press. */
  touched: string[];
  /** The control, and the window, in the page's coordinates. */
  controlBox: Box;
  viewBox: Box;
}
