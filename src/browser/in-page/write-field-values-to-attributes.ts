/**
 * HTML shows only a field's default. Where a script has set something else, this writes it into `data-sitediff-value`
 * or `data-sitediff-checked`. A password is masked, unless the server sent it in the HTML.
 */
export function markFieldStates(servedValues: string[]): void {
  const MASK = '•••';
  window.__sitediff.freezeTimers();
  const readDefaultValue = (input: HTMLInputElement): string => {
    // A new field applies the browser's own corrections, such as the middle value of a range.
    const fresh = document.createElement('input');
    for (const name of ['type', 'min', 'max', 'step', 'multiple', 'value'])
      if (input.hasAttribute(name)) fresh.setAttribute(name, input.getAttribute(name) ?? '');
    return fresh.value;
  };
  const listChosen = ({ selectedOptions }: HTMLSelectElement): string =>
    Array.from(selectedOptions, ({ index }) => index).join();

  for (const root of window.__sitediff.findRoots()) {
    for (const input of root.querySelectorAll('input')) {
      const { type, value, checked, defaultChecked, defaultValue, indeterminate, dataset } = input;
      // A "show password" button makes the field one of text.
      const isPassword = type === 'password' || /-password\b/.test(input.autocomplete);
      if (value !== readDefaultValue(input)) dataset.sitediffValue = isPassword && value ? MASK : value;
      if (isPassword && defaultValue && !servedValues.includes(defaultValue)) input.defaultValue = MASK;
      if (/^(?:checkbox|radio)$/.test(type) && (indeterminate || checked !== defaultChecked))
        dataset.sitediffChecked = indeterminate ? 'mixed' : String(checked);
    }
    for (const area of root.querySelectorAll('textarea'))
      if (area.value !== area.defaultValue.replace(/\r\n?/g, '\n')) area.dataset.sitediffValue = area.value;
    for (const select of root.querySelectorAll('select'))
      if (listChosen(select) !== listChosen(select.cloneNode(true) as HTMLSelectElement))
        select.dataset.sitediffValue = Array.from(select.selectedOptions, ({ label }) => label).join(', ');
  }
}
