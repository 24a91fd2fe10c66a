/** Lets `unroll` know a carousel: its slides lie side by side in a box that hides some of them wholly. */
export function findSlides(): void {
  const LEAST_WIDTH = 80;
  window.__sitediff.slidingIn = (box) => {
    const { left, right, width, height } = box.getBoundingClientRect();
    if (width < LEAST_WIDTH || height < 2 || !/hidden|clip/.test(getComputedStyle(box).overflowX)) return [];
    const inner = [...box.children].flatMap((child) => [
      child,
      ...(child.childElementCount === 1 ? child.children : []),
    ]);
    const track = [box, ...inner].find(({ children }) => {
      const slides = Array.from(children, (child) => child.getBoundingClientRect()).filter(
        (one) => one.width >= LEAST_WIDTH,
      );
      const isRow =
        slides.length > 1 && slides.every(({ top, bottom }) => top < slides[0].bottom && bottom > slides[0].top);
      return isRow && slides.some((slide) => slide.left >= right - 1 || slide.right <= left + 1);
    });
    // An absolute slide has its place by a transform.
    const inFlow = [...(track?.children ?? [])].filter((slide) => getComputedStyle(slide).position !== 'absolute');
    return (track ? [track, ...inFlow] : []) as HTMLElement[];
  };
}
