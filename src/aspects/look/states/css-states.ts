// The states that CSS alone defines: how each shows in a stylesheet, and how a page is put into it.

import { emulateMedia, forcePseudoClasses, releasePseudoClasses } from '../../../browser/force-states.js';
import { isPhoneViewport } from '../../../browser/phone-viewports.js';
import type { StateSigns } from '../../../browser/state-types.js';
import type { Tab } from '../../../browser/tab.js';
import type { DrawnState } from '../../../compare/drawn-states.js';

export interface CssState {
  name: DrawnState;
  signs: StateSigns;
  /** The elements that the browser's own styles change in this state. */
  styledByBrowser?: string;
  /** `position` is the viewport's among the configured ones. */
  isDrawnAt(viewport: string, position: number): boolean;
  /** `selectors` are those of both sides' rules for the state. */
  enter(tab: Tab, selectors: string[]): Promise<void>;
  leave(tab: Tab): Promise<void>;
}

const FOCUSABLE = 'a[href], button, input, select, textarea, summary, [tabindex], [contenteditable]';

/** The simple selectors before `:hover`, back to the last combinator. */
const HOVERED_COMPOUND = /((?:\\.|\((?:[^()]|\([^()]*\))*\)|\[[^\]]*\]|[^\s>+~,([\\])*?)(?::not\()?:hover\b/g;

/** A selector for each sort of element that some rule waits for the pointer on. */
export function listHoverTriggers(selectors: string[]): string[] {
  const triggers = selectors.flatMap((selector) => {
    const compounds = Array.from(
      selector.matchAll(HOVERED_COMPOUND),
      ([, compound]) => compound.replace(/::.*/, '') || '*',
    );
    return selector === '*' ? selector : compounds;
  });
  return [...new Set(triggers)];
}

export const CSS_STATES: CssState[] = [
  {
    name: 'hover',
    signs: { pseudoClass: '(?<!\\\\):hover' },
    isDrawnAt: (viewport, position) => position === 0 || !isPhoneViewport(viewport),
    enter: (tab, selectors) => forcePseudoClasses(tab, [{ names: ['hover'], selectors: listHoverTriggers(selectors) }]),
    leave: releasePseudoClasses,
  },
  {
    name: 'focus',
    // Any rule that sets an outline may take the browser's focus ring away.
    signs: { pseudoClass: '(?<!\\\\):focus', declaration: '(?:^|[\\s;"])(?:outline|all)[:-]' },
    styledByBrowser: FOCUSABLE,
    isDrawnAt: () => true,
    enter: (tab, selectors) =>
      forcePseudoClasses(tab, [
        { names: ['focus', 'focus-visible', 'focus-within'], selectors: [FOCUSABLE] },
        ...(selectors.some((one) => one === '*' || one.includes(':focus-within'))
          ? [{ names: ['focus-within'], selectors: [FOCUSABLE], marksAncestors: true }]
          : []),
      ]),
    leave: releasePseudoClasses,
  },
  {
    name: 'dark',
    signs: { media: 'prefers-color-scheme', declaration: 'color-scheme|light-dark\\(' },
    isDrawnAt: () => true,
    enter: (tab) => emulateMedia(tab, 'dark'),
    leave: (tab) => emulateMedia(tab),
  },
  {
    name: 'print',
    signs: { media: '\\b(?:print|screen)\\b' },
    isDrawnAt: (_, position) => position === 0,
    enter: (tab) => emulateMedia(tab, 'print'),
    leave: (tab) => emulateMedia(tab),
  },
];

/** A selector that matches at rest whatever `selector` can match in a state. */
export const withoutStates = (selector: string): string =>
  selector
    .replace(/(?<!\\):not\(:(?:hover|focus[\w-]*)\)|(?<!\\):(?:hover|focus[\w-]*)/g, ':is(*)')
    .replace(/(?<!\\)::[\w-]+(?:\([^)]*\))?/g, ':is(*)');
