import type { Box, Forced } from '../../look/capture.js';

/** Gives nodes of the last capture these styles, until `undo`. */
export function forceStyles(json: string): void {
  const state = window.__sitediff;
  const forced: Forced[] = JSON.parse(json);
  state.force(forced.map(([at, styles]) => [state.nodes?.[at] as HTMLElement, styles]));
}

/** Takes back the last so many times that styles were forced. */
export function undo(times: number): void {
  for (const restore of window.__sitediff.undos.splice(-times).reverse()) restore();
}

/** Where the elements of the last capture are now. Those in frames, and other nodes, are nowhere. */
export function boxesNow(): string {
  const boxes = window.__sitediff.nodes?.map((node): Box => {
    if (node?.ownerDocument !== document) return [0, 0, 0, 0];
    const { x, y, width, height } = node.getBoundingClientRect();
    return [x + scrollX, y + scrollY, width, height];
  });
  return JSON.stringify(boxes);
}
