/**
 * A bundler's loader removes a script tag if it asks for that file before the tag has run, which is a race. So removed
 * tags are noted, and serializing puts back those that the page was served with.
 */
export function watchRemovedScripts(): void {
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
