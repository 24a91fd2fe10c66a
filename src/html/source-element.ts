import { Element } from 'domhandler';

export type Attributes = Record<string, string>;

/**
 * An element from the parser. Most start tags are already spelled as the normal form spells them, and no rule ever
 * looks at them, so their attributes are only read on first use and until then the tag prints as it came.
 */
export class SourceElement extends Element {
  /** The start tag up to its `>` or `/>`, for as long as nobody has used the attributes. */
  declare plainTag: string | undefined;
  declare readAttributes: Attributes | undefined;
  /** Attributes that were written with no value, which the HTML printer writes the same way. */
  declare valueless: string[] | undefined;
  /** Where its content is in the source. It has an end only if it is read the same wherever it stands. */
  contentStart = 0;
  contentEnd = 0;
  /** One object for all elements that have the same children, on which the printer notes what it made of them. */
  shared: { printed?: unknown } | undefined;

  constructor(name: string, source: Attributes | string, valueless?: string[]) {
    super(name, (typeof source === 'string' ? undefined : source) as Attributes, []);
    this.plainTag = typeof source === 'string' ? source : undefined;
    this.valueless = valueless;
  }
}

Object.defineProperty(SourceElement.prototype, 'attribs', {
  get(this: SourceElement): Attributes {
    this.attribs = this.readAttributes ?? attributesOfPlainTag(this.plainTag ?? '', this.name.length + 1);
    return this.readAttributes as Attributes;
  },
  set(this: SourceElement, attributes: Attributes): void {
    this.readAttributes = attributes;
    this.plainTag = undefined;
  },
});

function attributesOfPlainTag(tag: string, from: number): Attributes {
  const attributes: Attributes = {};
  for (let start = from; start < tag.length; ) {
    const equals = tag.indexOf('=', start);
    const end = tag.indexOf('"', equals + 2);
    const value = tag.slice(equals + 2, end);
    attributes[tag.slice(start + 1, equals)] = value.includes('&') ? value.replaceAll('&amp;', '&') : value;
    start = end + 1;
  }
  return attributes;
}
