/**
 * Each same-origin iframe registers with its parent, so that listing them needs no walk through the DOM.
 * `window.frames` would miss those in shadow roots.
 */
export function registerIframes(): void {
  const state = window.__sitediff;
  state.iframes ??= new Set();
  frameElement?.ownerDocument.defaultView?.__sitediff?.iframes.add(frameElement as HTMLIFrameElement);
  state.listFrameStates = () => {
    // An iframe that was removed, moved or sent to another origin registers again with its next document.
    for (const iframe of state.iframes)
      if (!iframe.contentDocument || iframe.ownerDocument !== document) state.iframes.delete(iframe);
    const windows = Array.from(state.iframes, ({ contentDocument }) => contentDocument?.defaultView);
    return [state, ...windows.flatMap((inner) => inner?.__sitediff?.listFrameStates() ?? [])];
  };
}
