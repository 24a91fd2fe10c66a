/** Installs the test for a carousel: slides that lie side by side in a box that wholly hides some of them. */
export function installCarouselFinder(): void {
  const MIN_WIDTH = 80;
  window.__sitediff.findCarouselParts = (box) => {
    const { left, right, width, height } = box.getBoundingClientRect();
    if (width < MIN_WIDTH || height < 2 || !/hidden|clip/.test(getComputedStyle(box).overflowX)) return [];
    const inner = [...box.children].flatMap((child) => [
      child,
      ...(child.childElementCount === 1 ? child.children : []),
    ]);
    const track = [box, ...inner].find(({ children }) => {
      const slides = Array.from(children, (child) => child.getBoundingClientRect()).filter(
        (one) => one.width >= MIN_WIDTH,
      );
      const isRow =
        slides.length > 1 && slides.every(({ top, bottom }) => top < slides[0].bottom && bottom > slides[0].top);
      return isRow && slides.some((slide) => slide.left >= right - 1 || slide.right <= left + 1);
    });
    // An absolutely positioned slide must keep its transform, or all slides would overlap.
    const inFlow = [...(track?.children ?? [])].filter((slide) => getComputedStyle(slide).position !== 'absolute');
    return (track ? [track, ...inFlow] : []) as HTMLElement[];
  };
}
