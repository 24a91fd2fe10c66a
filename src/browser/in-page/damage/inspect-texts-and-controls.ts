import type { Fault, Inspection } from '../../damage-types.js';
import type { Area, DamageScan, LaidOutElement, Point, Target } from './scan-types.js';

/**
 * Without `chosen`, gives all texts and controls that are not sound. With it, gives just those, and takes smaller flaws
 * for faults: what was nearly as bad before is no damage.
 */
export async function inspectTargets(chosen?: number[]): Promise<Inspection[]> {
  const state = window.__sitediff;
  const scan = state.damageScan as DamageScan;
  /** WCAG asks for 4.5. Below this ratio, a text is not just poor but hard to make out at all. */
  const MIN_CONTRAST = 1.9;
  const DISABLED = ':disabled, [aria-disabled=true], [class*=disabled i]';
  const tolerance = chosen ? 0.5 : 1;

  const pointAt = ([x, y]: Area, across: number, down = 0.5): Point => [
    x[0] + across * (x[1] - x[0]),
    y[0] + down * (y[1] - y[0]),
  ];
  const listShownLines = ({ owner, node, lines }: Target): Area[] =>
    lines.map((line) => scan.clip(line, (node ? owner.inner.static : owner.frame).limits)).filter((line) => !!line);
  const listPaints = ({ style, element, overlays }: LaidOutElement) => [
    scan.readPaint(style, element),
    ...overlays.map((overlay) => scan.readPaint(overlay.style)),
  ];
  const paints = (one: LaidOutElement): boolean =>
    one.opacity > 0 && listPaints(one).some(({ colour, isImage }) => isImage || colour[3] > 0);
  const isDisabled = ({ owner }: Target): boolean => !!owner.element.closest(DISABLED);
  /** A backdrop may hide the text behind a dialog. Whether it may block controls depends on whether the dialog is new. */
  const belongsToDialog = (cover: LaidOutElement, { isControl }: Target): boolean =>
    isControl
      ? scan.listAncestors(cover).some((one) => scan.dialogs.has(one))
      : scan.dialogs.size > 0 &&
        (!!cover.frame.layer || cover.overlays.some(({ style }) => style.position === 'fixed'));

  /** Which part of a header or a sidebar lies on a target is chance, so the positioned whole is named. */
  const blameCover = (cover: LaidOutElement, target: Target): Partial<Inspection> => {
    if (belongsToDialog(cover, target)) return { isExempt: true };
    const shared = scan.listAncestors(target.owner);
    const whole = scan.listAncestors(cover).find((one) => one.style.position !== 'static' && !shared.includes(one));
    return { fault: { kind: 'covered', culprit: (whole ?? cover).index } };
  };

  /** An image may have clear parts, so only one in a format without them counts. */
  const hides = (cover: LaidOutElement, { owner }: Target, point: Point): boolean => {
    const isSolid = (style: CSSStyleDeclaration, opacity: number): boolean =>
      scan.readPaint(style).colour[3] * opacity >= 0.9 && style.mixBlendMode === 'normal';
    const isAtPoint = (area: Area): boolean =>
      area.every(([from, to], axis) => from <= point[axis] && point[axis] <= to);
    const overlays = cover.overlays.filter(({ style, area }) => style.position === 'fixed' || isAtPoint(area));
    if (
      overlays.some(({ style }) => style.transform === 'none' && isSolid(style, cover.opacity * Number(style.opacity)))
    )
      return true;
    // With an overlay, it is not known whether the element itself was hit.
    if (cover.overlays.length > 0 && (scan.listAncestors(owner).includes(cover) || !isAtPoint(cover.area)))
      return false;
    const isPhoto = /\.jpe?g(?:\?|$)/i.test((cover.element as HTMLImageElement).currentSrc ?? '');
    return isPhoto ? cover.opacity >= 0.9 : isSolid(cover.style, cover.opacity);
  };
  const findCover = (target: Target, point: Point): LaidOutElement | undefined =>
    scan.probe(target, point)?.over.find((cover) => hides(cover, target, point));

  const inspectControl = (target: Target): Partial<Inspection> => {
    const { owner } = target;
    const field = owner.element as HTMLInputElement;
    const lines = listShownLines(target).filter((line) => line.every(([from, to]) => to - from > 2));
    // A checkbox is often hidden under a drawn one, and worked by its label.
    const hasStandIn = /^(?:checkbox|radio|file)$/.test(field.type) && !!field.labels?.length;
    if (lines.length === 0 || hasStandIn || isDisabled(target)) return { isExempt: true };
    const ancestors = scan.listAncestors(owner);
    const inert = ancestors.findLast(({ element }) => element.inert);
    const ignoresClicks = !!inert || owner.style.pointerEvents === 'none';
    if (!chosen && !ignoresClicks && scan.findNeighbours(target).length === 0) return {};

    const worksAlike = (cover: LaidOutElement): boolean =>
      scan.listAncestors(cover).some(({ element }) => {
        const { control, href } = element as HTMLLabelElement & HTMLAnchorElement;
        return control === field || (!!href && href === (owner.element as HTMLAnchorElement).href);
      });
    const covers: LaidOutElement[] = [];
    for (const point of [0.5, 0.15, 0.85].flatMap((share) => lines.map((line) => pointAt(line, share, share)))) {
      const { over = [], isHit } = scan.probe(target, point) ?? {};
      if (isHit && (over.length === 0 || worksAlike(over[0]))) return {};
      if (isHit) covers.push(over[0]);
    }
    if (covers.length > 0) return blameCover(covers[0], target);
    const isCurrent = field.matches('[aria-current], [aria-selected=true]');
    if (!ignoresClicks || isCurrent) return { isExempt: true };
    const culprit = inert ?? ancestors.findLast(({ style }) => style.pointerEvents === 'none');
    return { fault: { kind: 'no-clicks', culprit: culprit?.index } };
  };

  const isFaint = ({ contrast = Infinity }: { contrast?: number }): boolean => contrast < MIN_CONTRAST;
  const needsProbe = (target: Target): boolean =>
    isFaint(scan.readColours(target)) ||
    scan.findNeighbours(target).some((other) => paints(other) || other.style.zIndex.startsWith('-')) ||
    !!scan.findCollision(target, tolerance);

  const inspectText = (target: Target): Partial<Inspection> => {
    const lines = listShownLines(target);
    if (lines.length === 0) return { isExempt: true };
    // The edge of a cover may graze a line, so it takes two of a line's five points.
    for (const line of target.node ? lines : []) {
      const covers = [0.1, 0.3, 0.5, 0.7, 0.9].flatMap((share) => findCover(target, pointAt(line, share)) ?? []);
      if (covers.length < 2 * tolerance) continue;
      return blameCover(covers[0], target);
    }
    const ancestors = scan.listAncestors(target.owner);
    const { under = [] } = scan.probe(target, pointAt(lines[0], 0.5)) ?? {};
    const behind = under.filter(paints);
    const solid = behind.findIndex(({ style, opacity }) => scan.readPaint(style).colour[3] * opacity >= 0.9);
    const backdrops = behind.slice(0, solid < 0 ? undefined : solid + 1).filter((one) => !ancestors.includes(one));
    const colours = scan.readColours(target, backdrops[0]);
    if (backdrops.length > 1) return { colours: { text: colours.text } };
    if (isFaint(colours)) return isDisabled(target) ? { isExempt: true } : { colours, fault: { kind: 'contrast' } };

    const collision = scan.findCollision(target, tolerance);
    if (!collision) return { colours };
    const { other, point } = collision;
    const isApart = findCover(target, point) || findCover(other, point) || isFaint(scan.readColours(other));
    return isApart ? { colours } : { colours, fault: { kind: 'overlap', culprit: other.owner.index } };
  };

  const hasEllipsis = ({ owner }: Target): boolean =>
    scan.listAncestors(owner).some(({ style }) => style.textOverflow !== 'clip' || style.webkitLineClamp !== 'none');
  /** A control with words is reported through them. One that is transparent usually lies on a drawn stand-in. */
  const isReported = ({ isControl, node, owner: { element } }: Target, { kind }: Fault): boolean =>
    isControl
      ? kind !== 'transparent' &&
        !element.matches('[type=checkbox], [type=radio], [type=file], [tabindex="-1"]') &&
        (element.matches('select, textarea') || !element.textContent?.trim())
      : !!node;

  const results: Inspection[] = [];
  const toProbe: Inspection[] = [];
  for (const index of chosen ?? scan.targets.keys()) {
    const target = scan.targets[index];
    const result: Inspection = { target: index, element: target.owner.index };
    const fault = scan.checkPlacement(target, tolerance);
    if (typeof fault === 'object' && isReported(target, fault)) result.fault = fault;
    else if (fault) result.isExempt = true;
    else if (target.isControl) Object.assign(result, inspectControl(target));
    else if (chosen || needsProbe(target)) toProbe.push(result);
    if (chosen || result.fault) result.hasEllipsis = hasEllipsis(target);
    results.push(result);
  }
  if (toProbe.length > 0) {
    // A hit test passes through what takes no clicks, though that may well hide a text or lie behind it.
    const passesClicks = scan.elements.some((one) =>
      [one, ...one.overlays].some(({ style }) => style.pointerEvents === 'none'),
    );
    const restore = passesClicks
      ? state.addStyle('@layer{*,::before,::after{pointer-events:auto!important}}')
      : undefined;
    for (const result of toProbe) Object.assign(result, inspectText(scan.targets[result.target]));
    restore?.();
  }
  await scan.restoreScrolling();
  for (const result of results) {
    const { element } = scan.elements[result.fault?.culprit ?? -1] ?? {};
    if (element) result.culpritLabel = [element.localName, ...element.classList].join('.');
  }
  return chosen ? results : results.filter(({ fault, isExempt }) => fault || isExempt);
}
