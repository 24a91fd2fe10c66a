// The before and after images on a change's card.

import { element, findClosest, findRequired, hosting } from './dom.js';
import { readEmbeddedJson } from './read-data.js';

/** @import { Pair, SideName } from '../../src/base/sides.js' */
/** @import { EmbeddedJson } from '../../src/report/browser-data-format.js' */

const MAX_IMAGE_HEIGHT = 260;
/** An icon is enlarged to about this many pixels. */
const MIN_IMAGE_SIZE = 96;

/** @type {EmbeddedJson['pictures'] | undefined} */
let embeddedImages;

/**
 * @param {string} name
 * @returns {string | undefined} Undefined for an image that a report in one file had no room for.
 */
export function resolveImageUrl(name) {
  if (hosting === 'single') {
    embeddedImages ??= readEmbeddedJson('pictures');
    return embeddedImages?.[name];
  }
  const { diffs, root } = findRequired('main').dataset;
  return `${diffs ?? `${root}diffs`}/${name}`;
}

/**
 * Both images get the same scale, so that a change of size shows.
 * @param {HTMLElement | null} pair
 */
function scaleImages(pair) {
  const images = [...(pair?.querySelectorAll('img') ?? [])].filter(({ naturalWidth }) => naturalWidth > 0);
  const width = Math.max(...images.map(({ naturalWidth }) => naturalWidth));
  const height = Math.max(...images.map(({ naturalHeight }) => naturalHeight));
  const scale = Math.min(MAX_IMAGE_HEIGHT / height, Math.max(1, Math.floor(MIN_IMAGE_SIZE / Math.max(width, height))));
  for (const image of images) {
    image.style.width = `min(${image.naturalWidth * scale}px, ${(100 * image.naturalWidth) / width}%)`;
    image.classList.toggle('enlarged', scale > 1);
  }
}

/**
 * @param {SideName} side
 * @param {string | null} name
 * @param {boolean} hasValue Whether the changed thing exists on this side.
 */
function buildImage(side, name, hasValue) {
  /** @param {string} text */
  const note = (text) => element('span', { class: 'picture muted' }, text);
  if (!name) return note(hasValue ? 'No image to show' : `None ${side}`);
  const url = resolveImageUrl(name);
  if (!url) return note('Left out, to keep this file small');
  const image = element('img', { src: url, alt: `The image ${side}`, loading: 'lazy' });
  // A browser does not follow a link to a data: URL.
  const wrapper =
    hosting === 'single'
      ? element('span', { class: 'picture' }, image)
      : element('a', { class: 'picture', href: url, title: 'Open at full size' }, image);
  image.addEventListener('load', () => scaleImages(findClosest(wrapper, '.pictures')));
  image.addEventListener('error', () => wrapper.replaceWith(note('This image cannot be shown')));
  return wrapper;
}

/**
 * @param {Pair<string | null>} names
 * @param {Pair<HTMLElement | null>} captions Null for a side that has no value.
 */
export function buildImagePair(names, captions) {
  /** @param {SideName} side */
  const figure = (side) =>
    element('div', { class: 'values' }, captions[side], buildImage(side, names[side], captions[side] !== null));
  return element('div', { class: 'pictures' }, figure('before'), figure('after'));
}
