import { Comment, Document, type Element, type ParentNode, ProcessingInstruction, Text } from 'domhandler';
import { PageError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { END_RANK, ENDED_BY, HIDES_CONTENT, IN_HEAD, VOID } from './elements.js';
import { escapeText } from './escape.js';
import { addMark, type Flaw, markedText } from './marks.js';
import { append, isBlank } from './nodes.js';
import type { TokenSink } from './scanner.js';
import { type Attributes, SourceElement } from './source-element.js';

export type Syntax = 'document' | 'fragment' | 'xml';

const isFrame = (name: string): name is 'html' | 'head' | 'body' =>
  name === 'html' || name === 'head' || name === 'body';

/** Icons have many of these, and in SVG they do close themselves. */
const SVG_SHAPE = /^(?:circle|ellipse|line|path|polygon|polyline|rect|stop|use)$/;

/** Turns tags and text into a tree. Tags stay as written, but a document always has its html, head and body. */
export class TreeBuilder implements TokenSink {
  readonly root = new Document([]);
  private readonly open: Element[] = [];
  protected current: ParentNode = this.root;
  private readonly frame: { html?: Element; head?: Element; body?: Element } = {};
  /** Where a comment goes once `</body>` or `</html>` has passed. Content still goes to the body. */
  private afterBody: ParentNode | undefined;
  /** Where that end tag stands in the source. */
  private bodyEnd = 0;
  private flawCount = 0;
  /** Where the last flaw or tag of the frame stands, whose effect depends on what lies around it. */
  private lastOddity = 0;
  private hasSeenEndTag = false;
  firstDoctype: string | undefined;
  readonly swallowers: Flaw[] = [];

  constructor(
    private readonly syntax: Syntax,
    private readonly marksFlaws: boolean,
  ) {}

  get body(): Element | undefined {
    return this.frame.body;
  }

  private get currentName(): string {
    return this.open.length > 0 ? this.open[this.open.length - 1].name : '';
  }

  startTag(element: SourceElement, selfClosing: boolean, start: number, end: number): void {
    const { name } = element;
    if (this.syntax === 'document') {
      if (isFrame(name)) {
        this.lastOddity = start;
        this.startFrame(name, element.attribs, start);
        return;
      }
      this.afterBody = undefined;
      if (this.isOutsideContent()) this.startFrame(IN_HEAD.has(name) ? 'head' : 'body', {}, start);
    }
    const isHtml = this.syntax !== 'xml';
    while (isHtml && ENDED_BY.get(this.currentName)?.has(name)) this.abandon(this.open.length - 1, start);
    append(this.current, element);
    if (isHtml && VOID.has(name)) return;
    if (!selfClosing) {
      element.contentStart = end;
      this.enter(element);
    } else if (this.marksFlaws && !(SVG_SHAPE.test(name) && this.open.some((above) => above.name === 'svg'))) {
      this.markOpen(element, this.flaw('self-closed', name, end - 2, end, `></${name}>`));
    }
  }

  endTag(name: string, start: number, end: number): void {
    this.hasSeenEndTag = true;
    if (this.syntax === 'document' && isFrame(name)) {
      this.lastOddity = start;
      if (name === 'head' && !this.frame.body) this.abandon(Math.min(1, this.open.length), start);
      if (name === 'head' || !this.frame.body) return;
      if (!this.afterBody) this.bodyEnd = start;
      this.afterBody = name === 'body' ? this.frame.html : this.root;
      return;
    }
    if (name === this.currentName) this.close(start);
    else if (name === 'br' && this.syntax !== 'xml') this.startTag(new SourceElement(name, {}), true, start, end);
    else if (!this.closeOuter(name, start) && this.marksFlaws && !this.isOutsideContent())
      append(this.current, markedText(this.flaw('stray', name, start, end, '')));
  }

  text(data: string, start: number): void {
    if (this.admitsText(data, start)) append(this.current, new Text(data));
  }

  characterData(data: string, start: number, end: number): void {
    if (!data || !this.admitsText(data, start)) return;
    const flaw = this.flaw('cdata', '', start, end, escapeText(data));
    append(this.current, this.marksFlaws ? markedText(flaw, data) : new Text(data));
  }

  doctype(written: string): void {
    if (!this.frame.html && !this.hasSeenEndTag) this.firstDoctype ??= written;
  }

  finish(end: number): void {
    this.abandon(0, this.afterBody ? this.bodyEnd : end);
  }

  comment(data: string): void {
    append(this.afterBody ?? this.current, new Comment(data));
  }

  instruction(data: string): void {
    append(this.current, new ProcessingInstruction(/^\S*/.exec(data)?.[0] ?? '', data));
  }

  private isOutsideContent(): boolean {
    const { html, head, body } = this.frame;
    return !body && (this.current === this.root || this.current === html || this.current === head);
  }

  private admitsText(data: string, start: number): boolean {
    if (this.syntax !== 'document' || !(this.afterBody || this.isOutsideContent())) return true;
    if (isBlank(data)) return false;
    if (!this.frame.body) {
      const paragraph = new SourceElement('p', {});
      this.startTag(paragraph, false, start, start);
      if (this.marksFlaws) addMark(paragraph, this.flaw('unopened', 'p', start, start, '<p>'));
    }
    this.afterBody = undefined;
    return true;
  }

  private close(at: number): void {
    const element = this.current as SourceElement;
    if (this.lastOddity < element.contentStart) element.contentEnd = at;
    this.closeTo(this.open.length - 1);
  }

  /** Whether there was such an element to close. */
  private closeOuter(name: string, at: number): boolean {
    const rank = END_RANK.get(name) ?? 0;
    for (let depth = this.open.length - 1; depth >= 0; depth--) {
      const candidate = this.open[depth].name;
      if (candidate === name) {
        this.abandon(depth + 1, at);
        this.closeTo(depth);
        return true;
      }
      if (this.syntax !== 'xml' && (END_RANK.get(candidate) ?? 0) > rank) break;
    }
    return false;
  }

  /** A repeated html, head or body tag adds its attributes to the first, as in a browser. */
  private startFrame(name: 'html' | 'head' | 'body', attributes: Attributes, at: number): void {
    this.frame.html ??= this.imply('html');
    if (name !== 'html' && !this.frame.body) {
      this.abandon(1, at);
      const existing = this.frame[name];
      if (existing) this.enter(existing);
      else this.frame[name] = this.imply(name);
    }
    const element = this.frame[name] ?? this.frame.html;
    element.attribs = { ...element.attribs, ...attributes, ...element.attribs };
  }

  private imply(name: string): Element {
    const element = new SourceElement(name, {});
    append(this.current, element);
    this.enter(element);
    return element;
  }

  private enter(element: Element): void {
    if (this.open.push(element) > LIMITS.nestingDepth) {
      throw new PageError(`elements are nested deeper than the limit of ${LIMITS.nestingDepth} levels`);
    }
    this.current = element;
  }

  /** Closes elements whose end tags have not come. */
  private abandon(depth: number, at: number): void {
    for (let index = this.open.length - 1; this.marksFlaws && index >= depth; index--) {
      const { name } = this.open[index];
      if (!isFrame(name)) this.markOpen(this.open[index], this.flaw('unclosed', name, at, at, `</${name}>`));
    }
    this.closeTo(depth);
  }

  private markOpen(element: Element, flaw: Flaw): void {
    addMark(element, flaw);
    if (HIDES_CONTENT.has(element.name) || 'hidden' in element.attribs) this.swallowers.push(flaw);
  }

  private flaw(kind: Flaw['kind'], name: string, start: number, end: number, mended: string): Flaw {
    this.lastOddity = Math.max(this.lastOddity, start);
    return { kind, name, start, end, mended, order: this.flawCount++ };
  }

  private closeTo(depth: number): void {
    while (this.open.length > depth) this.open.pop();
    this.current = depth > 0 ? this.open[depth - 1] : this.root;
  }
}
