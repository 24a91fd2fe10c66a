import { Comment, Document, type Element, type ParentNode, ProcessingInstruction, Text } from 'domhandler';
import { PageError } from '../base/errors.js';
import { LIMITS } from '../base/input-limits.js';
import { append, isBlank } from './dom-helpers.js';
import { END_RANK, ENDED_BY, HIDES_CONTENT, IN_HEAD, VOID } from './element-categories.js';
import { type Attributes, SourceElement } from './element-with-lazy-attributes.js';
import { addMark, createMarkedText, type MarkupError } from './error-and-whitespace-marks.js';
import { escapeText } from './escape.js';
import type { TokenSink } from './tokenizer.js';

export type Syntax = 'document' | 'fragment' | 'xml';

const isSkeletonTag = (name: string): name is 'html' | 'head' | 'body' =>
  name === 'html' || name === 'head' || name === 'body';

/** In SVG `<path/>` does close itself, so it is no markup error. Icons have many such tags. */
const SVG_SHAPE = /^(?:circle|ellipse|line|path|polygon|polyline|rect|stop|use)$/;

/** Turns tags and text into a tree. Tags stay as written, but a document always has its html, head and body. */
export class TreeBuilder implements TokenSink {
  readonly root = new Document([]);
  private readonly openElements: Element[] = [];
  protected current: ParentNode = this.root;
  private readonly skeleton: { html?: Element; head?: Element; body?: Element } = {};
  /** Where a comment goes once `</body>` or `</html>` has passed. Content still goes to the body. */
  private afterBody: ParentNode | undefined;
  /** Where the first `</body>` or `</html>` stands in the source. */
  private bodyEnd = 0;
  private errorCount = 0;
  /**
   * The offset of the last markup error or html, head or body tag. The effect of those depends on their context, so
   * content that holds one cannot be shared with another version of the page.
   */
  private lastContextDependentOffset = 0;
  private hasSeenEndTag = false;
  firstDoctype: string | undefined;
  readonly contentHidingErrors: MarkupError[] = [];

  constructor(
    private readonly syntax: Syntax,
    private readonly marksErrors: boolean,
  ) {}

  get body(): Element | undefined {
    return this.skeleton.body;
  }

  private get currentName(): string {
    return this.openElements.length > 0 ? this.openElements[this.openElements.length - 1].name : '';
  }

  startTag(element: SourceElement, selfClosing: boolean, start: number, end: number): void {
    const { name } = element;
    if (this.syntax === 'document') {
      if (isSkeletonTag(name)) {
        this.lastContextDependentOffset = start;
        this.startSkeletonTag(name, element.attribs, start);
        return;
      }
      this.afterBody = undefined;
      if (this.isOutsideContent()) this.startSkeletonTag(IN_HEAD.has(name) ? 'head' : 'body', {}, start);
    }
    const isHtml = this.syntax !== 'xml';
    while (isHtml && ENDED_BY.get(this.currentName)?.has(name)) this.closeUnclosed(this.openElements.length - 1, start);
    append(this.current, element);
    if (isHtml && VOID.has(name)) return;
    if (!selfClosing) {
      element.contentStart = end;
      this.enter(element);
    } else if (
      this.marksErrors &&
      !(SVG_SHAPE.test(name) && this.openElements.some((ancestor) => ancestor.name === 'svg'))
    ) {
      this.markLeftOpen(element, this.createError('self-closed', name, end - 2, end, `></${name}>`));
    }
  }

  endTag(name: string, start: number, end: number): void {
    this.hasSeenEndTag = true;
    if (this.syntax === 'document' && isSkeletonTag(name)) {
      this.lastContextDependentOffset = start;
      if (name === 'head' && !this.skeleton.body) this.closeUnclosed(Math.min(1, this.openElements.length), start);
      if (name === 'head' || !this.skeleton.body) return;
      if (!this.afterBody) this.bodyEnd = start;
      this.afterBody = name === 'body' ? this.skeleton.html : this.root;
      return;
    }
    if (name === this.currentName) this.close(start);
    else if (name === 'br' && this.syntax !== 'xml') this.startTag(new SourceElement(name, {}), true, start, end);
    else if (!this.closeOuter(name, start) && this.marksErrors && !this.isOutsideContent())
      append(this.current, createMarkedText(this.createError('stray', name, start, end, '')));
  }

  text(data: string, start: number): void {
    if (this.admitsText(data, start)) append(this.current, new Text(data));
  }

  characterData(data: string, start: number, end: number): void {
    if (!data || !this.admitsText(data, start)) return;
    const error = this.createError('cdata', '', start, end, escapeText(data));
    append(this.current, this.marksErrors ? createMarkedText(error, data) : new Text(data));
  }

  doctype(written: string): void {
    if (!this.skeleton.html && !this.hasSeenEndTag) this.firstDoctype ??= written;
  }

  finish(end: number): void {
    this.closeUnclosed(0, this.afterBody ? this.bodyEnd : end);
  }

  comment(data: string): void {
    append(this.afterBody ?? this.current, new Comment(data));
  }

  instruction(data: string): void {
    append(this.current, new ProcessingInstruction(/^\S*/.exec(data)?.[0] ?? '', data));
  }

  private isOutsideContent(): boolean {
    const { html, head, body } = this.skeleton;
    return !body && (this.current === this.root || this.current === html || this.current === head);
  }

  private admitsText(data: string, start: number): boolean {
    if (this.syntax !== 'document' || !(this.afterBody || this.isOutsideContent())) return true;
    if (isBlank(data)) return false;
    if (!this.skeleton.body) {
      const paragraph = new SourceElement('p', {});
      this.startTag(paragraph, false, start, start);
      if (this.marksErrors) addMark(paragraph, this.createError('unopened', 'p', start, start, '<p>'));
    }
    this.afterBody = undefined;
    return true;
  }

  private close(at: number): void {
    const element = this.current as SourceElement;
    if (this.lastContextDependentOffset < element.contentStart) element.contentEnd = at;
    this.closeTo(this.openElements.length - 1);
  }

  /** Closes the nearest open element with this name, and returns whether there was one. */
  private closeOuter(name: string, at: number): boolean {
    const rank = END_RANK.get(name) ?? 0;
    for (let depth = this.openElements.length - 1; depth >= 0; depth--) {
      const candidate = this.openElements[depth].name;
      if (candidate === name) {
        this.closeUnclosed(depth + 1, at);
        this.closeTo(depth);
        return true;
      }
      if (this.syntax !== 'xml' && (END_RANK.get(candidate) ?? 0) > rank) break;
    }
    return false;
  }

  /** A repeated html, head or body tag adds its attributes to the first, as in a browser. */
  private startSkeletonTag(name: 'html' | 'head' | 'body', attributes: Attributes, at: number): void {
    this.skeleton.html ??= this.openImpliedElement('html');
    if (name !== 'html' && !this.skeleton.body) {
      this.closeUnclosed(1, at);
      const existing = this.skeleton[name];
      if (existing) this.enter(existing);
      else this.skeleton[name] = this.openImpliedElement(name);
    }
    const element = this.skeleton[name] ?? this.skeleton.html;
    element.attribs = { ...element.attribs, ...attributes, ...element.attribs };
  }

  private openImpliedElement(name: string): Element {
    const element = new SourceElement(name, {});
    append(this.current, element);
    this.enter(element);
    return element;
  }

  private enter(element: Element): void {
    if (this.openElements.push(element) > LIMITS.nestingDepth) {
      throw new PageError(`elements are nested deeper than the limit of ${LIMITS.nestingDepth} levels`);
    }
    this.current = element;
  }

  /** Closes the open elements from `depth` inwards, and marks their missing end tags. */
  private closeUnclosed(depth: number, at: number): void {
    for (let index = this.openElements.length - 1; this.marksErrors && index >= depth; index--) {
      const { name } = this.openElements[index];
      if (!isSkeletonTag(name))
        this.markLeftOpen(this.openElements[index], this.createError('unclosed', name, at, at, `</${name}>`));
    }
    this.closeTo(depth);
  }

  private markLeftOpen(element: Element, error: MarkupError): void {
    addMark(element, error);
    if (HIDES_CONTENT.has(element.name) || 'hidden' in element.attribs) this.contentHidingErrors.push(error);
  }

  private createError(
    kind: MarkupError['kind'],
    name: string,
    start: number,
    end: number,
    repair: string,
  ): MarkupError {
    this.lastContextDependentOffset = Math.max(this.lastContextDependentOffset, start);
    return { kind, name, start, end, repair, order: this.errorCount++ };
  }

  private closeTo(depth: number): void {
    while (this.openElements.length > depth) this.openElements.pop();
    this.current = depth > 0 ? this.openElements[depth - 1] : this.root;
  }
}
