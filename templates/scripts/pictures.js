import { element, host } from './dom.js';

const MOST_HEIGHT = 260;
/** An icon is enlarged to about this. */
const LEAST_SIDE = 96;

let embedded;

export function pictureUrl(name) {
  if (host === 'single') {
    embedded ??= JSON.parse(document.getElementById('pictures').textContent);
    return embedded[name];
  }
  const { diffs, root } = document.querySelector('main').dataset;
  return `${diffs ?? `${root}diffs`}/${name}`;
}

/** Both have one scale, so that a change of size shows. */
function fitPictures(pair) {
  const images = [...pair.querySelectorAll('img')].filter(({ naturalWidth }) => naturalWidth > 0);
  const width = Math.max(...images.map(({ naturalWidth }) => naturalWidth));
  const height = Math.max(...images.map(({ naturalHeight }) => naturalHeight));
  const scale = Math.min(MOST_HEIGHT / height, Math.max(1, Math.floor(LEAST_SIDE / Math.max(width, height))));
  for (const image of images) {
    image.style.width = `min(${image.naturalWidth * scale}px, ${(100 * image.naturalWidth) / width}%)`;
    image.classList.toggle('enlarged', scale > 1);
  }
}

function picture(side, name, isThere) {
  const note = (text) => element('span', { class: 'picture muted' }, text);
  if (!name) return note(isThere ? 'No image to show' : `None ${side}`);
  const url = pictureUrl(name);
  if (!url) return note('Left out, to keep this file small');
  const image = element('img', { src: url, alt: `The image ${side}`, loading: 'lazy' });
  // A browser does not follow a link to a data: URL.
  const frame =
    host === 'single'
      ? element('span', { class: 'picture' }, image)
      : element('a', { class: 'picture', href: url, title: 'Open at full size' }, image);
  image.addEventListener('load', () => fitPictures(frame.closest('.pictures')));
  image.addEventListener('error', () => frame.replaceWith(note('This image cannot be shown')));
  return frame;
}

/** `captions` has an element for each side that has a value. */
export function picturePair(names, captions) {
  const figures = ['before', 'after'].map((side, at) =>
    element('div', { class: 'values' }, captions[at], picture(side, names[at], captions[at])),
  );
  return element('div', { class: 'pictures' }, figures);
}
