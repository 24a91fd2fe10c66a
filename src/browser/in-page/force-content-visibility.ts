import type { StyleOverrides } from './shared-window-state-types.js';

/**
 * Outside the viewport, an element with `content-visibility: auto` is not drawn, and loads no fonts or backgrounds. This
 * gives it the styles that it has inside, where it still clips and contains its content. Returns whether there was one.
 */
export function drawSkippedContent(): boolean {
  const state = window.__sitediff;
  const overrides = state.findElements().flatMap((element): StyleOverrides => {
    const style = getComputedStyle(element);
    if (style.contentVisibility !== 'auto') return [];
    const size = style.contain === 'strict' ? 'size' : (/\S*size/.exec(style.contain)?.[0] ?? '');
    return [[element, { 'content-visibility': 'visible', contain: `${size} layout style paint` }]];
  });
  if (overrides.length > 0) state.overrideStyles(overrides);
  return overrides.length > 0;
}
