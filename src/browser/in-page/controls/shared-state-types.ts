import type { ControlLocator, DrawnPart, HeldAction } from '../../control-types.js';

export interface PartStyles extends Pick<DrawnPart, 'paint' | 'layout'> {}

/** What is visible at one moment. */
export type VisibleParts = Map<Node, Pick<DrawnPart, 'name' | 'words' | 'url' | 'box'>>;

/** `window.__sitediffControls`. The functions of this folder are sent to the browser as text, and share only this. */
export interface ControlsState {
  /** The DevTools console's `getEventListeners`. */
  getListeners(target: EventTarget): Record<string, { listener: unknown }[] | undefined>;

  /** The elements of the document and its shadow roots. */
  listElements(): HTMLElement[];
  /** The parent as the page is drawn: a slot, or the host of a shadow root. */
  getParent(node: Node): HTMLElement | null;
  listAncestors(node: Node): HTMLElement[];
  hash(text: string): string;
  hashElements(): Map<Element, string>;
  describe(element: HTMLElement): ControlLocator;
  locate(locator: ControlLocator): HTMLElement | undefined;
  /** Those of the page and of each box that can scroll. */
  readScrollPositions(): Map<Element, [left: number, top: number]>;
  /** Scrolls to the element, and gives the point to click in the window's coordinates. */
  aimAt(element: HTMLElement): { x: number; y: number; isCovered: boolean };

  /** `withFading` counts what is still fading in. */
  readVisibleParts(withFading?: boolean): VisibleParts;
  readStyles(node: Node): PartStyles;
  /** The elements at which the stylesheets show something hidden under the mouse. */
  findHoverTriggers(visible: VisibleParts): Set<HTMLElement>;

  isHoldingBack?: true;
  actions: HeldAction[];
  /** The page before the press. */
  rest: {
    control: HTMLElement;
    parts: VisibleParts;
    /** Only of the parts in and near the window. */
    styles: Map<Node, PartStyles>;
    hashes: Map<Element, string>;
    texts: Map<Node, string>;
    /** The elements whose attributes or state the press has changed. */
    edited: Set<Node>;
    hasMutated: boolean;
    /** The properties that put each field back as it was. */
    fields: Map<Element, object>;
    firstWords: string[];
    scrollPositions: Map<Element, [left: number, top: number]>;
  };
}

declare global {
  interface Window {
    __sitediffControls: ControlsState;
  }
}
