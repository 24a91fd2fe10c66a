import type { PageCondition } from '../../damage-types.js';
import type { DamageScan, LaidOutElement } from './scan-types.js';

/** Tells whether the scanned page shows anything, and which ways it scrolls. */
export function inspectPage(): PageCondition {
  const scan = window.__sitediff.damageScan as DamageScan;
  /** A margin or a shadow that a visitor cannot scroll to is no loss. */
  const MIN_LOST_HEIGHT = 40;
  const { elements, targets, viewportOwner } = scan;
  const page = document.scrollingElement ?? document.documentElement;
  const { overflowX, overflowY } = getComputedStyle(viewportOwner);
  const cuts = (overflow: string): boolean => /hidden|clip/.test(overflow);
  const fillsHalf = ({ area: [x, y] }: LaidOutElement): boolean =>
    x[1] - x[0] >= page.clientWidth / 2 && y[1] - y[0] >= innerHeight / 2;

  const showsImage = ({ style, element, opacity, area, frame }: LaidOutElement): boolean =>
    element !== document.body &&
    element !== document.documentElement &&
    opacity > 0 &&
    !!scan.clip(area, frame.limits) &&
    scan.readPaint(style, element).isImage;
  const isBlank = !targets.some(({ owner }) => owner.opacity > 0) && !elements.some(showsImage);

  const excessHeight = page.scrollHeight - innerHeight;
  const scrollsDown =
    (!cuts(overflowY) && excessHeight > MIN_LOST_HEIGHT) ||
    elements.some(
      (one) =>
        one.inner.static.scrollers[0] === one.element &&
        one.element !== page &&
        !cuts(one.style.overflowY) &&
        fillsHalf(one) &&
        one.element.scrollHeight > one.element.clientHeight + 1,
    );

  /** The viewport may be locked, or the content may be in a wrapper that is fixed or cut to one screen. */
  const findLock = (): LaidOutElement | undefined => {
    if (cuts(overflowY) && excessHeight > MIN_LOST_HEIGHT) return scan.byElement.get(viewportOwner);
    for (const target of targets) {
      if (target.lines[0][1][0] < innerHeight) continue;
      const fault = scan.checkPlacement(target, 1);
      if (typeof fault !== 'object' || fault.shown === undefined) continue;
      const lock = elements[fault.culprit ?? -1] ?? scan.byElement.get(target.owner.frame.layer as Element);
      if (lock && fillsHalf(lock)) return lock;
    }
    return undefined;
  };

  const findWidest = (): LaidOutElement | undefined => {
    const boxes = [
      ...elements.map((owner) => ({ owner, area: scan.clip(owner.area, owner.frame.limits), frame: owner.frame })),
      ...targets.flatMap(({ owner, lines }) => {
        const frame = owner.inner.static;
        return lines.map((line) => ({ owner, area: scan.clip(line, frame.limits), frame }));
      }),
    ];
    let [widest, most]: [LaidOutElement | undefined, number] = [undefined, 0];
    for (const { owner, area, frame } of boxes) {
      const excess = area && frame.scrollers[0] === page ? Math.max(area[0][1] - page.clientWidth, -area[0][0]) : 0;
      if (excess > most + 1) [widest, most] = [owner, excess];
    }
    return widest;
  };

  // A phone widens its window to hold a wide page, even one that hides its overflow.
  const excessWidth = (cuts(overflowX) ? innerWidth : page.scrollWidth) - page.clientWidth;
  return {
    isBlank,
    openDialogs: scan.dialogs.size,
    scrollsDown,
    lockedBy: scrollsDown ? undefined : findLock()?.index,
    excessWidth,
    widest: excessWidth > 0 ? findWidest()?.index : undefined,
  };
}
