import type { Box, Levelling } from '../page-capture.js';

/** Levels the nodes of the last capture, until `undo`. */
export function forceStyles(json: string): void {
  const state = window.__sitediff;
  const { styles, bare }: Levelling = JSON.parse(json);
  const elementAt = (position: number): HTMLSlotElement => state.nodes?.[position] as HTMLSlotElement;
  const emptied = bare.map(elementAt);
  const texts = emptied
    .flatMap((element) => [...(element.shadowRoot ?? element).childNodes, ...(element.assignedNodes?.() ?? [])])
    .filter(({ nodeType }) => nodeType === Node.TEXT_NODE);
  const words = texts.map(({ nodeValue }) => nodeValue);
  for (const text of texts) text.nodeValue = '';
  for (const element of emptied) element.setAttribute('data-sitediff-bare', '');
  const restoreGenerated = state.addStyle('[data-sitediff-bare]{&::before,&::after{content:none!important}}');
  state.force(
    styles.map(([position, own]) => [elementAt(position), own]),
    () => {
      for (const [index, text] of texts.entries()) text.nodeValue = words[index];
      restoreGenerated();
    },
  );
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
