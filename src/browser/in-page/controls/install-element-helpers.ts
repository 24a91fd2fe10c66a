import type { ControlsState } from './shared-state-types.js';

/** Installs the means to name an element, to find it again and to aim at it. */
export function installElementHelpers(getListeners: ControlsState['getListeners']): void {
  const MAX_LABEL_LENGTH = 60;
  const state = { getListeners, actions: [] } as unknown as ControlsState;
  window.__sitediffControls = state;

  state.listElements = () => window.__sitediff.findElements().filter(({ ownerDocument }) => ownerDocument === document);
  state.getParent = (node) =>
    ((node as Element).assignedSlot ??
      node.parentElement ??
      (node.parentNode as ShadowRoot)?.host ??
      null) as HTMLElement;
  state.listAncestors = (node) => {
    const ancestors: HTMLElement[] = [];
    for (let at = state.getParent(node); at; at = state.getParent(at)) ancestors.push(at);
    return ancestors;
  };

  state.hash = (text) => {
    let [a, b] = [0x811c9dc5, 0];
    for (let index = 0; index < text.length; index++) {
      a = Math.imul(a ^ text.charCodeAt(index), 0x1000193);
      b = (Math.imul(b, 31) + text.charCodeAt(index)) | 0;
    }
    return (a >>> 0).toString(36) + (b >>> 0).toString(36);
  };
  state.hashElements = () => {
    const hashes = new Map<Element, string>();
    for (const element of state.listElements().reverse()) {
      const children = [...(element.shadowRoot?.childNodes ?? []), ...element.childNodes];
      const content = children.map((child) => hashes.get(child as Element) ?? child.nodeValue);
      const attributes = Array.from(element.attributes, ({ name, value }) => `${name}=${value}`);
      const template = element instanceof HTMLTemplateElement ? element.innerHTML : '';
      hashes.set(element, state.hash(JSON.stringify([element.localName, attributes, content, template])));
    }
    return hashes;
  };

  // biome-ignore lint/performance/useDomNodeTextContent: a label must not hold the words of a hidden menu
  const readShownText = (element?: HTMLElement): string | undefined => element?.innerText;
  const readLabel = (element: HTMLElement): string => {
    const { labels, value, type } = element as HTMLInputElement;
    const inner = element.querySelector('[aria-label], img[alt], [title], svg title');
    const candidates = [
      element.ariaLabel,
      element.ariaLabelledByElements?.map(({ textContent }) => textContent).join(' '),
      element.localName !== 'select' && readShownText(element),
      element.localName === 'input' && /^(?:button|submit|reset)$/.test(type) && value,
      readShownText(labels?.[0])?.trim().split('\n')[0],
      element.getAttribute('title'),
      element.getAttribute('alt'),
      inner && (inner.ariaLabel || inner.getAttribute('alt') || inner.getAttribute('title') || inner.textContent),
      element.querySelector('slot')?.assignedNodes()[0]?.textContent,
    ];
    const label = candidates.map((text) => (text || '').replace(/\s+/g, ' ').trim()).find(Boolean) ?? '';
    return [...label].slice(0, MAX_LABEL_LENGTH).join('');
  };
  // A form's field can take the place of the form's `children`.
  const findPosition = (element: Element): number => {
    let position = 0;
    for (let at = element.previousElementSibling; at; at = at.previousElementSibling) position++;
    return position;
  };
  const findPath = (element: Element): string =>
    [element, ...state.listAncestors(element)].map(findPosition).reverse().join('/');
  state.describe = (element) => ({
    path: findPath(element),
    tag: element.localName,
    id: element.getAttribute('id') ?? '',
    label: readLabel(element),
  });
  state.locate = ({ path, tag, id, label }) => {
    const visible = state.listElements().filter((element) => element.localName === tag && element.checkVisibility());
    const named = visible.filter((element) => readLabel(element) === label);
    return (
      named.find((element) => findPath(element) === path) ??
      visible.find((element) => id && element.getAttribute('id') === id) ??
      (label && named.length === 1 ? named[0] : undefined)
    );
  };

  state.readScrollPositions = () =>
    new Map(
      state
        .listElements()
        .filter((box) => box.scrollHeight > box.clientHeight || box.scrollWidth > box.clientWidth)
        .map((box) => [box, [box.scrollLeft, box.scrollTop]]),
    );
  state.aimAt = (element) => {
    const findPoint = (): ReturnType<ControlsState['aimAt']> => {
      const rect = [...element.getClientRects()].find(({ width, height }) => width * height > 0);
      const { left, top, width, height } = rect ?? element.getBoundingClientRect();
      const [x, y] = [left + width / 2, top + height / 2];
      let hit = document.elementFromPoint(x, y);
      for (let inner = hit; inner; inner = inner === hit ? null : inner) {
        hit = inner;
        inner = hit.shadowRoot?.elementFromPoint(x, y) ?? hit;
      }
      const hits = hit ? [hit, ...state.listAncestors(hit)] : [];
      const slotted = [...element.querySelectorAll('slot')].flatMap((slot) => slot.assignedNodes());
      const isHit =
        hits.some((one) => one === element || (one as HTMLLabelElement).control === element) ||
        slotted.some(({ parentNode }) => parentNode === hit);
      const { offsetLeft = 0, offsetTop = 0 } = visualViewport ?? {};
      return { x: x - offsetLeft, y: y - offsetTop, isCovered: !isHit };
    };
    const { width = innerWidth, height = innerHeight } = visualViewport ?? {};
    const point = findPoint();
    if (!point.isCovered && point.x >= 0 && point.y >= 0 && point.x < width && point.y < height) return point;
    element.scrollIntoView({ block: 'center', inline: 'nearest', behavior: 'instant' });
    return findPoint();
  };
}
