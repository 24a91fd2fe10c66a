/** Installs the test for elements that wait to be faded, wiped, flipped or zoomed in. */
export function installInvisibilityCheck(): void {
  const state = window.__sitediff;
  const isClippedAway = (path: string): boolean => {
    const corners = /^polygon\((.*)\)$/.exec(path)?.[1].split(', ') ?? [];
    const isFlat = (axis: number): boolean =>
      new Set(corners.map((corner) => Number.parseFloat(corner.split(' ')[axis]))).size === 1;
    return /^inset\((?:[^)]*\b100%|50%\))|^(?:circle|ellipse)\(0(?:px|%)/.test(path) || isFlat(0) || isFlat(1);
  };
  state.findRevealingStyles = (element) => {
    const { opacity, visibility, clipPath, transform, backfaceVisibility } = getComputedStyle(element);
    const isHidden =
      element.style?.visibility === 'hidden' ||
      (visibility === 'hidden' && getComputedStyle(element.parentElement ?? element).visibility !== 'hidden');
    const isTurnedAway = backfaceVisibility === 'hidden' && transform !== 'none' && new DOMMatrix(transform).m33 <= 0;
    return {
      ...(opacity === '0' && { opacity: '1' }),
      ...(isHidden && { visibility: 'visible' }),
      ...(clipPath !== 'none' && isClippedAway(clipPath) && { 'clip-path': 'none' }),
      ...((isTurnedAway || transform.startsWith('matrix(0, 0, 0, 0,')) && { transform: 'none' }),
    };
  };
  state.isInvisible = (element) => Object.keys(state.findRevealingStyles(element)).length > 0;
  state.revealedByScrolling = [];
}
