export interface SerializeOptions {
  hide: string[];
  /** The `src` of each script tag in the HTML that the server sent. */
  servedScripts: string[];
  /** The URL to which a script redirects. It is written as a refresh tag, so that it is compared and crawled. */
  leavesFor?: string;
}

/** The page's HTML as its scripts have left it, with its shadow roots and without the elements in `hide`. */
export function serializeDom({ hide, servedScripts, leavesFor }: SerializeOptions): string {
  const state = window.__sitediff;
  state.freezeTimers();
  // Our own styles, such as those that lift a scroll lock, are not the page's.
  for (const restore of state.undoStack.splice(0).reverse()) restore();
  for (const { script, parent, previous } of state.removedScripts) {
    if (script.isConnected || !servedScripts.includes(script.getAttribute('src') ?? '')) continue;
    if (Array.from(document.scripts).some(({ src }) => src === script.src)) continue;
    if (previous?.parentNode === parent) previous.after(script);
    else parent.prepend(script);
  }
  const roots = state.findRoots();
  for (const root of roots) {
    for (const hidden of hide.flatMap((selector) => [...root.querySelectorAll(selector)])) hidden.remove();
    for (const lazy of root.querySelectorAll('[data-sitediff-lazy]')) {
      lazy.setAttribute('loading', 'lazy');
      lazy.removeAttribute('data-sitediff-lazy');
    }
    // Scripts often insert their rules straight into a sheet, and leave its element empty.
    for (const style of root.querySelectorAll('style'))
      if (!style.textContent)
        style.textContent = Array.from(style.sheet?.cssRules ?? [], ({ cssText }) => cssText).join('\n');
  }
  const { doctype, documentElement: html } = document;
  const refresh = { httpEquiv: 'refresh', content: `0; url=${leavesFor}` };
  if (leavesFor) document.head?.append(Object.assign(document.createElement('meta'), refresh));
  const shadowRoots = roots.filter((root) => root instanceof ShadowRoot);
  const startTag = (html.cloneNode() as Element).outerHTML.replace(/<\/[^<]*$/, '');
  return `${doctype ? new XMLSerializer().serializeToString(doctype) : ''}\n${startTag}${html.getHTML({ shadowRoots })}</html>\n`;
}
