import type { Area, DamageScan, LaidOutElement, Limit, Target } from './scan-types.js';

/** Adds to the scan the test for a text or control that is clipped, off the page, of no size or wholly transparent. */
export function installPlacementCheck(): void {
  const state = window.__sitediff;
  const scan = state.damageScan as DamageScan;
  const MIN_TEXT_HEIGHT = 2.5;
  const FOR_SCREEN_READERS = /\bsr\b|screen-?reader|visually|a11y|assistive|off-?screen|skip|hidden|hide|invisible/i;
  const sizeOf = (area: Area | undefined): number[] => area?.map(([from, to]) => to - from) ?? [0, 0];
  const sumAreas = (areas: (Area | undefined)[]): number =>
    areas.map(sizeOf).reduce((sum, [width, height]) => sum + width * height, 0);

  const toggles = state.findRoots().flatMap((root) => [...root.querySelectorAll('[aria-expanded=false]')]);
  const closedIds = new Set(toggles.flatMap((toggle) => toggle.getAttribute('aria-controls')?.split(' ') ?? []));
  const isClosed = ({ element }: LaidOutElement): boolean =>
    closedIds.has(element.id) ||
    scan.matches(element, '[aria-hidden=true], [inert], [role=tooltip], [aria-expanded=false] + *');
  const isForScreenReaders = ({ element, style, area }: LaidOutElement): boolean =>
    (sizeOf(area).every((length) => length <= 2) && sizeOf(area).some(Boolean) && style.overflow !== 'visible') ||
    (/absolute|fixed/.test(style.position) &&
      (style.clip !== 'auto' ||
        style.clipPath !== 'none' ||
        scan.matches(element, 'a[href^="#"]') ||
        FOR_SCREEN_READERS.test(`${element.id} ${element.className}`)));
  /** A menu or a drawer that waits to slide, unfold or fade in. */
  const isWaiting = ({ style }: LaidOutElement): boolean => {
    const hasTransition = (names: RegExp): boolean =>
      /[1-9]/.test(style.transitionDuration) && names.test(style.transitionProperty);
    const isPositioned = /absolute|fixed/.test(style.position);
    if (style.opacity === '0') return style.pointerEvents === 'none' || (isPositioned && hasTransition(/all|opacity/));
    if (style.maxHeight === '0px' || style.height === '0px') return hasTransition(/all|height|grid/);
    return isPositioned && hasTransition(/all|transform|translate|left|right/);
  };
  /** A logo or an icon takes the place of the words. */
  const isReplacedByImage = ({ style, element }: LaidOutElement): boolean =>
    (style.fontSize === '0px' || Math.abs(Number.parseFloat(style.textIndent)) >= 100) &&
    (style.backgroundImage !== 'none' ||
      !!element.querySelector('img, svg') ||
      ['::before', '::after'].some((name) => getComputedStyle(element, name).content !== 'none'));

  const known = new Map<LaidOutElement, boolean>();
  const hidesOnPurpose = (one: LaidOutElement | undefined): boolean => {
    if (!one?.parent || one.element === document.body) return false;
    if (!known.has(one))
      known.set(one, isClosed(one) || isForScreenReaders(one) || isWaiting(one) || hidesOnPurpose(one.parent));
    return known.get(one) as boolean;
  };
  const carousels = new Map<LaidOutElement, boolean>();
  const isCarousel = (box: LaidOutElement): boolean => {
    if (!carousels.has(box)) carousels.set(box, state.findCarouselParts(box.element).length > 0);
    return carousels.get(box) as boolean;
  };

  /** The limit that takes a letter off the end of a line, or a third off its height. A control must be wholly gone. */
  const findCut = ({ node, lines }: Target, limits: Limit[], tolerance: number): Limit | undefined => {
    if (!node && lines.some((line) => scan.clip(line, limits))) return undefined;
    return limits.findLast(({ axis, from, to }) =>
      lines.some((line) => {
        const [width, height] = sizeOf(line);
        const [start, end] = line[axis];
        const lost = end - start - Math.max(0, Math.min(to, end) - Math.max(from, start));
        return width > 1 && lost > tolerance * (axis ? height / 3 : Math.min(1.5 * height, 0.9 * width));
      }),
    );
  };

  const findFault = (target: Target, tolerance: number): ReturnType<DamageScan['checkPlacement']> => {
    const { owner, node, lines } = target;
    const findOutermost = (test: (one: LaidOutElement) => boolean): number | undefined =>
      scan.listAncestors(owner).findLast(test)?.index;
    if (owner.opacity < 0.05) return { kind: 'transparent', culprit: findOutermost(({ opacity }) => opacity < 0.05) };
    if (node && lines.every((line) => sizeOf(line)[1] < MIN_TEXT_HEIGHT || sizeOf(line)[0] === 0))
      return isReplacedByImage(owner) ? 'hidden on purpose' : { kind: 'no-size' };
    const { limits } = node ? owner.inner.static : owner.frame;
    const cut = findCut(target, limits, tolerance);
    if (!cut) return undefined;
    if (isReplacedByImage(owner) || limits.some(({ by }) => by && isCarousel(by))) return 'hidden on purpose';
    const shown = sumAreas(lines.map((line) => scan.clip(line, limits))) / sumAreas(lines);
    return { kind: cut.by ? 'clipped' : 'off-page', culprit: cut.by?.index, shown };
  };

  scan.checkPlacement = (target, tolerance) => {
    const fault = findFault(target, tolerance);
    if (typeof fault !== 'object') return fault;
    // What is closed or meant for screen readers shows no more than a speck.
    const { owner, lines } = target;
    const isGone = !fault.shown || fault.shown * sumAreas(lines) <= 4;
    const isTicker = scan
      .listAncestors(owner)
      .some(({ element, style }) => element.localName === 'marquee' || style.animationIterationCount === 'infinite');
    return isTicker || (isGone && hidesOnPurpose(owner)) ? 'hidden on purpose' : fault;
  };
}
