/** Gives the page and its iframes a first input. False if no script listens for one. */
export const sendFirstInput = (): boolean =>
  window.__sitediff.listFrameStates().filter((frame) => frame.sendFirstInput()).length > 0;

export const hasChangedOnInput = (): boolean =>
  window.__sitediff.listFrameStates().some((frame) => frame.hasChangedOnInput);
