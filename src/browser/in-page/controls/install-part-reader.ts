import type { Box } from '../../drawn-page-types.js';
import type { VisibleParts } from './shared-state-types.js';

/** Installs the means to list the texts and elements that a visitor can see. */
export function installPartReader(): void {
  type Edges = [left: number, top: number, right: number, bottom: number];
  /** Text for screen readers is clipped to one pixel. */
  const MIN_SIZE = 1.5;
  const state = window.__sitediffControls;

  const intersect = (a: Edges, b: Edges): Edges =>
    a.map((edge, side) => (side < 2 ? Math.max : Math.min)(edge, b[side])) as Edges;
  const toEdges = ({ left, top, right, bottom }: DOMRect): Edges => [left, top, right, bottom];
  const hasArea = ([left, top, right, bottom]: Edges, size: number): boolean =>
    right - left >= size && bottom - top >= size;

  /** What an element lets its content show. A visitor can scroll to the rest of a scroll container. */
  const clipContent = (
    element: Element,
    { overflowX, overflowY, display }: CSSStyleDeclaration,
    clip: Edges,
  ): Edges => {
    const isPage = element === document.body || element === document.documentElement;
    if (isPage || /^(?:inline|contents)$/.test(display) || (overflowX === 'visible' && overflowY === 'visible'))
      return clip;
    const own = toEdges(element.getBoundingClientRect());
    const shown = intersect(own, clip);
    const scrolls = (side: number): boolean => /auto|scroll/.test(side % 2 ? overflowY : overflowX);
    return shown.map((edge, side) => {
      if ((side % 2 ? overflowY : overflowX) === 'visible') return clip[side];
      return scrolls(side) && hasArea(shown, 1) ? (side < 2 ? -Infinity : Infinity) : edge;
    }) as Edges;
  };

  const readContent = (element: Element): { words: string; url?: string } => {
    if (element instanceof HTMLInputElement) {
      const { type, value, checked, placeholder } = element;
      if (type === 'checkbox' || type === 'radio') return { words: checked ? '☑' : '☐' };
      return { words: type === 'password' ? '•••' : value || placeholder };
    }
    if (element instanceof HTMLTextAreaElement) return { words: element.value || element.placeholder };
    if (element instanceof HTMLSelectElement) return { words: element.selectedOptions[0]?.label ?? '' };
    if (element instanceof HTMLAnchorElement) return { words: '', url: element.href || undefined };
    const { currentSrc, src } = element as HTMLImageElement;
    return { words: '', url: (typeof src === 'string' && (currentSrc || src)) || undefined };
  };

  state.readVisibleParts = (withFading) => {
    const parts: VisibleParts = new Map();
    const range = document.createRange();
    const add = (node: Node, rect: DOMRect, clip: Edges, content: { words: string; url?: string }): void => {
      const isText = node instanceof Text;
      if (!hasArea(intersect(toEdges(rect), clip), isText ? MIN_SIZE : 0.5)) return;
      const box = [rect.left + scrollX, rect.top + scrollY, rect.width, rect.height].map(Math.round) as Box;
      parts.set(node, { name: isText ? '#text' : (node as Element).localName, ...content, box });
    };
    const { scrollWidth, scrollHeight } = document.scrollingElement ?? document.documentElement;
    const hidesSideways = [document.documentElement, document.body].some(
      (element) => element && /hidden|clip/.test(getComputedStyle(element).overflowX),
    );
    const reach = hidesSideways ? 0 : scrollWidth - innerWidth;
    const left = getComputedStyle(document.body ?? document.documentElement).direction === 'rtl' ? -reach : 0;
    const page: Edges = [left - scrollX, -scrollY, left + innerWidth + reach - scrollX, scrollHeight - scrollY];

    /** `clips` are those for content in the flow, and for content that is absolutely positioned. */
    const visit = (element: Element, clips: [Edges, Edges]): void => {
      const style = getComputedStyle(element);
      const { display, position, opacity, visibility } = style;
      if (display === 'none' || (opacity === '0' && !withFading)) return;
      if (display !== 'contents' && !element.checkVisibility()) return;
      const isCutAway = /^inset\((?:[^)]*\b100%|50%\))|^(?:circle|ellipse)\(0(?:px|%)/.test(style.clipPath);
      if (isCutAway || (position === 'absolute' && /^rect\((?:[01]px,? ?){4}\)/.test(style.clip))) return;
      const view: Edges = [0, 0, innerWidth, innerHeight];
      const clip = position === 'fixed' ? view : clips[position === 'absolute' ? 1 : 0];
      if (visibility === 'visible') add(element, element.getBoundingClientRect(), clip, readContent(element));
      if (/^(?:select|textarea)$/.test(element.localName) || style.contentVisibility === 'hidden') return;

      const inner = clipContent(element, style, clip);
      const isContainingBlock = position !== 'static' || style.transform !== 'none';
      const assigned = element instanceof HTMLSlotElement ? element.assignedNodes() : [];
      const showsText = visibility === 'visible' && !(element instanceof HTMLDetailsElement && !element.open);
      for (const child of assigned.length > 0 ? assigned : (element.shadowRoot ?? element).childNodes) {
        if (child instanceof Element) visit(child, [inner, isContainingBlock ? inner : clips[1]]);
        else if (child instanceof Text && showsText && child.data.trim()) {
          range.selectNodeContents(child);
          add(child, range.getBoundingClientRect(), inner, { words: child.data.replace(/\s+/g, ' ').trim() });
        }
      }
    };
    visit(document.documentElement, [page, page]);
    return parts;
  };
}
