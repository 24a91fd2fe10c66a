import type { ElementMasks } from '../drawn-page-types.js';

/**
 * Gives the nodes that were last read all the sets of styles, then takes each set back in turn. Tells for each whether
 * a word, or a box that draws something, moves without it. The page is left as it was.
 */
export function findStylesThatMove(sets: ElementMasks['styles'][]): boolean[] {
  const TOLERANCE = 0.05;
  const DRAWS_ITSELF = /^(?:img|svg|canvas|video|iframe|object|embed|input|select|textarea|button|progress|meter|li)$/;
  const state = window.__sitediff;
  const captured = (state.capturedElements ?? []) as (HTMLElement | undefined)[];
  const drawsBox = (element: HTMLElement): boolean => {
    const { backgroundColor, backgroundImage, boxShadow, borderStyle, borderWidth, outlineStyle } =
      getComputedStyle(element);
    const hasBorder = borderStyle !== 'none' && borderWidth !== '0px';
    const hasFill = backgroundColor !== 'rgba(0, 0, 0, 0)' || backgroundImage !== 'none';
    return (
      DRAWS_ITSELF.test(element.localName) || hasFill || hasBorder || boxShadow !== 'none' || outlineStyle !== 'none'
    );
  };
  const marks = captured.flatMap((element): (Element | Range)[] => {
    if (!element) return [];
    const texts = [...(element.shadowRoot ?? element).childNodes]
      .filter(({ nodeType, nodeValue }) => nodeType === Node.TEXT_NODE && nodeValue?.trim())
      .map((text) => {
        const range = element.ownerDocument.createRange();
        range.selectNodeContents(text);
        return range;
      });
    return drawsBox(element) ? [element, ...texts] : texts;
  });
  const measure = (mark: Element | Range): number[] => {
    const { x, y, width, height } = mark.getBoundingClientRect();
    return [x + scrollX, y + scrollY, width, height];
  };

  const touched = [...new Set(sets.flat().flatMap(([position]) => captured[position] ?? []))];
  state.overrideStyles(touched.map((element) => [element, {}]));
  const listSteps = (
    set: ElementMasks['styles'],
  ): { style: CSSStyleDeclaration; name: string; now: string[]; old: string[] }[] =>
    set.flatMap(([position, styles]) => {
      const style = captured[position]?.style;
      if (!style) return [];
      return Object.entries(styles).map(([name, value]) => {
        return {
          style,
          name,
          now: [value, 'important'],
          old: [style.getPropertyValue(name), style.getPropertyPriority(name)],
        };
      });
    });
  const steps = sets.map(listSteps);
  const apply = (some: (typeof steps)[number], version: 'old' | 'now'): void => {
    for (const step of some) step.style.setProperty(step.name, step[version][0], step[version][1]);
  };
  apply(steps.flat(), 'now');
  const expected = marks.map(measure);
  const verdicts = steps.map((some) => {
    apply(some, 'old');
    const moves = marks.some((mark, index) =>
      measure(mark).some((length, at) => Math.abs(length - expected[index][at]) > TOLERANCE),
    );
    if (moves) apply(some, 'now');
    return moves;
  });
  state.undoStack.pop()?.();
  return verdicts;
}
