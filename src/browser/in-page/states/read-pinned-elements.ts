export interface ScrollSurvey {
  /** How far the page scrolls down, up to a screen and a half. */
  distance: number;
  hasPinned: boolean;
  listensToScrolling: boolean;
  /** What besides its files decides how the page reacts to scrolling. */
  fingerprint: string;
}

export function surveyScrolling(): ScrollSurvey {
  const state = window.__sitediff;
  const page = document.scrollingElement ?? document.documentElement;
  const distance = Math.floor(Math.min(page.scrollHeight - innerHeight, 1.5 * innerHeight));
  const all = distance > 0 ? state.findElements() : [];
  const listensToScrolling = state.listensToScrolling || !!window.onscroll || !!document.onscroll;
  const pinned = all.filter((element) => /fixed|sticky/.test(getComputedStyle(element).position));
  const nameSort = (element: Element): string =>
    `${element.localName} ${element.getAttribute('class')} ${element.getAttribute('style')}`;
  const nameAncestry = (element: Element | null): string =>
    element ? `${nameAncestry(element.parentElement)}>${nameSort(element)}` : '';
  const sorts = [
    ...pinned.map((element) => `${nameAncestry(element)} ${element.id}`),
    ...(listensToScrolling
      ? all.map((element) => (element.localName === 'script' ? `${element.textContent}` : nameSort(element)))
      : []),
  ];
  return {
    distance,
    hasPinned: pinned.length > 0,
    listensToScrolling,
    fingerprint: [...new Set(sorts)].sort().join('\n'),
  };
}

/** Scrolls in two steps, as some scripts act on the direction, and lets the page's listeners run. */
export async function scrollDown(distance: number): Promise<void> {
  const state = window.__sitediff;
  state.disableSmoothScrolling();
  for (const top of [distance / 2, distance]) {
    (document.scrollingElement ?? document.documentElement).scrollTop = top;
    await state.nextFrame();
    await state.advanceClock();
    await state.nextFrame();
  }
}

/** How the elements look that stay in view while the page scrolls. */
export function describePinnedElements(): string[] {
  const PROPERTIES = ['color', 'background-color', 'opacity', 'visibility', 'box-shadow', 'z-index', 'backdrop-filter'];
  const entries = new Set<string>();
  for (const element of window.__sitediff.findElements()) {
    if (!/fixed|sticky/.test(getComputedStyle(element).position) || !element.checkVisibility()) continue;
    const { x, y, width, height } = element.getBoundingClientRect();
    if (y + height <= 0 || y >= innerHeight) continue;
    entries.add(
      `${element.localName} ${[x, y, width, height].map(Math.round)} ${(element.textContent ?? '').replace(/\s+/g, '')}`,
    );
    for (const inner of [element, ...element.querySelectorAll('*')]) {
      const style = getComputedStyle(inner);
      entries.add(`${inner.localName} ${PROPERTIES.map((name) => style.getPropertyValue(name))}`);
    }
  }
  return [...entries];
}
