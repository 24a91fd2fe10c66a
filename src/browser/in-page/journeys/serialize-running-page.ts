/**
 * The page's HTML with its shadow roots, and with what a step can change besides: the values of fields, the focus and
 * open popovers. It works on a copy, as the page must go on running for the next step.
 */
export function serializeRunningPage(hide: string[]): string {
  const PASSWORD_MASK = '•••';
  // In a document without a window, a copy loads nothing and runs no custom element's code.
  const inert = document.implementation.createHTMLDocument();
  const shadowRoots: ShadowRoot[] = [];

  // `instanceof` would fail for the nodes of a frame.
  const isElement = (node: Node): node is Element => node.nodeType === Node.ELEMENT_NODE;
  const readValue = (field: HTMLInputElement): string | undefined => {
    if (field.localName === 'select')
      return Array.from(field.querySelectorAll<HTMLOptionElement>(':checked'), ({ label }) => label).join(', ');
    if (/^(?:checkbox|radio)$/.test(field.type) || field.value === field.defaultValue) return undefined;
    return field.type === 'password' || /-password\b/.test(field.autocomplete) ? PASSWORD_MASK : field.value;
  };
  const markState = (element: Element, copy: Element): void => {
    const mark = (name: string, value: string | false | undefined): void => {
      if (typeof value === 'string') copy.setAttribute(`data-sitediff-${name}`, value);
    };
    if (element.matches('input, textarea, select')) {
      const field = element as HTMLInputElement;
      mark('value', readValue(field));
      mark('checked', field.indeterminate ? 'mixed' : field.checked !== field.defaultChecked && String(field.checked));
      if (field.type === 'password' && field.defaultValue) copy.setAttribute('value', PASSWORD_MASK);
    }
    mark('focus', element.matches(':focus:not(body, iframe)') && '');
    mark('open', element.matches(':popover-open') && '');
    if (copy.hasAttribute('data-sitediff-lazy')) copy.setAttribute('loading', 'lazy');
    copy.removeAttribute('data-sitediff-lazy');
    // Scripts often insert their rules straight into a sheet, and leave its element empty.
    if (element instanceof HTMLStyleElement && !element.textContent)
      copy.textContent = Array.from(element.sheet?.cssRules ?? [], ({ cssText }) => cssText).join('\n');
  };
  const copyChildren = (from: Node, to: ParentNode): void => {
    for (const child of from.childNodes) {
      if (!isElement(child)) to.append(inert.importNode(child));
      else if (!hide.some((selector) => child.matches(selector))) to.append(copyElement(child), ...copyFrame(child));
    }
  };
  /** A step may work in a frame. HTML has no place for a frame's content, so it follows the frame. */
  const copyFrame = (element: Element): Element[] => {
    const body = (element as HTMLIFrameElement).contentDocument?.body;
    if (!body) return [];
    const holder = inert.createElement('sitediff-frame');
    copyChildren(body, holder);
    return [holder];
  };
  const copyElement = (element: Element): Element => {
    const copy = inert.importNode(element, element.localName === 'template');
    // A visitor with scripts gets nothing of what a `noscript` holds.
    if (element.localName === 'noscript') return copy;
    copyChildren(element, copy);
    markState(element, copy);
    if (element.shadowRoot) {
      const root = copy.shadowRoot ?? copy.attachShadow({ mode: 'open' });
      root.replaceChildren();
      shadowRoots.push(root);
      copyChildren(element.shadowRoot, root);
    }
    return copy;
  };

  const holder = inert.createElement('div');
  holder.append(copyElement(document.documentElement));
  const { doctype } = document;
  return `${doctype ? new XMLSerializer().serializeToString(doctype) : ''}\n${holder.getHTML({ shadowRoots })}\n`;
}
