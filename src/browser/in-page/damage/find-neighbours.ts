import type { Area, DamageScan, LaidOutElement, Point, Target } from './scan-types.js';

/** Adds to the scan the means to find what shares a place. Boxes are cheap, and spare most targets a hit test. */
export function installNeighbourSearch(): void {
  const scan = window.__sitediff.damageScan as DamageScan;
  const ROW_HEIGHT = 64;
  /** Keeps a box that is millions of pixels high from filling the memory. */
  const MAX_ROWS = 20_000;
  type Rows<T> = Map<number, [T, Area][]>;

  const listRows = ([, [top, bottom]]: Area): number[] => {
    const first = Math.floor(top / ROW_HEIGHT);
    const length = Math.min(MAX_ROWS, Math.floor(bottom / ROW_HEIGHT) - first + 1);
    return new Array(length).fill(0).map((_, at) => first + at);
  };
  const insert = <T>(rows: Rows<T>, item: T, area: Area | undefined): void => {
    if (!area) return;
    for (const row of listRows(area)) {
      if (!rows.has(row)) rows.set(row, []);
      rows.get(row)?.push([item, area]);
    }
  };
  const measureShared = (a: Area, b: Area, axis: number): number =>
    Math.min(a[axis][1], b[axis][1]) - Math.max(a[axis][0], b[axis][0]);

  const boxes: Rows<LaidOutElement> = new Map();
  const overlays: Rows<LaidOutElement> = new Map();
  for (const one of scan.elements) {
    // The box of an inline element that wraps also spans its neighbours in the line.
    if (one.style.display !== 'inline' || one.style.position !== 'static' || one.element.localName === 'img')
      insert(boxes, one, scan.clip(one.area, one.frame.limits));
    for (const { area } of one.overlays) insert(overlays, one, area);
  }

  /** A fixed box that fills the window lies on every control, however far the page is scrolled. */
  const veils = scan.elements.filter((one) =>
    [one, ...one.overlays].some(
      ({ style, area: [x, y] }) =>
        x[1] - x[0] >= innerWidth &&
        y[1] - y[0] >= innerHeight &&
        style.position === 'fixed' &&
        style.visibility === 'visible' &&
        style.pointerEvents !== 'none' &&
        !style.zIndex.startsWith('-'),
    ),
  );

  scan.findNeighbours = ({ owner, lines, isControl }) => {
    const found = new Set(isControl ? veils : []);
    const ancestors = scan.listAncestors(owner);
    for (const line of lines)
      for (const row of listRows(line))
        for (const rows of [boxes, overlays])
          for (const [other, area] of rows.get(row) ?? []) {
            if (measureShared(line, area, 0) < 2 || measureShared(line, area, 1) < 2) continue;
            // A negative z-index puts an element behind its own ancestors.
            const isSunk = other.style.zIndex.startsWith('-');
            if (rows === boxes && !isSunk && ancestors.includes(other)) continue;
            if (!isControl || !owner.element.contains(other.element) || isSunk) found.add(other);
          }
    return [...found];
  };

  const clipLines = ({ owner, lines }: Target): Area[] =>
    lines.map((line) => scan.clip(line, owner.inner.static.limits)).filter((line) => !!line);
  const texts: Rows<Target> = new Map();
  for (const target of scan.targets)
    if (target.node && target.owner.opacity > 0.3) for (const line of clipLines(target)) insert(texts, target, line);

  /** The box of a slanted or vertical text says little about where its letters are. */
  const isTurned = ({ owner }: Target): boolean =>
    owner.style.writingMode !== 'horizontal-tb' ||
    scan
      .listAncestors(owner)
      .some(({ style }) => style.rotate !== 'none' || !/^(?:none|matrix\([^,]*, 0, 0,)/.test(style.transform));

  scan.findCollision = (target, tolerance) => {
    for (const line of target.node ? clipLines(target) : [])
      for (const row of listRows(line))
        for (const [other, area] of texts.get(row) ?? []) {
          const [width, height] = [0, 1].map((axis) => measureShared(line, area, axis));
          if (width <= 0 || height <= 0) continue;
          const [low, high] = [line, area].map(([, [top, bottom]]) => bottom - top).sort((a, b) => a - b);
          // A far larger text is an ornament, such as a quotation mark behind a quote.
          if (width < tolerance * 1.5 * low || height < tolerance * 0.35 * low || high > 4 * low || low < 3) continue;
          // A line meets itself, its part before an ellipsis, and the copies of it that make a shadow.
          if (other === target ? area[1][0] === line[1][0] : other.words === target.words) continue;
          if (other.owner.inner.static.layer !== target.owner.inner.static.layer) continue;
          if (isTurned(target) || isTurned(other)) continue;
          const point = [width, height].map((size, axis) => Math.max(line[axis][0], area[axis][0]) + size / 2);
          return { other, point: point as Point };
        }
    return undefined;
  };
}
