// A page's before and after screenshots, one over the other, with a slider that uncovers more of either.

import { button, element, find, formatCount } from './dom.js';
import { resolveImageUrl } from './image-pair.js';
import { readEmbeddedJson } from './read-data.js';

/** @import { SideName } from '../../src/base/sides.js' */
/** @import { EmbeddedJson } from '../../src/report/browser-data-format.js' */

/** @param {EmbeddedJson['shots'][number]} screenshots */
function buildSlider(screenshots) {
  const { viewport, top, width, marks } = screenshots;
  /**
   * A percentage margin is relative to the width, even a top margin, so the marks scale with the screenshot.
   * @param {number} pixels
   */
  const percent = (pixels) => `${(100 * pixels) / width}%`;
  /** @param {SideName} side */
  const buildLayer = (side) => {
    const src = resolveImageUrl(screenshots[side]) ?? '';
    const boxes = marks[side].map(([x, y, boxWidth, boxHeight]) => {
      const box = element('span', { class: 'mark' });
      box.style.left = percent(x);
      box.style.marginTop = percent(y);
      box.style.width = percent(boxWidth);
      box.style.paddingTop = percent(boxHeight);
      return box;
    });
    return element('div', { class: side }, element('img', { src, alt: `The page ${side}`, loading: 'lazy' }), boxes);
  };
  const stage = element('div', { class: 'stage' }, buildLayer('before'), buildLayer('after'));
  stage.style.maxWidth = `${width}px`;
  const slider = element('input', {
    type: 'range',
    min: 0,
    max: 100,
    value: 50,
    'aria-label': `How much of the before side shows, at ${viewport}`,
  });
  slider.addEventListener('input', () => stage.style.setProperty('--split', `${slider.value}%`));
  const toggle = button('Marks', () => {
    toggle.setAttribute('aria-pressed', String(!stage.classList.toggle('unmarked')));
  });
  toggle.setAttribute('aria-pressed', 'true');
  const title = element('strong', {}, viewport.replace('x', '×'), top > 0 && `, from ${formatCount(top)} px down`);
  const controls = element(
    'figcaption',
    {},
    title,
    element('span', {}, 'Before'),
    slider,
    element('span', {}, 'After'),
    toggle,
  );
  return element('figure', { class: 'shot' }, controls, stage);
}

/** @param {HTMLElement} main */
export function addScreenshots(main) {
  find('.shots', main)?.after(...(readEmbeddedJson('shots', main) ?? []).map(buildSlider));
}
