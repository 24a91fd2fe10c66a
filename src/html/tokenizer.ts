import { decodeHTML, decodeHTMLAttribute, decodeXML } from 'entities/decode';
import { BOOLEAN_ATTRIBUTES, RAW_TEXT } from './element-categories.js';
import { type Attributes, SourceElement } from './element-with-lazy-attributes.js';
import { readInternedName } from './intern-tag-names.js';

/** `start` and `end` are where the token stands in the source. */
export interface TokenSink {
  startTag(element: SourceElement, selfClosing: boolean, start: number, end: number): void;
  /** Returns the offset at which to go on scanning: past the element's content if the sink has that content already. */
  skipContent?(element: SourceElement, start: number): number;
  endTag?(name: string, start: number, end: number): void;
  text?(data: string, start: number): void;
  /** The content of a script or the like, for a sink that wants no other text. */
  rawText?(data: string, start: number): void;
  characterData?(data: string, start: number, end: number): void;
  doctype?(written: string): void;
  comment?(data: string): void;
  instruction?(data: string): void;
}

/** A start tag that is already written as the normal form prints it, up to its `>` or `/>`. */
const PLAIN_TAG =
  /<[a-z][a-z\d-]*(?: ([a-z][a-z\d:-]*)="[^"&<>\n\t\r]*(?:&amp;[^"&<>\n\t\r]*)*"(?![^>]{0,2000}? \1=))*(?=>| ?\/>)/y;
const TAG_NAME = /[^ \t\n\r\f/>]*/y;
const ATTRIBUTE =
  /[ \t\n\r\f/]*(?:>|([^ \t\n\r\f/>][^ \t\n\r\f/>=]*)(?:[ \t\n\r\f]*=[ \t\n\r\f]*(?:"([^"]*)"|'([^']*)'|([^ \t\n\r\f>]*)))?)/y;
const COMMENT_END = /--!?>/g;

/** The end tags of the elements whose content is text, whatever it looks like. */
const TEXT_END_TAGS = new Map(
  [...RAW_TEXT, 'title', 'textarea'].map((name) => [name, new RegExp(`</${name}[ \\t\\n\\r\\f/>]`, 'gi')]),
);

const skipRegexes = new Map<string, RegExp>();

/**
 * A regex that skips text and simple tags. It stops at the given tag names and attributes, and at a tag whose content
 * is text.
 */
function getSkipRegex(names: string[], attributes: string[]): RegExp {
  const tag = `<(?!(?:${[...names, ...TEXT_END_TAGS.keys()].join('|')})[\\s/>])/?[a-z][a-z\\d]*`;
  const attribute = ` ${attributes.length > 0 ? `(?!(?:${attributes.join('|')})=)` : ''}[a-z-]+="[^"]*"`;
  const source = `(?:[^<]*${tag}(?:${attribute})*/?>){0,500}`;
  if (!skipRegexes.has(source)) skipRegexes.set(source, new RegExp(source, 'iy'));
  return skipRegexes.get(source) as RegExp;
}

/**
 * Splits markup into tags, texts and comments as browsers do. It jumps from tag to tag with `indexOf` and regexes,
 * which is faster than stepping through every character.
 */
export class Scanner {
  constructor(
    private readonly source: string,
    private readonly sink: TokenSink,
    private readonly isXml: boolean,
  ) {}

  /**
   * With `only`, the scanner may skip every start tag that has neither one of those names nor one of the `attributes`.
   */
  scan(only?: string[], attributes: string[] = []): void {
    const { source } = this;
    const skipRegex = only && getSkipRegex(only, attributes);
    let position = 0;
    const findNextTag = (from: number): number => {
      if (!skipRegex) return source.indexOf('<', from);
      skipRegex.lastIndex = from;
      return source.indexOf('<', skipRegex.test(source) ? skipRegex.lastIndex : from);
    };
    for (let open = findNextTag(0); open >= 0; open = findNextTag(Math.max(position, open + 1))) {
      const nextCode = source.charCodeAt(open + 1);
      const isName =
        ((nextCode | 32) >= 97 && (nextCode | 32) <= 122) ||
        (this.isXml && (nextCode === 95 || nextCode === 58 || nextCode > 127));
      if (!isName && nextCode !== 47 && nextCode !== 33 && nextCode !== 63) continue;
      this.text(position, open);
      position = open;
      const end = isName ? this.startTag(open) : nextCode === 47 ? this.endTag(open) : this.declaration(open);
      // Markup that never ends is kept as text, so that a change in it is still seen.
      if (end < 0) break;
      position = end;
    }
    this.text(position, source.length);
  }

  private text(start: number, end: number, isRaw = false): void {
    if (end === start || !this.sink.text) return;
    const text = this.source.slice(start, end);
    this.sink.text(isRaw || !text.includes('&') ? text : (this.isXml ? decodeXML : decodeHTML)(text), start);
  }

  private readTagName(start: number): string {
    TAG_NAME.lastIndex = start;
    TAG_NAME.test(this.source);
    return this.source.slice(start, TAG_NAME.lastIndex);
  }

  private normalizeCase(name: string): string {
    return this.isXml ? name : name.toLowerCase();
  }

  /** Like the methods below, returns where the markup ends, or -1. */
  private startTag(open: number): number {
    const { source } = this;
    PLAIN_TAG.lastIndex = open;
    if (!PLAIN_TAG.test(source)) return this.irregularStartTag(open);
    const end = PLAIN_TAG.lastIndex;
    const selfClosing = source.charCodeAt(end) !== 62;
    const element = new SourceElement(readInternedName(source, open + 1), source.slice(open, end));
    return this.enter(element, selfClosing, open, (selfClosing ? source.indexOf('>', end) : end) + 1);
  }

  private irregularStartTag(open: number): number {
    const written = this.readTagName(open + 1);
    let attributes: Attributes = {};
    let valueless: string[] | undefined;
    ATTRIBUTE.lastIndex = open + 1 + written.length;
    for (let match = ATTRIBUTE.exec(this.source); match; match = ATTRIBUTE.exec(this.source)) {
      if (match[1] === undefined) {
        const element = new SourceElement(this.normalizeCase(written), attributes, valueless);
        return this.enter(element, match[0].endsWith('/>'), open, ATTRIBUTE.lastIndex);
      }
      const name = this.normalizeCase(match[1]);
      if (Object.hasOwn(attributes, name)) continue;
      let value = match[2] ?? match[3] ?? match[4];
      if (value === undefined) {
        valueless ??= [];
        valueless.push(name);
        value = BOOLEAN_ATTRIBUTES.has(name) ? name : '';
      } else if (value.includes('&')) {
        value = (this.isXml ? decodeXML : decodeHTMLAttribute)(value);
      }
      if (name === '__proto__') attributes = { ...attributes, [name]: value };
      else attributes[name] = value;
    }
    return -1;
  }

  private enter(element: SourceElement, selfClosing: boolean, open: number, end: number): number {
    this.sink.startTag(element, selfClosing, open, end);
    const textEnd = selfClosing || this.isXml ? undefined : TEXT_END_TAGS.get(element.name);
    if (!textEnd) return this.sink.skipContent?.(element, end) ?? end;
    textEnd.lastIndex = end;
    const close = textEnd.exec(this.source)?.index ?? this.source.length;
    this.text(end, close, RAW_TEXT.has(element.name));
    this.sink.rawText?.(this.source.slice(end, close), end);
    return close;
  }

  private endTag(open: number): number {
    const close = this.source.indexOf('>', open);
    if (close < 0) return -1;
    if (!this.sink.endTag) return close + 1;
    let isPlain = true;
    for (let index = open + 2; index < close && isPlain; index++) {
      const code = this.source.charCodeAt(index);
      isPlain = code >= 97 || (code >= 48 && code <= 57);
    }
    const name =
      isPlain && close > open + 2
        ? readInternedName(this.source, open + 2)
        : this.normalizeCase(this.readTagName(open + 2));
    if (name) this.sink.endTag(name, open, close + 1);
    else if (close > open + 2) this.sink.comment?.(this.source.slice(open + 2, close));
    return close + 1;
  }

  private declaration(open: number): number {
    const { source, sink } = this;
    if (source.startsWith('<!--', open)) {
      COMMENT_END.lastIndex = open + 2;
      const closer = COMMENT_END.exec(source);
      sink.comment?.(source.slice(open + 4, closer?.index));
      return closer ? closer.index + closer[0].length : source.length;
    }
    const isCharacterData = source.startsWith('<![CDATA[', open);
    const hasSubset = this.isXml && /^<!DOCTYPE[^>]*\[/i.test(source.slice(open, open + 500));
    const closer = isCharacterData ? ']]>' : hasSubset ? ']>' : '>';
    const close = source.indexOf(closer, open);
    if (close < 0) return -1;
    const data = source.slice(open + 2, close);
    if (isCharacterData) sink.characterData?.(source.slice(open + 9, close), open, close + closer.length);
    else if (source[open + 1] === '?') sink.instruction?.(`?${data}`);
    else if (/^doctype/i.test(data)) sink.doctype?.(`<!${data}>`);
    else sink.comment?.(data);
    return close + closer.length;
  }
}
