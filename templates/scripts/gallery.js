// The overview's before and after thumbnails of the pages that look different.

import { buildScreenshot, SIDE_LABELS } from './crop-pair.js';
import { button, element, findAll, findRequired, formatCount } from './dom.js';
import { buildDiffUrl } from './page-rows.js';
import { unpackRow } from './read-data.js';

/** @import { SideName } from '../../src/base/sides.js' */
/** @import { ListedPage, Overview } from './overview-data.js' */

/** Only these are drawn at first, so that the groups start near the top however many pages changed. */
const FIRST_THUMBNAILS = 4;
const MORE_THUMBNAILS = 24;

let thumbnailCount = FIRST_THUMBNAILS;

/**
 * @param {Overview} overview
 * @param {ListedPage} page
 */
function buildThumbnails(overview, page) {
  const names = page.thumbnails && unpackRow('imageNames', page.thumbnails);
  /** @param {SideName} side */
  const buildThumbnail = (side) =>
    element(
      'span',
      { class: 'thumbnail' },
      element('small', {}, SIDE_LABELS[side]),
      element('span', { class: 'frame' }, buildScreenshot(names?.[side] ?? null, '')),
    );
  const accepted = page.result === 'accepted' && element('span', { class: 'badge accepted' }, '✓ Accepted');
  const link = element(
    'a',
    { href: buildDiffUrl(overview, page) ?? '' },
    element('span', { class: 'gallery-path' }, element('span', {}, page.path), accepted),
    buildThumbnail('before'),
    buildThumbnail('after'),
  );
  return element('li', {}, link);
}

/**
 * The pages that look different. A page that shows one of the gravest groups comes first, and accepted pages last.
 * @param {Overview} overview
 */
function listGalleryPages({ pages, groups }) {
  const firstPages = groups.flatMap(({ croppedChange, pageIndexes }) =>
    croppedChange === null ? [] : [pages[pageIndexes[0]]],
  );
  const pictured = [...new Set([...firstPages, ...pages])].filter(({ thumbnails }) => thumbnails);
  return pictured.sort((a, b) => Number(a.result === 'accepted') - Number(b.result === 'accepted'));
}

/** @param {Overview} overview */
export function drawGallery(overview) {
  const gallery = findRequired('#gallery');
  const pages = listGalleryPages(overview);
  const left = pages.length - thumbnailCount;
  const showMore = () => {
    const firstNew = thumbnailCount;
    thumbnailCount += MORE_THUMBNAILS;
    drawGallery(overview);
    findAll('a', gallery)[firstNew].focus();
  };
  gallery.hidden = pages.length === 0;
  gallery.replaceChildren(
    element(
      'ul',
      { class: 'list' },
      pages.slice(0, thumbnailCount).map((page) => buildThumbnails(overview, page)),
    ),
    left > 0 ? button(`Show more pages (${formatCount(left)} left)`, showMore) : '',
  );
}
