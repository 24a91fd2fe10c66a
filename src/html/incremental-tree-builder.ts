import { type Element, isTag, type ParentNode } from 'domhandler';
import type { SourceElement } from './element-with-lazy-attributes.js';
import { TreeBuilder } from './tree-builder.js';

/** Which elements of the earlier version are tried as a match, as offsets from the expected one. */
const NEARBY_OFFSETS = [0, 1, 2, -1, 3, -2];

interface ChildCursor {
  /** The child elements of the parent's counterpart in the earlier version. */
  candidates: SourceElement[];
  expectedIndex: number;
}

/** The tree of an earlier version of a page, and its source. */
export interface EarlierVersion {
  body: Element | undefined;
  source: string;
}

/**
 * Builds the tree of a page that is mostly like an earlier version. An element whose content has the same source in
 * both is not parsed again: the two elements share their children, so neither tree may be edited afterwards.
 */
export class IncrementalTreeBuilder extends TreeBuilder {
  private readonly cursors = new Map<ParentNode, ChildCursor>();

  constructor(
    private readonly source: string,
    private readonly earlier: EarlierVersion,
  ) {
    super('document', true);
  }

  skipContent(element: SourceElement, start: number): number {
    const cursor = this.current === element ? this.findCursor(element.parent as ParentNode) : undefined;
    if (!cursor) return start;
    const { candidates, expectedIndex } = cursor;
    for (const offset of NEARBY_OFFSETS) {
      const counterpart = candidates[expectedIndex + offset];
      if (counterpart?.name !== element.name || !this.hasSameSource(counterpart, start)) continue;
      cursor.expectedIndex += offset + 1;
      element.children = counterpart.children;
      counterpart.shared ??= {};
      element.shared = counterpart.shared;
      return start + counterpart.contentEnd - counterpart.contentStart;
    }
    const offset = NEARBY_OFFSETS.find((nearby) => candidates[expectedIndex + nearby]?.name === element.name);
    if (offset !== undefined) {
      cursor.expectedIndex += offset + 1;
      this.pairWith(element, candidates[expectedIndex + offset]);
    }
    return start;
  }

  private findCursor(parent: ParentNode): ChildCursor | undefined {
    if (parent === this.body && this.earlier.body && !this.cursors.has(parent))
      this.pairWith(parent, this.earlier.body);
    return this.cursors.get(parent);
  }

  /**
   * Two elements are matched only if their ancestors have the same names, because ancestors decide how content is
   * parsed.
   */
  private pairWith(element: ParentNode, counterpart: Element): void {
    const candidates = counterpart.children.filter(
      (child) => isTag(child) && (child as SourceElement).contentStart > 0,
    );
    this.cursors.set(element, { candidates: candidates as SourceElement[], expectedIndex: 0 });
  }

  /** Whether the source at `start` repeats an earlier element's content, followed by its end tag. */
  private hasSameSource({ name, contentStart, contentEnd }: SourceElement, start: number): boolean {
    const end = start + contentEnd - contentStart;
    return (
      contentEnd > 0 &&
      this.source.startsWith(`</${name}>`, end) &&
      this.source.slice(start, end) === this.earlier.source.slice(contentStart, contentEnd)
    );
  }
}
