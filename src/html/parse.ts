import type { Document } from 'domhandler';
import { decodeHTML, decodeHTMLAttribute, decodeXML } from 'entities/decode';
import { QuoteType, Tokenizer, type TokenizerCallbacks } from 'htmlparser2';
import { BOOLEAN_ATTRIBUTES, RAW_TEXT } from './elements.js';
import { valuelessAttributes } from './nodes.js';
import { type Attributes, type Syntax, type TokenSink, TreeBuilder } from './tree-builder.js';

export function parse(markup: string, syntax: Syntax = 'document'): Document {
  const source = markup.includes('\r') ? markup.replace(/\r\n?/g, '\n') : markup;
  const builder = new TreeBuilder(syntax);
  tokenize(source, builder, syntax === 'xml');
  return builder.root;
}

/** Calls back for each start tag with one of the names, and builds no tree. */
export function scanTags(html: string, names: string[], found: (name: string, attributes: Attributes) => void): void {
  const ignore = (): void => {};
  const startTag = (name: string, attributes: Attributes): undefined => {
    if (names.includes(name)) found(name, attributes);
  };
  // Text counts as raw, which spares decoding it.
  tokenize(
    html,
    { currentName: 'script', startTag, endTag: ignore, text: ignore, comment: ignore, instruction: ignore },
    false,
  );
}

function tokenize(source: string, sink: TokenSink, xmlMode: boolean): void {
  // The tokenizer is quicker when it need not watch for references; they are decoded a whole text at a time.
  const tokenizer = new Tokenizer({ xmlMode, decodeEntities: false }, new TokenReader(source, sink, xmlMode));
  tokenizer.write(source);
  tokenizer.end();
}

/** Whether markup is a whole page or a piece of one. */
export function guessSyntax(markup: string): Syntax {
  return /<(?:!doctype\s+html|html|head|body)[\s>]/i.test(markup) ? 'document' : 'fragment';
}

class TokenReader implements TokenizerCallbacks {
  private tag = '';
  private attributes: Attributes = {};
  private valueless: string[] | undefined;
  private attribute = '';
  private value = '';

  constructor(
    private readonly source: string,
    private readonly sink: TokenSink,
    private readonly xml: boolean,
  ) {}

  ontext(start: number, end: number): void {
    const text = this.source.slice(start, end);
    if (!text.includes('&')) this.sink.text(text);
    else if (this.xml) this.sink.text(decodeXML(text));
    else this.sink.text(RAW_TEXT.has(this.sink.currentName) ? text : decodeHTML(text));
  }

  onopentagname(start: number, end: number): void {
    this.tag = this.name(start, end);
    this.attributes = {};
    this.valueless = undefined;
  }

  onattribname(start: number, end: number): void {
    this.attribute = this.name(start, end);
    this.value = '';
  }

  onattribdata(start: number, end: number): void {
    this.value += this.source.slice(start, end);
  }

  onattribend(quote: QuoteType): void {
    const name = this.attribute;
    if (Object.hasOwn(this.attributes, name)) return;
    let { value } = this;
    if (quote === QuoteType.NoValue) {
      this.valueless = [...(this.valueless ?? []), name];
      if (BOOLEAN_ATTRIBUTES.has(name)) value = name;
    } else if (value.includes('&')) {
      value = this.xml ? decodeXML(value) : decodeHTMLAttribute(value);
    }
    if (name === '__proto__') this.attributes = { ...this.attributes, [name]: value };
    else this.attributes[name] = value;
  }

  onopentagend(): void {
    this.endStartTag(false);
  }

  onselfclosingtag(): void {
    this.endStartTag(true);
  }

  onclosetag(start: number, end: number): void {
    this.sink.endTag(this.name(start, end));
  }

  oncomment(start: number, end: number, closerLength: number): void {
    this.sink.comment(this.source.slice(start, end - closerLength));
  }

  oncdata(start: number, end: number, closerLength: number): void {
    this.sink.text(this.source.slice(start, end - closerLength));
  }

  ondeclaration(start: number, end: number): void {
    const data = this.source.slice(start, end);
    if (!/^doctype/i.test(data)) this.sink.comment(data);
  }

  onprocessinginstruction(start: number, end: number): void {
    this.sink.instruction(`?${this.source.slice(start, end)}`);
  }

  onattribentity(): void {}
  ontextentity(): void {}
  onend(): void {}

  private endStartTag(selfClosing: boolean): void {
    const element = this.sink.startTag(this.tag, this.attributes, selfClosing);
    if (element && this.valueless) valuelessAttributes.set(element, this.valueless);
  }

  private name(start: number, end: number): string {
    const name = this.source.slice(start, end);
    return this.xml ? name : name.toLowerCase();
  }
}
