import type { DamageScan, LaidOutElement, Point, Target } from './scan-types.js';

/** Adds to the scan a hit test for any point of the page. It scrolls, but no frame is drawn and no script is told. */
export function installStackingProbe(): void {
  const state = window.__sitediff;
  const scan = state.damageScan as DamageScan;
  /** Where in the viewport a point is tried, to get it out from under a sticky header, footer or column. */
  const STOPS = [0.5, 0.9, 0.1];
  const page = document.scrollingElement ?? document.documentElement;
  const origins = new Map<Element, Point>();

  const locate = ({ owner }: Target, point: Point): Point => {
    // An element with `display: contents`, such as a slot, has no box that moves.
    const anchor = scan.listAncestors(owner).find(({ style }) => style.display !== 'contents') ?? owner;
    const { left, top } = anchor.element.getBoundingClientRect();
    const [x, y] = (anchor.element !== page && origins.get(anchor.element)) || [];
    const scrolled = x === undefined ? [0, 0] : [anchor.element.scrollLeft - x, anchor.element.scrollTop - (y ?? 0)];
    return [left, top].map((start, axis) => point[axis] + start - anchor.area[axis][0] - scrolled[axis]) as Point;
  };
  const listScrollers = ({ owner, node }: Target): Element[] => (node ? owner.inner.static : owner.frame).scrollers;
  const measureView = (box: Element): DOMRect =>
    box === page ? new DOMRect(0, 0, innerWidth, innerHeight) : box.getBoundingClientRect();
  const isInView = (target: Target, [x, y]: Point): boolean =>
    [page, ...listScrollers(target)]
      .map(measureView)
      .every(({ left, right, top, bottom }) => left <= x && x < right - 1 && top <= y && y < bottom - 1);

  const scrollToStop = (target: Target, point: Point, stop: number): void => {
    for (const box of listScrollers(target)) {
      if (!origins.has(box)) origins.set(box, [box.scrollLeft, box.scrollTop]);
      const [x, y] = locate(target, point);
      const { left, top, width, height } = measureView(box);
      box.scrollBy({ left: x - left - stop * width, top: y - top - stop * height, behavior: 'instant' });
    }
  };

  const testHere = (target: Target, point: Point): ReturnType<DamageScan['probe']> => {
    const [x, y] = locate(target, point);
    if (!isInView(target, [x, y])) return undefined;
    const line = scan.listAncestors(target.owner);
    const own = line.find(({ style }) => style.display !== 'contents') ?? target.owner;
    // The document would give the host in place of an element in a shadow root.
    const stack = (own.element.getRootNode() as Document | ShadowRoot)
      .elementsFromPoint(x, y)
      .map((element) => scan.byElement.get(element) ?? scan.byElement.get(element.closest('svg') as Element))
      .filter((one) => !!one);
    const isOwn = (one: LaidOutElement): boolean =>
      one === own || (target.isControl && scan.listAncestors(one).includes(own));
    const at = stack.findIndex(isOwn);
    return at < 0
      ? { over: [], under: stack, isHit: false }
      : { over: stack.slice(0, at), under: stack.slice(at + 1), isHit: true };
  };

  scan.probe = (target, point) => {
    const { layer } = target.owner.inner.static;
    const mayScrollAway = ({ frame, area: [x, y] }: LaidOutElement): boolean =>
      frame.layer !== layer && (x[1] - x[0] < innerWidth || y[1] - y[0] < innerHeight);
    let best = testHere(target, point);
    for (const stop of STOPS) {
      if (best?.isHit && !best.over.some(mayScrollAway)) break;
      scrollToStop(target, point, stop);
      const here = testHere(target, point);
      if (!best?.isHit || (here?.isHit && here.over.length < best.over.length)) best = here ?? best;
      if (best && !best.isHit) break;
    }
    return best;
  };

  scan.restoreScrolling = async () => {
    if (origins.size === 0) return;
    for (const [box, [left, top]] of origins) box.scrollTo({ left, top, behavior: 'instant' });
    const listeners = new AbortController();
    const options = { capture: true, signal: listeners.signal };
    for (const root of [window, ...[...origins.keys()].map((box) => box.getRootNode())])
      for (const type of ['scroll', 'scrollend'])
        root.addEventListener(type, (event) => event.stopImmediatePropagation(), options);
    origins.clear();
    await state.nextFrame();
    listeners.abort();
  };
}
