// A page's before and after screenshots: side by side, or one over the other with a slider that uncovers either.

import { buildMark, buildOverflowShade, buildScreenshot, describeWidth, SIDE_LABELS } from './crop-pair.js';
import { button, element, find, findAll, formatCount } from './dom.js';
import { getReviewState, readEmbeddedJson } from './read-data.js';
import { readUrlState, writeUrlState } from './url-state.js';

/** @import { SideName } from '../../src/base/sides.js' */
/** @import { Box } from '../../src/browser/drawn-page-types.js' */
/** @import { SliderScreenshots } from '../../src/browser/slider-screenshot-types.js' */

/** @typedef {{ id: string, title: string, keys: string[] }} MarkChoice */

const MAX_CHOICE_LENGTH = 110;
/** In the screenshot's pixels. */
const MIN_MARK_GAP = 12;

/**
 * What can be marked on this page: each of its groups, all changes, or nothing.
 * @param {SliderScreenshots[]} shots
 * @returns {MarkChoice[]}
 */
function listMarkChoices(shots) {
  const keys = new Set(shots.flatMap(({ marksByKey = {} }) => Object.keys(marksByKey)));
  const groups = getReviewState().markedGroups.filter((group) => group.keys.some((key) => keys.has(key)));
  return [...groups, { id: 'all', title: 'All changes', keys: [...keys] }, { id: 'none', title: 'Nothing', keys: [] }];
}

/**
 * Boxes that touch or nearly do become one, as the outline of each would cover the other.
 * @param {Box[]} boxes
 */
function joinNeighbours(boxes) {
  /** @type {(a: Box, b: Box) => boolean} */
  const areNear = (a, b) =>
    [0, 1].every(
      (axis) => a[axis] < b[axis] + b[axis + 2] + MIN_MARK_GAP && b[axis] < a[axis] + a[axis + 2] + MIN_MARK_GAP,
    );
  /** @type {Box[]} */
  let joined = [];
  for (const box of boxes) {
    const near = [box, ...joined.filter((other) => areNear(box, other))];
    const [left, top] = [0, 1].map((axis) => Math.min(...near.map((one) => one[axis])));
    const [right, bottom] = [0, 1].map((axis) => Math.max(...near.map((one) => one[axis] + one[axis + 2])));
    joined = [...joined.filter((other) => !near.includes(other)), [left, top, right - left, bottom - top]];
  }
  return joined.sort((a, b) => a[1] - b[1]);
}

/**
 * @param {SliderScreenshots} shot
 * @param {MarkChoice} choice
 * @param {SideName} side
 */
function findMarks({ marks, marksByKey = {} }, { id, keys }, side) {
  const boxes = marks && id === 'all' ? marks[side] : keys.flatMap((key) => marksByKey[key]?.[side] ?? []);
  return joinNeighbours(boxes);
}

/**
 * @param {SliderScreenshots} shot
 * @param {MarkChoice} choice
 */
function buildStage(shot, choice) {
  const { top, width, sizes } = shot;
  /** @param {SideName} side */
  const buildLayer = (side) => {
    const image = buildScreenshot(shot[side], `The page ${side}`);
    // With its size known, an image takes its room before it has loaded, so that a mark can be scrolled to.
    if (sizes) {
      image.style.width = `${(100 * sizes[side][0]) / width}%`;
      image.style.aspectRatio = sizes[side].join(' / ');
    }
    const marks = findMarks(shot, choice, side).map((box) => buildMark(box, [0, 0, width]));
    const shade = sizes && buildOverflowShade(shot.viewport, sizes[side][0], [0, 0, width]);
    return element('div', { class: side }, image, shade, marks);
  };
  const stage = element('div', { class: 'stage' }, buildLayer('before'), buildLayer('after'));
  return [top > 0 && element('p', { class: 'muted' }, `From ${formatCount(top)} px down`), stage];
}

/** @param {HTMLElement} scroller */
function scrollToFirstMark(scroller) {
  const mark = (find('.after .mark', scroller) ?? find('.mark', scroller))?.getBoundingClientRect();
  const view = scroller.getBoundingClientRect();
  if (mark && (mark.top < view.top || mark.top > Math.min(view.bottom, innerHeight) - 80))
    scroller.scrollTop += mark.top - view.top - view.height / 3;
}

/**
 * @param {HTMLElement} main
 * @param {() => void} onMarkChosen Called once the URL names the newly marked group.
 */
export function addScreenshots(main, onMarkChosen) {
  const shots = readEmbeddedJson('shots', main) ?? [];
  if (shots.length === 0) return;
  const choices = listMarkChoices(shots);
  const { mark = '' } = readUrlState();
  let choice = choices.find(({ id, keys }) => id === mark || keys.includes(mark)) ?? choices[0];
  // On a phone, the screenshots of a phone are the ones that can be read.
  let { viewport } = shots.find(({ width }) => width < 2 * innerWidth) ?? shots[0];

  const scroller = element('div', { class: 'stages', tabindex: 0, role: 'group', 'aria-label': 'Screenshots' });
  const viewports = [...new Set(shots.map((shot) => shot.viewport))];
  const widthButtons = viewports.map((name) => button(describeWidth(name), () => drawStages(name)));
  /** @param {string} name */
  function drawStages(name) {
    viewport = name;
    const shown = shots.filter((shot) => shot.viewport === viewport);
    for (const [index, node] of widthButtons.entries())
      node.setAttribute('aria-pressed', String(viewports[index] === viewport));
    const labels = Object.values(SIDE_LABELS).map((label) => element('strong', {}, label));
    const stages = shown.flatMap((shot) => buildStage(shot, choice));
    scroller.style.setProperty('--width', `${shown[0].width}px`);
    scroller.replaceChildren(element('div', {}, element('div', { class: 'side-labels' }, labels), stages));
    scrollToFirstMark(scroller);
  }
  /** Shows the chosen group, at another width if it does not occur at this one. */
  function drawChoice() {
    const marked = shots.filter(({ marksByKey = {} }) => choice.keys.some((key) => key in marksByKey));
    drawStages(marked.some((shot) => shot.viewport === viewport) ? viewport : (marked[0]?.viewport ?? viewport));
  }

  const layoutButtons = [button('Two pictures', () => setOverlaid(false)), button('Slider', () => setOverlaid(true))];
  /** @param {boolean} isOverlaid */
  function setOverlaid(isOverlaid) {
    scroller.classList.toggle('overlaid', isOverlaid);
    for (const [index, node] of layoutButtons.entries())
      node.setAttribute('aria-pressed', String(index === Number(isOverlaid)));
    scrollToFirstMark(scroller);
  }
  const slider = element('input', {
    type: 'range',
    min: 0,
    max: 100,
    value: 50,
    'aria-label': 'How much of the before side shows',
  });
  slider.addEventListener('input', () => {
    if (!scroller.matches('.overlaid')) setOverlaid(true);
    scroller.style.setProperty('--split', `${slider.value}%`);
  });

  const options = choices.map(({ title }) =>
    element('option', {}, title.length > MAX_CHOICE_LENGTH ? `${title.slice(0, MAX_CHOICE_LENGTH)}…` : title),
  );
  const select = element('select', {}, options);
  select.selectedIndex = choices.indexOf(choice);
  select.addEventListener('change', () => {
    choice = choices[select.selectedIndex];
    writeUrlState({ mark: choice.id });
    onMarkChosen();
    drawChoice();
  });

  const controls = element(
    'div',
    { class: 'shot-controls' },
    element('span', {}, widthButtons),
    element('span', {}, layoutButtons, slider),
    element('label', {}, 'Mark', select),
  );
  // A diff file of an earlier release has its cards before its screenshots.
  findAll('.shots, .cards', main)[0].before(
    element('section', { class: 'shot', 'aria-label': 'How the page looks' }, controls, scroller),
  );
  setOverlaid(false);
  drawChoice();
}
