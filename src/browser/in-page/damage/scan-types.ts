// The state that the steps of a damage scan share inside the page, as `window.__sitediff.damageScan`.
// The steps do without `Array.from`, which old libraries replace with a function that ignores its second argument.

import type { Fault, TextColours } from '../../damage-types.js';

export type Axis = 0 | 1;
export type Point = [x: number, y: number];
/** From and to on each axis, in the viewport's coordinates when the scan began. */
export type Area = [x: [number, number], y: [number, number]];

/** The stretch of one axis outside which no scrolling shows anything. */
export interface Limit {
  axis: Axis;
  from: number;
  to: number;
  /** The element that clips. Absent for the edge of the page. */
  by?: LaidOutElement;
}

/** What clips and scrolls an element. */
export interface Frame {
  limits: Limit[];
  /** The innermost first. */
  scrollers: Element[];
  /** The nearest element that is fixed, sticks or scrolls. What lies in two layers can be scrolled apart. */
  layer?: Element;
}

export interface LaidOutElement {
  index: number;
  element: HTMLElement;
  parent?: LaidOutElement;
  style: CSSStyleDeclaration;
  area: Area;
  /** With that of its ancestors. */
  opacity: number;
  frame: Frame;
  /** The frames of its content, by the content's `position`. */
  inner: Record<'static' | 'absolute' | 'fixed', Frame>;
  /** Its `::before` and `::after`, if they are positioned and so may lie over or under other content. */
  overlays: { style: CSSStyleDeclaration; area: Area }[];
}

/** A text or a control. */
export interface Target {
  owner: LaidOutElement;
  /** Absent for a control, and for the text in a field. */
  node?: Text;
  isControl: boolean;
  words: string;
  /** One for each line. For a text, only the height that its letters fill. */
  lines: Area[];
}

export interface Paint {
  /** Red, green and blue, each multiplied by the alpha that comes last. */
  colour: number[];
  isImage: boolean;
}

export interface DamageScan {
  elements: LaidOutElement[];
  byElement: Map<Element, LaidOutElement>;
  targets: Target[];
  /** The element whose `overflow` applies to the viewport. */
  viewportOwner: HTMLElement;
  /** The open dialogs and consent banners. They have a control, so a visitor can close them. */
  dialogs: Set<LaidOutElement>;
  matches(element: Element, selector: string): boolean;
  /** The element itself comes first. */
  listAncestors(start: LaidOutElement): LaidOutElement[];
  /** The part of an area that lies within the limits, if any. */
  clip(area: Area, limits: Limit[]): Area | undefined;

  readPaint(style: CSSStyleDeclaration, element?: Element): Paint;
  /** `backdrop` lies behind the text, and is none of its ancestors. */
  readColours(target: Target, backdrop?: LaidOutElement): TextColours;

  /** Whether a target is clipped, off the page, of no size or wholly transparent. */
  checkPlacement(target: Target, tolerance: number): Fault | 'hidden on purpose' | undefined;

  /** Other elements that lie on a target, by their boxes alone. */
  findNeighbours(target: Target): LaidOutElement[];
  /** Another text that a text runs into, and where. */
  findCollision(target: Target, tolerance: number): { other: Target; point: Point } | undefined;

  /** What is drawn over and under a point of a target, at the scroll position where the least is over it. */
  probe(target: Target, point: Point): { over: LaidOutElement[]; under: LaidOutElement[]; isHit: boolean } | undefined;
  /** Scrolls back to where the page was before the probes. */
  restoreScrolling(): Promise<void>;
}
