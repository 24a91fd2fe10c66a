/// <reference lib="dom" />
/// <reference lib="dom.iterable" />

// The functions in this folder are sent to the browser as text, so each can use nothing outside itself.

export type Forced = [HTMLElement, Record<string, string>][];

/** What the steps keep on a page's `window`. */
export interface PageState {
  /** Timers that will soon fire once, and, as negative numbers, the frames that were asked for. */
  pending: Set<number>;
  /** The short intervals that run, and the timeouts that keep setting themselves. */
  intervals: Set<number>;
  /** Timers that are not waited for. */
  slow: Set<number>;
  /** Whether what runs now is a tick of an interval, or of a long chain of timeouts or frames. */
  isTicking(): boolean;
  /** It has read the date in such a tick. */
  goesByDate: boolean;
  /** It has had a long chain of frames. */
  goesByFrames: boolean;
  /** How far the date has been moved on. */
  elapsedMs: number;
  /** How far the time of frames, which also runs by itself, has been moved on. */
  skippedMs: number;
  requests: Set<Promise<void>>;
  heedsScrolling: boolean;
  /** What was unseen until it was scrolled to, and may have faded again. */
  revealed: HTMLElement[];
  /** The document, with its shadow roots and the documents of its frames. */
  roots(): (Document | ShadowRoot)[];
  /** This state, and those of the page's frames. */
  ofFrames(): PageState[];
  /** Those of all roots. */
  elements(): HTMLElement[];
  scrolls(element: Element): boolean;
  /** What moves in it, if it is a carousel. */
  slidingIn(box: HTMLElement): HTMLElement[];
  windowBound(all: HTMLElement[]): Forced;
  /** The styles that would show it, if it is unseen in a way that scripts and animations use. */
  unveiling(element: HTMLElement): Record<string, string>;
  isFaded(element: HTMLElement): boolean;
  /** Adds rules of ours to each root. What it gives takes them away. */
  addStyle(css: string): () => void;
  /** For the roots that there are now. */
  scrollAtOnce(): void;
  /** Runs each short timer once, as soon as no request is under way. */
  hurry(): Promise<void>;
  /** Lets a moment pass in all frames, without waiting for it. */
  moveOn(): Promise<void>;
  nextFrame(): Promise<void>;
  freeze(): void;
  /** Sets styles over all others, and adds the way back to `undos`. */
  force(styles: Forced, undoMore?: () => void): void;
  undos: (() => void)[];
  /** The last first. */
  removedScripts: { script: HTMLScriptElement; parent: Element; previous: ChildNode | null }[];
  /** The other pages that it has tried to load in its place. */
  departures: { href: string; method: string }[];
  /** The elements of the last capture, at their positions in it. */
  nodes?: (Element | undefined)[];
}

declare global {
  interface Window {
    __sitediff: PageState;
  }
}
