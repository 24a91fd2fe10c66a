import { type Element, isTag, type ParentNode } from 'domhandler';
import type { SourceElement } from './source-element.js';
import { TreeBuilder } from './tree-builder.js';

/** Which of the model's elements are tried, counted from the one whose turn it is. */
const NEAR = [0, 1, 2, -1, 3, -2];

interface Guide {
  /** The elements in the model of an element. */
  candidates: SourceElement[];
  turn: number;
}

/** The tree of an earlier version of a page, and its source. */
export interface Model {
  body: Element | undefined;
  source: string;
}

/**
 * Builds a page that is mostly like its model. An element that is spelled as its counterpart there is not read: it
 * shares that one's children, so neither tree may be edited afterwards.
 */
export class FollowingBuilder extends TreeBuilder {
  private readonly guides = new Map<ParentNode, Guide>();

  constructor(
    private readonly source: string,
    private readonly model: Model,
  ) {
    super('document', true);
  }

  skipContent(element: SourceElement, start: number): number {
    const guide = this.current === element ? this.guideOf(element.parent as ParentNode) : undefined;
    if (!guide) return start;
    const { candidates, turn } = guide;
    for (const step of NEAR) {
      const old = candidates[turn + step];
      if (old?.name !== element.name || !this.isSpelledLike(old, start)) continue;
      guide.turn += step + 1;
      element.children = old.children;
      old.shared ??= {};
      element.shared = old.shared;
      return start + old.contentEnd - old.contentStart;
    }
    const step = NEAR.find((one) => candidates[turn + one]?.name === element.name);
    if (step !== undefined) {
      guide.turn += step + 1;
      this.follow(element, candidates[turn + step]);
    }
    return start;
  }

  private guideOf(parent: ParentNode): Guide | undefined {
    if (parent === this.body && this.model.body && !this.guides.has(parent)) this.follow(parent, this.model.body);
    return this.guides.get(parent);
  }

  /** Only elements whose ancestors have the same names are held against each other, as those decide how they are read. */
  private follow(element: ParentNode, old: Element): void {
    const candidates = old.children.filter((child) => isTag(child) && (child as SourceElement).contentStart > 0);
    this.guides.set(element, { candidates: candidates as SourceElement[], turn: 0 });
  }

  /** The end tag must follow. */
  private isSpelledLike({ name, contentStart, contentEnd }: SourceElement, start: number): boolean {
    const end = start + contentEnd - contentStart;
    return (
      contentEnd > 0 &&
      this.source.startsWith(`</${name}>`, end) &&
      this.source.slice(start, end) === this.model.source.slice(contentStart, contentEnd)
    );
  }
}
