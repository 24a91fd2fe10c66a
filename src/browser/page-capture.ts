// What the browser tells of a drawn page.

import type { Pair } from '../base/sides.js';

export type Box = [x: number, y: number, width: number, height: number];

export interface AuthoredRule {
  /** For a definition, its name, such as `@font-face Inter`. */
  selector: string;
  /** The queries around it, as `@media print › `. */
  media?: string;
  /** The URL of its stylesheet. */
  sheet?: string;
  /** As the browser spells it, with shorthands. */
  cssText: string;
  /** Longhands. The value is empty where a shorthand has a variable. */
  declarations: [property: string, value: string][];
}

export interface Authored {
  rules: AuthoredRule[];
  /** All that a rule, an attribute or an animation sets. */
  properties: string[];
  /** The declarations that use a variable. */
  withVariables: string[];
  /** The same for two pages whose styles can differ only by their `rules`. */
  skeleton: string;
  /** A rule may show in a part that is not captured, such as a list's option or a sprite. */
  hasUnreadParts: boolean;
}

export interface NodeQuery {
  properties: string[];
  selectors: string[];
  /** For each family of properties, the edited variables that it may depend on. */
  variables: Record<string, string[]>;
}

export interface DrawnNode {
  /** The element's name, `#text`, `::before` or `::after`. */
  name: string;
  /** With its classes. */
  label: string;
  parent: number;
  box: Box;
  /** One for each of the query's properties. */
  styles: string[];
  /** What its `style` attribute sets. */
  inline?: Record<string, string>;
  /** The positions of the query's selectors that it matches. */
  rules: number[];
  /** A text's words; for an element, a hash of all its words. */
  text: string;
  /** For a text: the word before it in its line, with the space that parts them. */
  joins?: string;
  /** What it shows that is neither style nor text: a field's value, a canvas, a shape. */
  state?: string;
  /** The URL of its image. */
  source?: string;
  /** It has `display: none`, and what it holds is left out. */
  isHidden?: boolean;
  /** For a text: it takes part in the layout, and is not drawn, like that for a screen reader. */
  isUnseen?: boolean;
}

export const isElement = ({ name }: DrawnNode): boolean => !/^[#:]/.test(name);

/** What is done to one side's elements, each named by its position. */
export interface Levelling {
  styles: [position: number, styles: Record<string, string>][];
  /** These lose their own words and generated content, and keep their elements. */
  bare: number[];
}

/** A stretch of a page as both sides draw it, for the slider. */
export interface Shot {
  viewport: string;
  top: number;
  width: number;
  /** The names of the pictures. */
  before: string;
  after: string;
  /** Where the causes are, from the top of each picture. */
  marks: Pair<Box[]>;
}
