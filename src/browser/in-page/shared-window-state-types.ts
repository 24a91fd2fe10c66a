/// <reference lib="dom" />
/// <reference lib="dom.iterable" />

// The functions in this folder are sent to the browser as text, so they can import only types. What they share is
// on `window.__sitediff`, where the init scripts put it.

import type { WatchedStyles } from '../state-types.js';
import type { BlockedConnection } from '../watch-socket-and-worker-connections.js';
import type { DamageScan } from './damage/scan-types.js';
import type { ScrollLock } from './lift-scroll-lock.js';

export type StyleOverrides = [HTMLElement, Record<string, string>][];

/** `window.__sitediff`. The page and each of its iframes have their own. */
export interface PageState {
  /** The ids of timeouts that will soon fire once and, negated, those of requested animation frames. */
  pendingTimers: Set<number>;
  /** The ids of short intervals, and of timeouts that keep setting themselves. */
  intervals: Set<number>;
  /** The ids of timers that are too slow to wait for. */
  slowTimers: Set<number>;
  /** Whether the running code was called by an interval, or by a long chain of timeouts or animation frames. */
  isInRepeatingTimer(): boolean;
  /** Fires each short timer once, as soon as no request is open. */
  runShortTimers(): Promise<void>;
  /** From now on, no callback of a timer or an animation frame runs. */
  freezeTimers(): void;
  nextFrame(): Promise<void>;
  /** The open `fetch` and XHR requests. */
  requests: Set<Promise<void>>;

  /** The page has read the date in a repeating timer. */
  animatesByDate: boolean;
  /** The page has requested a long chain of animation frames. */
  animatesByFrames: boolean;
  /** How far the frozen date has been advanced. */
  dateOffsetMs: number;
  /** What is added to `performance.now()` and to the time of animation frames, which also run by themselves. */
  animationOffsetMs: number;
  /** Adds one step to `animationOffsetMs`. */
  advanceAnimationClock(): void;
  /** Advances both clocks by one step and fires the short timers, here and in all iframes. */
  advanceClock(): Promise<void>;

  /** The same-origin iframes of this document. */
  iframes: Set<HTMLIFrameElement>;
  /** This state, and those of same-origin iframes at any depth. */
  listFrameStates(): PageState[];
  /** The document, its shadow roots and the documents of its iframes. */
  findRoots(): (Document | ShadowRoot)[];
  /** The elements of all roots. */
  findElements(): HTMLElement[];
  isScrollable(element: Element): boolean;
  /** A carousel's track and slides. Empty if the box is no carousel. */
  findCarouselParts(box: HTMLElement): HTMLElement[];
  /** The styles that bring parallax backgrounds and cross-origin iframes into a full-page screenshot. */
  exposeViewportOnlyContent(all: HTMLElement[]): StyleOverrides;

  /** Gives this document a first input. False if no script listens for one. */
  sendFirstInput(): boolean;
  hasChangedOnInput?: boolean;
  /** A script has read the cookies or `localStorage`. It is watched only if some are configured. */
  hasReadVisitorState?: boolean;

  /** Set once a hidden banner has been found. */
  scrollLock?: ScrollLock;
  listensToScrolling: boolean;
  /** Elements that appeared when they were scrolled to, and may have faded out again. */
  revealedByScrolling: HTMLElement[];
  /** Whether the element is hidden in a way that animations use, such as `opacity: 0`. */
  isInvisible(element: HTMLElement): boolean;
  /** The styles that would show such an element. */
  findRevealingStyles(element: HTMLElement): Record<string, string>;

  /** Adds a stylesheet to each root, and returns the function that takes it away. */
  addStyle(css: string): () => void;
  /** Applies only to the roots that exist when it is called. */
  disableSmoothScrolling(): void;
  /** Sets `!important` inline styles, and pushes the function that restores them on `undoStack`. */
  overrideStyles(styles: StyleOverrides, undoMore?: () => void): void;
  undoStack: (() => void)[];

  /** Script tags that were removed from the document, the latest first. */
  removedScripts: { script: HTMLScriptElement; parent: Element; previous: ChildNode | null }[];
  reportConnection(kind: BlockedConnection['kind'], url: string): void;
  /** The page's attempts to navigate to another page. */
  blockedNavigations: { href: string; method: string }[];
  /** The element of each drawn node that was last read, at that node's index. */
  capturedElements?: (Element | undefined)[];
  /** What the last scan for damage measured. */
  damageScan?: DamageScan;
  watchedStyles?: WatchedStyles;
}

declare global {
  interface Window {
    __sitediff: PageState;
  }
}
