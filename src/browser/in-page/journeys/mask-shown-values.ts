/** Replaces values wherever the page could show them, before it is photographed. Each is a pattern with its mask. */
export function maskShownValues(masks: [pattern: string, mask: string][]): void {
  const mask = (text: string): string =>
    masks.reduce((masked, [pattern, replacement]) => masked.replace(new RegExp(pattern, 'gi'), replacement), text);
  const state = window.__sitediff;
  // A timer could put a value back.
  for (const frame of state.listFrameStates()) frame.freezeTimers();
  for (const root of state.findRoots()) {
    const texts = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
    for (let text = texts.nextNode() as Text | null; text; text = texts.nextNode() as Text | null)
      if (mask(text.data) !== text.data && !text.parentElement?.matches('script, style')) text.data = mask(text.data);
  }
  for (const element of state.findElements()) {
    for (const attribute of element.attributes)
      if (/^(?:alt|title|placeholder|label|value|href|data-.*|aria-.*)$/.test(attribute.name))
        if (mask(attribute.value) !== attribute.value && element.localName !== 'link')
          attribute.value = mask(attribute.value);
    const field = element as HTMLInputElement;
    if (element.matches('input, textarea') && mask(field.value) !== field.value) field.value = mask(field.value);
  }
}
