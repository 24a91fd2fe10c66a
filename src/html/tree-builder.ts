import { Comment, Document, type Element, type ParentNode, ProcessingInstruction, Text } from 'domhandler';
import { PageError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { END_RANK, ENDED_BY, IN_HEAD, VOID } from './elements.js';
import { append, isBlank } from './nodes.js';
import type { TokenSink } from './scanner.js';
import { type Attributes, SourceElement } from './source-element.js';

export type Syntax = 'document' | 'fragment' | 'xml';

const isFrame = (name: string): name is 'html' | 'head' | 'body' =>
  name === 'html' || name === 'head' || name === 'body';

/** Turns tags and text into a tree. Tags stay as written, but a document always has its html, head and body. */
export class TreeBuilder implements TokenSink {
  readonly root = new Document([]);
  private readonly open: Element[] = [];
  private current: ParentNode = this.root;
  private readonly frame: { html?: Element; head?: Element; body?: Element } = {};
  /** Where a comment goes once `</body>` or `</html>` has passed. Content still goes to the body. */
  private afterBody: ParentNode | undefined;

  constructor(private readonly syntax: Syntax) {}

  private get currentName(): string {
    return this.open.length > 0 ? this.open[this.open.length - 1].name : '';
  }

  startTag(element: Element, selfClosing: boolean): void {
    const { name } = element;
    if (this.syntax === 'document') {
      if (isFrame(name)) {
        this.startFrame(name, element.attribs);
        return;
      }
      this.afterBody = undefined;
      if (this.isOutsideContent()) this.startFrame(IN_HEAD.has(name) ? 'head' : 'body', {});
    }
    const isHtml = this.syntax !== 'xml';
    while (isHtml && ENDED_BY.get(this.currentName)?.has(name)) this.closeTo(this.open.length - 1);
    append(this.current, element);
    if (!selfClosing && !(isHtml && VOID.has(name))) this.enter(element);
  }

  endTag(name: string): void {
    if (this.syntax === 'document' && isFrame(name)) {
      if (name === 'head' && !this.frame.body) this.closeTo(Math.min(1, this.open.length));
      if (name !== 'head' && this.frame.body) this.afterBody = name === 'body' ? this.frame.html : this.root;
      return;
    }
    if (name === this.currentName) this.closeTo(this.open.length - 1);
    else if (name === 'br' && this.syntax !== 'xml') this.startTag(new SourceElement(name, {}), true);
    else this.closeOuter(name);
  }

  text(data: string): void {
    if (this.syntax === 'document' && (this.afterBody || this.isOutsideContent())) {
      if (isBlank(data)) return;
      if (!this.frame.body) this.startTag(new SourceElement('p', {}), false);
      this.afterBody = undefined;
    }
    append(this.current, new Text(data));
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

  private closeOuter(name: string): void {
    const rank = END_RANK.get(name) ?? 0;
    for (let depth = this.open.length - 1; depth >= 0; depth--) {
      const candidate = this.open[depth].name;
      if (candidate === name) this.closeTo(depth);
      if (candidate === name || (this.syntax !== 'xml' && (END_RANK.get(candidate) ?? 0) > rank)) return;
    }
  }

  /** A repeated html, head or body tag adds its attributes to the first, as in a browser. */
  private startFrame(name: 'html' | 'head' | 'body', attributes: Attributes): void {
    this.frame.html ??= this.imply('html');
    if (name !== 'html' && !this.frame.body) {
      this.closeTo(1);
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

  private closeTo(depth: number): void {
    while (this.open.length > depth) this.open.pop();
    this.current = depth > 0 ? this.open[depth - 1] : this.root;
  }
}
