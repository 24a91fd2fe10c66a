import { button, element } from './dom.js';
import { pictureUrl } from './pictures.js';

/** The after picture lies on the before one, and the slider draws it aside. */
function shotView({ viewport, top, width, before, after, marks }) {
  const mark = ([x, y, across, down]) => {
    const box = element('span', { class: 'mark' });
    // A margin in percent goes by the width, also at the top, so the marks scale with the picture.
    const share = (length) => `${(100 * length) / width}%`;
    Object.assign(box.style, { left: share(x), marginTop: share(y), width: share(across), paddingTop: share(down) });
    return box;
  };
  const layer = (name, side) => {
    const image = element('img', { src: pictureUrl(name) ?? '', alt: `The page ${side}`, loading: 'lazy' });
    return element('div', { class: side }, image, marks[side].map(mark));
  };
  const stage = element('div', { class: 'stage' }, layer(before, 'before'), layer(after, 'after'));
  stage.style.maxWidth = `${width}px`;
  const slider = element('input', {
    type: 'range',
    min: 0,
    max: 100,
    value: 50,
    'aria-label': `How much of the before side shows, at ${viewport}`,
  });
  slider.addEventListener('input', () => stage.style.setProperty('--split', `${slider.value}%`));
  const toggle = button('Marks', () => toggle.setAttribute('aria-pressed', !stage.classList.toggle('unmarked')));
  toggle.setAttribute('aria-pressed', true);
  const title = element(
    'strong',
    {},
    viewport.replace('x', '×'),
    top > 0 && `, from ${top.toLocaleString('en-US')} px down`,
  );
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

export function addShots(main) {
  const source = main.querySelector('.shots');
  source?.after(...JSON.parse(source.textContent).map(shotView));
}
