export interface Serializing {
  hide: string[];
  servedScripts: string[];
  /** Where a script sends the visitor. As a refresh tag, it is compared and crawled. */
  leavesFor?: string;
}

/** The page as its scripts have left it, with its shadow roots and less what is to be hidden. */
export function serialize({ hide, servedScripts, leavesFor }: Serializing): string {
  const state = window.__sitediff;
  state.freeze();
  for (const { script, parent, previous } of state.removedScripts) {
    if (script.isConnected || !servedScripts.includes(script.getAttribute('src') ?? '')) continue;
    if (Array.from(document.scripts).some(({ src }) => src === script.src)) continue;
    if (previous?.parentNode === parent) previous.after(script);
    else parent.prepend(script);
  }
  const roots = state.roots();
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
