// What is read from a page to tell whether a state, such as hover, can look otherwise on the other side.

/** How a state shows in CSS. Each is the source of a pattern. */
export interface StateSigns {
  /** In a selector, such as `:hover`. */
  pseudoClass?: string;
  /** In a media query. */
  media?: string;
  /** In the declarations of any rule. */
  declaration?: string;
}

export interface StateRules {
  selectors: string[];
  /** The longhands and variables that these rules set. */
  properties: string[];
  /** A hash of the styles that the page holds itself, and of how it applies its stylesheets. */
  fingerprint: string;
}

/** The elements whose styles a state may change, as they are at rest. */
export interface WatchedStyles {
  elements: Element[];
  read(element: Element): string[];
  isShown(element: Element): boolean;
  atRest?: { values: string[]; isShown: boolean }[];
}
