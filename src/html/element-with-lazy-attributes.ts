import { Element } from 'domhandler';

export type Attributes = Record<string, string>;

/**
 * An element from the parser, whose attributes are parsed on first use. Most start tags are already written as the
 * normal form prints them and no rule looks at them, so they are printed straight from the source.
 */
export class SourceElement extends Element {
  /** The start tag up to its `>` or `/>`, for as long as nobody has used the attributes. */
  declare plainTag: string | undefined;
  declare parsedAttributes: Attributes | undefined;
  /** Attributes that were written with no value, which the HTML printer writes the same way. */
  declare valueless: string[] | undefined;
  /**
   * Where the content is in the source. `contentEnd` stays 0 if the content could parse differently in another context.
   */
  contentStart = 0;
  contentEnd = 0;
  /** One object for all elements that share their children. The printer caches its output for those children here. */
  shared: { printed?: unknown } | undefined;

  constructor(name: string, source: Attributes | string, valueless?: string[]) {
    super(name, (typeof source === 'string' ? undefined : source) as Attributes, []);
    this.plainTag = typeof source === 'string' ? source : undefined;
    this.valueless = valueless;
  }
}

Object.defineProperty(SourceElement.prototype, 'attribs', {
  get(this: SourceElement): Attributes {
    this.attribs = this.parsedAttributes ?? parsePlainAttributes(this.plainTag ?? '', this.name.length + 1);
    return this.parsedAttributes as Attributes;
  },
  set(this: SourceElement, attributes: Attributes): void {
    this.parsedAttributes = attributes;
    this.plainTag = undefined;
  },
});

function parsePlainAttributes(tag: string, from: number): Attributes {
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
