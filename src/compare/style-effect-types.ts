/** What a changed style does to drawn elements, and why. `results.json` stores it, so its keys keep their spelling. */
export interface StyleEffect {
  /** The longhands that are drawn otherwise, each with its computed old and new value. */
  values: [property: string, before: string, after: string][];
  /** The same in short, such as `padding`, `4px 8px` and `0`. */
  brief: [property: string, before: string, after: string];
  /** The edited declarations that bear on it, variables among them. A selector follows its media queries. */
  declarations: [selector: string, property: string][];
  /** Why the values differ, in words, such as `.card no longer sets it`. */
  reason: string;
  /** The tag and classes of the first element that was seen to have it. */
  element: string;
  /** If only a colour differs: the old and the new one, as they look over their background. */
  colours?: [before: string, after: string];
}
