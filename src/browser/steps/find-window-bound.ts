import type { Forced } from './shared.js';

/** Lets `unroll` know what the browser draws only where its window is, and which styles bring that into a picture. */
export function findWindowBound(): void {
  const state = window.__sitediff;
  const ofParallax = (element: HTMLElement): Forced => {
    const { backgroundAttachment, position } = getComputedStyle(element);
    if (backgroundAttachment.includes('fixed') && !/^(?:html|body)$/.test(element.localName))
      return [[element, { 'background-attachment': 'scroll' }]];
    const outer = position === 'fixed' && element.parentElement;
    if (!outer) return [];
    const { clip, clipPath, position: place } = getComputedStyle(outer);
    if (clip === 'auto' && clipPath === 'none') return [];
    return [
      [element, { position: 'absolute' }],
      [outer, { position: place === 'static' ? 'relative' : place }],
    ];
  };
  const isSleepingFrame = (element: HTMLElement): boolean =>
    element instanceof HTMLIFrameElement &&
    !element.contentDocument &&
    element.getBoundingClientRect().top >= innerHeight;
  /** Those of another origin lie over each other in the window, and each shows through. */
  const inWindow = (frame: HTMLElement, index: number): Forced[number] => [
    frame,
    {
      position: 'fixed',
      inset: '0 auto auto 0',
      width: `${frame.clientWidth}px`,
      height: `${frame.clientHeight}px`,
      'z-index': '2147483647',
      opacity: `${1 / (index + 2)}`,
    },
  ];
  state.windowBound = (all) => [...all.flatMap(ofParallax), ...all.filter(isSleepingFrame).map(inWindow)];
}
