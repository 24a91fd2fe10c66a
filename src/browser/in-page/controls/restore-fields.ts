/**
 * Undoes the press of a field that no script has answered, so that the page can serve for another press. Returns
 * false if the press may have left any other trace.
 */
export function restoreFields(): boolean {
  const state = window.__sitediffControls;
  const { control, fields } = state.rest;
  const isHeard = [control, ...state.listAncestors(control)].some((element) =>
    Object.keys(state.getListeners(element)).some((type) =>
      /^(?:click|change|input|reset|mouse|pointer|touch)/.test(type),
    ),
  );
  if (isHeard) return false;
  for (const [field, values] of fields) Object.assign(field, values);
  control.blur();
  return state.actions.length === 0 && !state.rest.hasMutated;
}
