// A change's before and after close-ups, each a frame on a screenshot of the page.

import { element } from './dom.js';
import { resolveImageUrl } from './image-pair.js';
import { unpackRow } from './read-data.js';

/** @import { SideName } from '../../src/base/sides.js' */
/** @import { Box } from '../../src/browser/drawn-page-types.js' */
/** @import { ChangeCard } from '../../src/report/browser-data-format.js' */

export const SIDE_LABELS = { before: 'Before', after: 'After' };

/**
 * Places a node at a box. A margin or padding in percent is relative to the width, so the node scales with its frame.
 * @param {HTMLElement} node
 * @param {number[]} box
 * @param {number[]} frame
 */
function placeInFrame(node, [x, y, width], [left, top, frameWidth]) {
  node.style.left = `${(100 * (x - left)) / frameWidth}%`;
  node.style.marginTop = `${(100 * (y - top)) / frameWidth}%`;
  node.style.width = `${(100 * width) / frameWidth}%`;
  return node;
}

/**
 * An outline around a box, with a gap, so that the element's own border stays in view.
 * @param {Box} box
 * @param {number[]} frame
 */
export function buildMark(box, frame) {
  const mark = placeInFrame(element('span', { class: 'mark' }), box, frame);
  mark.style.paddingTop = `${(100 * box[3]) / frame[2]}%`;
  return mark;
}

/**
 * Shades what a visitor has to scroll sideways to see.
 * @param {string} viewport
 * @param {number} screenshotWidth
 * @param {number[]} frame
 */
export function buildOverflowShade(viewport, screenshotWidth, frame) {
  const edge = Number.parseInt(viewport, 10);
  if (screenshotWidth <= edge) return null;
  const shade = element('span', { class: 'overflow' }, element('small', {}, 'Outside the window'));
  return placeInFrame(shade, [edge, frame[1], screenshotWidth - edge], frame);
}

/**
 * @param {string | null} name
 * @param {string} alt
 */
export function buildScreenshot(name, alt) {
  const src = name && resolveImageUrl(name);
  if (!src) return element('span', { class: 'missing' }, 'Left out, to keep this file small');
  const image = element('img', { loading: 'lazy', decoding: 'async', src, alt });
  image.addEventListener('error', () => image.replaceWith(element('span', { class: 'missing' }, 'No image to show')));
  return image;
}

/**
 * Of an outline around such a box, a crop would show one stray line at most.
 * @param {Box} box
 * @param {Box} frame
 */
const fillsFrame = (box, frame) => box[2] >= frame[2] && box[3] > 0.7 * frame[3];

/** @param {string} viewport Such as `1280x800`, or `1280x800 hover` for a state. */
export const describeWidth = (viewport) => viewport.replace(/x\d+/, ' px wide').replace(/(?<=wide) /, ', ');

/**
 * @param {ChangeCard} card
 * @param {string} path The page that the crop shows.
 */
export function buildCropPair({ imageNames, crop }, path = '') {
  if (!crop || !imageNames) return null;
  const names = unpackRow('imageNames', imageNames);
  const source = [path, describeWidth(crop.viewport)].filter(Boolean).join(', ');
  /** @param {SideName} side */
  const buildCrop = (side) => {
    const { screenshotWidth, frame, mark } = crop[side];
    const image = buildScreenshot(names[side], `A part of the page ${side}`);
    if (image instanceof HTMLImageElement) placeInFrame(image, [0, 0, screenshotWidth], frame);
    const shade = buildOverflowShade(crop.viewport, screenshotWidth, frame);
    const view = element(
      'div',
      { class: 'frame' },
      image,
      shade,
      mark && !fillsFrame(mark, frame) && buildMark(mark, frame),
    );
    view.style.aspectRatio = `${frame[2]} / ${frame[3]}`;
    view.style.maxWidth = `${frame[2]}px`;
    const caption = element('figcaption', {}, element('strong', {}, SIDE_LABELS[side]), ` ${source}`);
    return element('figure', {}, caption, view);
  };
  return element('div', { class: 'crops' }, buildCrop('before'), buildCrop('after'));
}
