import type { DamageScan, LaidOutElement, Paint } from './scan-types.js';

/** Adds to the scan the means to tell the colours of a text and its background, as they are drawn. */
export function installColourReader(): void {
  const scan = window.__sitediff.damageScan as DamageScan;
  const CLEAR = [0, 0, 0, 0];
  const parsed = new Map<string, number[]>();
  let canvas: OffscreenCanvasRenderingContext2D | undefined;

  /** A canvas turns any notation, such as `oklch()`, into sRGB. */
  const drawColour = (value: string): number[] => {
    canvas ??= new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true }) ?? undefined;
    if (!canvas) return CLEAR;
    canvas.clearRect(0, 0, 1, 1);
    canvas.fillStyle = value;
    canvas.fillRect(0, 0, 1, 1);
    const [red, green, blue, alpha] = canvas.getImageData(0, 0, 1, 1).data;
    return [red, green, blue, alpha / 255];
  };
  const parseColour = (value: string): number[] => {
    if (!parsed.has(value)) {
      const [red, green, blue, alpha = 1] =
        /^rgba?\((.*)\)$/.exec(value)?.[1].split(',').map(Number) ?? drawColour(value);
      parsed.set(value, [red * alpha, green * alpha, blue * alpha, alpha]);
    }
    return parsed.get(value) as number[];
  };
  const blend = (top: number[], bottom: number[]): number[] => top.map((part, at) => part + bottom[at] * (1 - top[3]));
  const measureLuminance = (colour: number[]): number =>
    [0.2126, 0.7152, 0.0722].reduce((sum, weight, at) => {
      const share = colour[at] / 255;
      return sum + weight * (share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4);
    }, 0);

  const isMissing = (image: string): boolean => {
    const [, url] = /^url\("([^"]*)"\)$/.exec(image) ?? [];
    const [load] = url ? (performance.getEntriesByName(url) as PerformanceResourceTiming[]) : [];
    return load?.responseStatus >= 400;
  };

  const paints = new Map<CSSStyleDeclaration, Paint>();
  const measurePaint: DamageScan['readPaint'] = (style, element) => {
    if (style.visibility !== 'visible' && element !== document.body) return { colour: CLEAR, isImage: false };
    const { backgroundImage, boxShadow } = style;
    // An inset shadow that is wider than any box is a way to lay one background over another.
    const [, shade] = /(\w+\([^)]*\)) 0px 0px 0px \d{3,}px inset/.exec(boxShadow) ?? [];
    return {
      colour: blend(shade ? parseColour(shade) : CLEAR, parseColour(style.backgroundColor)),
      isImage:
        /^(?:img|svg|canvas|video|iframe|object|embed|progress|meter)$/.test(element?.localName ?? '') ||
        (backgroundImage !== 'none' && !isMissing(backgroundImage)) ||
        style.borderImageSource !== 'none' ||
        style.content.startsWith('url('),
    };
  };
  scan.readPaint = (style, element) => {
    if (!paints.has(style)) paints.set(style, measurePaint(style, element));
    return paints.get(style) as Paint;
  };

  const { colorScheme } = scan.elements[0]?.style ?? {};
  const schemes =
    colorScheme === 'normal'
      ? (document.querySelector<HTMLMetaElement>('meta[name=color-scheme]')?.content ?? '')
      : colorScheme;
  const isDark = /dark/.test(schemes) && (!/light/.test(schemes) || matchMedia('(prefers-color-scheme: dark)').matches);
  const pageColour = isDark ? [18, 18, 18, 1] : [255, 255, 255, 1];

  const effects = new Map<LaidOutElement, boolean>();
  /** Filters and blending change colours in ways that styles alone do not tell. */
  const hasEffect = (one: LaidOutElement): boolean => {
    const { style } = one;
    if (!effects.has(one))
      effects.set(one, style.filter !== 'none' || style.mixBlendMode !== 'normal' || /text/.test(style.backgroundClip));
    return effects.get(one) as boolean;
  };

  scan.readColours = ({ owner, lines }, backdrop) => {
    const { webkitTextFillColor, textShadow, webkitTextStrokeWidth } = owner.style;
    const middle = lines[0].map(([from, to]) => (from + to) / 2);
    const isBehind = (area: number[][]): boolean =>
      area.every(([from, to], at) => from <= middle[at] && middle[at] <= to);
    const sharedWithBackdrop = backdrop ? scan.listAncestors(backdrop).slice(1) : [];
    let [text, background] = [parseColour(webkitTextFillColor), CLEAR];
    let isUnknown = textShadow !== 'none' || webkitTextStrokeWidth !== '0px';
    let isOnImage = false;
    const addLayer = ({ colour, isImage }: Paint, opacity = 1): void => {
      isOnImage ||= isImage && background[3] < 0.9;
      const layer = colour.map((part) => part * opacity);
      [text, background] = [blend(text, layer), blend(background, layer)];
    };
    /** Whether an overlay lies over the text or under it is unknown. */
    const addOverlays = ({ overlays }: LaidOutElement): void => {
      for (const { style, area } of overlays) {
        const { colour, isImage } = scan.readPaint(style);
        if (isBehind(area)) addLayer({ colour: CLEAR, isImage: isImage || colour[3] > 0 });
      }
    };
    const line = scan.listAncestors(owner);
    const sharedAncestor = line.find((outer) => sharedWithBackdrop.includes(outer));
    let isScrolled = false;
    for (const outer of line) {
      const { style, element, area, opacity, parent } = outer;
      if (backdrop && outer === sharedAncestor) {
        addOverlays(backdrop);
        addLayer(scan.readPaint(backdrop.style, backdrop.element), backdrop.opacity / opacity);
      }
      isUnknown ||= hasEffect(outer);
      isScrolled ||= owner.inner.static.scrollers.includes(element);
      addOverlays(outer);
      // The background of the body fills the whole page, unless the root has its own.
      const fillsPage = !parent || (element === document.body && scan.readPaint(parent.style).colour[3] === 0);
      if (fillsPage || isScrolled || isBehind(area)) addLayer(scan.readPaint(style, element));
      const ownOpacity = opacity / (parent?.opacity ?? 1);
      if (ownOpacity < 1) [text, background] = [text, background].map((one) => one.map((part) => part * ownOpacity));
    }
    const toRgb = (colour: number[]): number[] => blend(colour, pageColour).slice(0, 3).map(Math.round);
    const isClear = parseColour(webkitTextFillColor)[3] < 0.05;
    if (isUnknown || (isOnImage && !isClear)) return { text: toRgb(text) };
    const [dark, light] = [text, background].map((one) => measureLuminance(toRgb(one))).sort((a, b) => a - b);
    return { text: toRgb(text), background: toRgb(background), contrast: (light + 0.05) / (dark + 0.05), isClear };
  };
}
