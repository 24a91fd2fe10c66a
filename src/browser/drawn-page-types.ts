// The data that is read from a drawn page: its CSS rules, its nodes and their boxes.

export type Box = [x: number, y: number, width: number, height: number];

export interface AuthoredRule {
  /** For an at-rule that defines something, its name, such as `@font-face Inter`. */
  selector: string;
  /** The media queries around the rule, such as `@media print › `. */
  media?: string;
  /** The URL of its stylesheet. */
  sheet?: string;
  /** It is in another origin's stylesheet. */
  isForeign?: boolean;
  /** Its cascade layer, such as `theme.dark`. */
  layer?: string;
  /** The position of its document or shadow root among those of the page. */
  root?: number;
  /** The declarations as the browser serializes them, with shorthands. */
  cssText: string;
  /** Longhands. The value is empty where a shorthand has a variable. */
  declarations: [property: string, value: string][];
}

export interface AuthoredStyles {
  rules: AuthoredRule[];
  /** The cascade layers, in the order in which they are first named. */
  layers: string[];
  /** The selectors with a class that apply only at another viewport or in print. */
  dormantSelectors: string[];
  /** Every property that a rule, a `style` attribute or an animation sets. */
  properties: string[];
  /** The declarations that use a variable. */
  withVariables: string[];
  /** A fingerprint. If two pages have the same, their styles can differ only by their `rules`. */
  fingerprint: string;
  /** The page has parts whose styles are not read, such as the options of a `<select>` or an SVG sprite. */
  hasUnreadParts: boolean;
}

export interface NodeQuery {
  properties: string[];
  /** Further properties, which tell whether the others are drawn. Their values follow in a node's `styles`. */
  supportingProperties: string[];
  /** The pseudo-elements to read besides `::before` and `::after`, such as `::marker`. */
  parts: string[];
  selectors: string[];
  /** For each family of properties, the edited variables that it may depend on. */
  variables: Record<string, string[]>;
}

export interface DrawnNode {
  /** The element's name, `#text`, `::before` or `::after`. */
  name: string;
  /** The name with its classes, such as `p.note`. */
  label: string;
  /** The parent's index in the list of nodes. */
  parent: number;
  box: Box;
  /** The computed value of each of the query's properties. */
  styles: string[];
  /** What its `style` attribute sets. */
  inline?: Record<string, string>;
  /** The indexes of the query's selectors that match the node. */
  rules: number[];
  /** A text's words; for an element, a hash of all its words. */
  text: string;
  /** For a text node: the previous word in its line, and the space after that word if there is one. */
  previousWord?: string;
  /** Content that is neither style nor text: a field's value, a canvas's pixels, an SVG shape's attributes. */
  state?: string;
  /** The element's placeholder, marker and the like. They are not in the list of nodes. */
  parts?: DrawnNode[];
  /** The URL of its image. */
  source?: string;
  /** The element has `display: none`, and its descendants are not listed. */
  isHidden?: boolean;
  /** A text node that takes part in the layout but is invisible, such as text for screen readers. */
  isUnseen?: boolean;
}

export const isElement = ({ name }: DrawnNode): boolean => !/^[#:]/.test(name);

/** Whether the node is one of an element's `parts`. */
export const isPart = ({ name }: DrawnNode): boolean => /^::(?!before|after)/.test(name);

/** How one side's known differences are masked. Elements are named by their index in the list of nodes. */
export interface ElementMasks {
  styles: [position: number, styles: Record<string, string>][];
  /** The styles of pseudo-elements, each after its element and its name. */
  pseudoStyles: [position: number, name: string, styles: Record<string, string>][];
  /** These elements lose their own text and generated content, and keep their child elements. */
  withoutText: number[];
}
