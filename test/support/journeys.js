import { js } from './assets.js';
import { Project } from './project.js';
import { page, startSite } from './site.js';

export const CALCULATOR = '<input id="kilos"><button id="go" type="button">Calculate</button><p id="sum"></p>';
export const CALCULATE = [{ fill: { '#kilos': '3' } }, { click: '#go' }];

export const pricing = (rate) => `go.onclick = () => { sum.textContent = 'Postage ' + kilos.value * ${rate}; };`;

/** A page at `/` that runs a script from another file, so that only a journey can tell two scripts apart. */
export const scripted = (body, script, head) => ({
  '/': page(`${body}<script src="/ui.js"></script>`, head),
  '/ui.js': js(script),
});

export const withJourney = (steps, config = {}) => ({
  ...config,
  browser: { viewports: '640x400', ...config.browser },
  journeys: [{ name: 'trip', path: '/', steps }],
});

/** Two sites, and a project that compares `/` and one journey from there. */
export async function twoSitesWithJourney(beforePages, afterPages, steps, config) {
  const [before, after] = [await startSite(beforePages), await startSite(afterPages)];
  const sides = { before: { url: before.url }, after: { url: after.url } };
  return { before, after, project: new Project().configure({ ...withJourney(steps, config), ...sides }, ['/']) };
}

export async function diffJourney(...sites) {
  const { project } = await twoSitesWithJourney(...sites);
  return project.diff();
}

export const titles = ({ groups }) => groups.map(({ stake, title }) => `${stake}: ${title}`);

export const values = ({ changes }) => changes.map(({ before, after }) => [before, after]);
