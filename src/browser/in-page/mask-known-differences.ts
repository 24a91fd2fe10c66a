import type { Box, ElementMasks } from '../drawn-page-types.js';

/** Masks the known differences in the nodes that were last read, until that is undone. */
export function maskElements(json: string): void {
  const state = window.__sitediff;
  const { styles, pseudoStyles, withoutText: bare }: ElementMasks = JSON.parse(json);
  const elementAt = (position: number): HTMLSlotElement => state.capturedElements?.[position] as HTMLSlotElement;
  const emptied = bare.map(elementAt);
  const texts = emptied
    .flatMap((element) => [...(element.shadowRoot ?? element).childNodes, ...(element.assignedNodes?.() ?? [])])
    .filter(({ nodeType }) => nodeType === Node.TEXT_NODE);
  const words = texts.map(({ nodeValue }) => nodeValue);
  for (const text of texts) text.nodeValue = '';
  for (const element of emptied) element.setAttribute('data-sitediff-bare', '');
  const pseudoRules = pseudoStyles.map(([position, name, own]) => {
    elementAt(position).setAttribute('data-sitediff-masked', `${position}`);
    const declarations = Object.entries(own).map(([property, value]) => `${property}:${value}!important`);
    return `[data-sitediff-masked="${position}"]${name}{${declarations.join(';')};transition:none!important}`;
  });
  const restoreGenerated = state.addStyle(
    `${pseudoRules.join('')}[data-sitediff-bare]{&::before,&::after{content:none!important}}`,
  );
  state.overrideStyles(
    styles.map(([position, own]) => [elementAt(position), own]),
    () => {
      for (const [index, text] of texts.entries()) text.nodeValue = words[index];
      for (const element of emptied) element.removeAttribute('data-sitediff-bare');
      restoreGenerated();
    },
  );
}

/** Undoes the latest `times` style overrides. */
export function undoStyleOverrides(times: number): void {
  for (const restore of window.__sitediff.undoStack.splice(-times).reverse()) restore();
}

/** The current box of each node that was last read. Text, pseudo-elements and elements in iframes get an empty box. */
export function readCurrentBoxes(): string {
  const boxes = window.__sitediff.capturedElements?.map((node): Box => {
    if (node?.ownerDocument !== document) return [0, 0, 0, 0];
    const { x, y, width, height } = node.getBoundingClientRect();
    return [x + scrollX, y + scrollY, width, height];
  });
  return JSON.stringify(boxes);
}
