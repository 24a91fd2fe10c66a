import type { SettingsInput } from '../aspects/aspect.js';
import { SiteDiffError } from '../base/errors.js';
import { expandVariables, listVariables } from '../base/expand-env-variables.js';
import type { Comparison } from '../compare/compare-pages.js';
import { getBrowserSettings, readBrowserSettings } from '../replay/browser-settings.js';
import type { Journey, Step } from '../replay/journeys/journey-types.js';
import type { Config } from './load-config.js';
import type { Layer } from './read-config-files.js';

export interface JourneySettings {
  list: (Journey & { place: string })[];
  /** Journeys use the browser whatever `compare` says, and only at the first viewport. */
  browsing: Pick<Comparison, 'assets' | 'browser'>;
}

const listTexts = (step: Step): string[] => (step.fill ? Object.entries(step.fill).flat() : Object.values(step));

export function readJourneys(files: Layer[], input: SettingsInput): JourneySettings | undefined {
  const written = files.flatMap(({ name: file, data }) =>
    (data.journeys ?? []).map((journey, index) => ({
      ...journey,
      place: `${file}: journeys[${index}] "${journey.name}"`,
    })),
  );
  if (written.length === 0) return undefined;
  const repeated = written.find(({ name }, index) => written.findIndex((other) => other.name === name) < index);
  if (repeated) throw new SiteDiffError(`${repeated.place}: another journey has the same name`);
  const texts = written.flatMap(({ path, steps }) => [path, ...steps.flatMap(listTexts)]);
  const variables = [...new Set(texts.flatMap(listVariables))];
  const browsing = readBrowserSettings(input);
  const browser = getBrowserSettings(browsing as Comparison);
  return {
    list: written.map((journey) => ({ ...journey, variables })),
    browsing: { ...browsing, browser: { ...browser, viewports: browser.viewports.slice(0, 1) } },
  };
}

/** Throws if a variable is not set. Only the commands that walk journeys need the variables. */
export function checkJourneys({ journeys }: Config): void {
  for (const { place, path, steps } of journeys?.list ?? []) {
    expandVariables(path, `${place}: path`);
    for (const [index, step] of steps.entries())
      for (const text of listTexts(step)) expandVariables(text, `${place}: steps[${index}]`);
  }
}
