/**
 * A bundler removes a page's own script tag if it asked for that file before it had run, which is a race. So removals
 * are noted, and `serialize` takes back those of tags that the page was served with.
 */
export function keepScripts(): void {
  const state = window.__sitediff;
  state.removedScripts = [];
  new MutationObserver((records) => {
    for (const { removedNodes, previousSibling, target } of records) {
      const [script] = removedNodes;
      if (removedNodes.length === 1 && script instanceof HTMLScriptElement && script.src)
        state.removedScripts.unshift({ script, parent: target as Element, previous: previousSibling as ChildNode });
    }
  }).observe(document, { childList: true, subtree: true });
}
