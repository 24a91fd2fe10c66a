import type { Box, DrawnNode, NodeQuery } from '../drawn-page-types.js';

/** The drawn nodes in document order, as JSON. Styles are computed values, not resolved ones: `auto` stays `auto`. */
export function readDrawnNodes(query: NodeQuery): string {
  const { selectors } = query;
  const properties = [...query.properties, ...query.supportingProperties];
  const nodes: DrawnNode[] = [];
  const elements: Element[] = [];
  const hashText = (text: string): string => {
    let hash = 0x811c9dc5;
    for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
    return (hash >>> 0).toString(16);
  };
  const matches = (element: Element, selector: string): boolean => {
    try {
      return element.matches(selector);
    } catch {
      return false;
    }
  };
  const toBox = ({ x, y, width, height }: DOMRect, [left, top]: number[]): Box => [x + left, y + top, width, height];

  const isUnseen = (element: Element, [, , width, height]: Box): boolean => {
    const { visibility, overflow } = getComputedStyle(element);
    return visibility === 'hidden' || (width <= 1 && height <= 1 && overflow === 'hidden');
  };

  const printAttributes = (element: Element, names: string): string =>
    names
      .split(' ')
      .flatMap((name) => (element.hasAttribute(name) ? [`${name}="${element.getAttribute(name)}"`] : []))
      .join(' ');
  const readPixels = (canvas: HTMLCanvasElement): string => {
    try {
      return canvas.toDataURL();
    } catch {
      // A canvas that holds a cross-origin image is tainted, and cannot be read.
      return '';
    }
  };

  const describeState = (element: Element): string => {
    const field = element as HTMLInputElement & HTMLTableCellElement & HTMLSelectElement;
    if (element.localName === 'canvas') return `a drawing, ${hashText(readPixels(element as HTMLCanvasElement))}`;
    if (element.namespaceURI?.endsWith('svg'))
      return Array.from(element.attributes, ({ name, value }) =>
        /^(?:class|id|style|data-|aria-|xmlns)/.test(name) ? '' : `${name}="${value}"`,
      )
        .filter(Boolean)
        .sort()
        .join(' ');
    if (element.localName === 'select')
      return Array.from(
        field.multiple || field.size > 1 ? field.options : field.selectedOptions,
        ({ text }) => text,
      ).join(', ');
    if (element.localName === 'iframe' && !(element as HTMLIFrameElement).contentDocument)
      return printAttributes(element, 'srcdoc');
    if (/^(?:input|textarea|progress|meter)$/.test(element.localName))
      return [
        field.type,
        /checkbox|radio/.test(field.type) ? field.checked && 'checked' : field.value || field.placeholder,
        field.disabled && 'disabled',
        printAttributes(element, 'size rows cols min max low high optimum'),
      ]
        .filter(Boolean)
        .join(', ');
    const isAlt = element.localName === 'img' && (element as HTMLImageElement).naturalWidth === 0;
    return printAttributes(element, isAlt ? 'alt' : 'colspan rowspan start reversed open value');
  };

  const listDrawnChildren = (element: Element): Iterable<Node> => {
    const slotted = element.localName === 'slot' ? (element as HTMLSlotElement).assignedNodes() : [];
    const framed = (element as HTMLIFrameElement).contentDocument?.documentElement;
    if (/^(?:canvas|textarea|select|video|audio|noscript|iframe)$/.test(element.localName))
      return framed ? [framed] : [];
    if (element.matches('details:not([open])'))
      return [...element.children].filter(({ localName }) => localName === 'summary');
    return slotted.length > 0 ? slotted : (element.shadowRoot ?? element).childNodes;
  };

  const readPseudoElement = (style: CSSStyleDeclaration, name: string, parent: number): DrawnNode => {
    const { label, box } = nodes[parent];
    // A pseudo-element has only resolved values, whose sizes and offsets would change with the layout around it.
    const styles = properties.map((one) =>
      /^(?:width|height|top|right|bottom|left|transform-origin|.*-size)$/.test(one) && one !== 'font-size'
        ? ''
        : style.getPropertyValue(one),
    );
    return { name, label: label + name, parent, box, styles, state: style.content, rules: [], text: '' };
  };
  const addGeneratedContent = (element: Element, name: string, parent: number): void => {
    const style = getComputedStyle(element, name);
    if (style.content !== 'none' && style.content !== 'normal') nodes.push(readPseudoElement(style, name, parent));
  };
  const hasPart = (element: Element, name: string, display: string): boolean => {
    if (name === '::placeholder') return element.matches(':placeholder-shown');
    if (name === '::file-selector-button') return element.matches('input[type=file i]');
    if (name === '::backdrop') return element.matches(':modal, :popover-open');
    if (name === '::marker') return display.includes('list-item');
    return !/^(?:inline|contents|.*flex|.*grid)$/.test(display) && /\S/.test(element.textContent ?? '');
  };

  /** The last word of the line so far, with the space after it. */
  let lastWord = '';
  const visit = (node: Node, parent: number, offset: number[]): string => {
    if (node.nodeType === Node.TEXT_NODE) {
      const keepsSpaces =
        /^\s|\s\s|\n|\s$/.test(node.nodeValue ?? '') &&
        node.parentElement &&
        getComputedStyle(node.parentElement).getPropertyValue('white-space-collapse') !== 'collapse';
      const text = keepsSpaces ? (node.nodeValue ?? '') : (node.nodeValue ?? '').replace(/[ \t\n\r\f]+/g, ' ');
      if (text !== ' ' && text !== '')
        nodes.push({
          name: '#text',
          label: '',
          parent,
          box: nodes[parent].box,
          styles: [],
          rules: [],
          text: keepsSpaces ? text : text.trim(),
          isUnseen: !!node.parentElement && isUnseen(node.parentElement, nodes[parent].box),
          previousWord: lastWord && (text.startsWith(' ') ? `${lastWord.trim()} ` : lastWord),
        });
      lastWord = /\S{1,20} ?$/.exec((lastWord + text).slice(-21))?.[0] ?? (lastWord && `${lastWord.trim()} `);
      return text;
    }
    const element = node as HTMLImageElement & HTMLVideoElement;
    if (node.nodeType !== Node.ELEMENT_NODE || /^(?:head|script|style|link|template|title)$/.test(element.localName))
      return '';
    if (element.hasAttribute('data-sitediff-hidden')) return '';
    const map = element.computedStyleMap();
    // Variables are far quicker to read as text.
    const resolved = getComputedStyle(element);
    const own: DrawnNode = {
      name: element.localName,
      label: element.localName + Array.from(element.classList, (name) => `.${name}`).join(''),
      parent,
      box: toBox(element.getBoundingClientRect(), offset),
      styles: properties.map((name) =>
        name.startsWith('--') ? resolved.getPropertyValue(name) : map.getAll(name).join(', '),
      ),
      rules: selectors.flatMap((selector, index) => (matches(element, selector) ? [index] : [])),
      text: '',
    };
    if (element.style?.length)
      own.inline = Object.fromEntries(
        Array.from(element.style, (name) => [name, element.style.getPropertyValue(name)]),
      );
    const index = nodes.push(own) - 1;
    elements[index] = element;
    if (`${map.get('display')}` === 'none') {
      Object.assign(own, { isHidden: true, text: hashText((element.textContent ?? '').replace(/\s/g, '')) });
      return element.textContent ?? '';
    }
    own.state = describeState(element);
    own.source =
      element.poster ||
      element.currentSrc ||
      (element.matches('input[type=image i]') && element.src) ||
      (element.localName === 'use' || element.localName === 'image'
        ? new URL((node as SVGUseElement).href.baseVal, node.baseURI).href
        : (node as HTMLObjectElement).data) ||
      undefined;
    const parts = query.parts.filter((name) => hasPart(element, name, `${map.get('display')}`));
    if (parts.length > 0)
      own.parts = parts.map((name) => readPseudoElement(getComputedStyle(element, name), name, index));
    const breaksLine = element.localName === 'br' || !/^(?:inline|contents)$/.test(`${map.get('display')}`);
    if (breaksLine) lastWord = '';
    addGeneratedContent(element, '::before', index);
    const inner = element.localName === 'iframe' ? own.box : offset;
    const text = Array.from(listDrawnChildren(element), (child) => visit(child, index, inner)).join('');
    addGeneratedContent(element, '::after', index);
    if (breaksLine) lastWord = '';
    own.text = hashText(text.replace(/\s/g, ''));
    return text;
  };
  visit(document.documentElement, -1, [scrollX, scrollY]);
  window.__sitediff.capturedElements = Array.from(nodes, (_, index) => elements[index]);
  // One string is sent to Node far faster than many objects.
  return JSON.stringify(nodes);
}
