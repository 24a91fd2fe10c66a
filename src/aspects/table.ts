// All that can count besides the HTML. Code outside this folder reaches an aspect only through the functions here.

import type { Comparison } from '../compare/compare-pages.js';
import { render } from '../replay/render-source.js';
import type { Aspect, Extension, PageSource, SettingsInput } from './aspect.js';
import { assets } from './assets/aspect.js';
import { controls } from './controls/aspect.js';
import { look } from './look/aspect.js';
import { responses } from './responses/aspect.js';

/** The ways to read the HTML. One always applies: the first that a list names, or else the first of all. */
export const READINGS = ['markup', 'text', 'look'] as const;

const SOURCES = { render } satisfies Record<string, PageSource>;

export const ASPECTS = { assets, responses, look, controls } satisfies Record<string, Aspect>;

/** A source comes first, as the aspects work on the pages that it gives. The names are keys of stored page records. */
const EXTENSIONS = { ...SOURCES, ...ASPECTS };

export type AspectName = keyof typeof ASPECTS;

export type ExtensionName = keyof typeof EXTENSIONS;

export type CompareName = (typeof READINGS)[number] | AspectName | 'all';

export const ASPECT_NAMES = Object.keys(ASPECTS) as AspectName[];

export const SOURCE_NAMES = Object.keys(SOURCES) as (keyof typeof SOURCES)[];

export const ALL_ASPECTS = Object.values(ASPECTS);

export const GROUPERS = Object.values(EXTENSIONS).flatMap(({ groupers }) => groupers);

type EnabledExtensions = Pick<Comparison, 'also'>;

const isOn = (name: string, { also }: EnabledExtensions): boolean => !!also?.includes(name);

export const activeAspects = (enabled: EnabledExtensions): Aspect[] =>
  ASPECT_NAMES.filter((name) => isOn(name, enabled)).map((name) => ASPECTS[name]);

export const inactiveAspectNames = (enabled: EnabledExtensions): AspectName[] =>
  ASPECT_NAMES.filter((name) => !isOn(name, enabled));

export const activeSource = (enabled: EnabledExtensions): PageSource | undefined =>
  SOURCE_NAMES.filter((name) => isOn(name, enabled)).map((name) => SOURCES[name])[0];

export function activeExtensions(enabled: EnabledExtensions): [ExtensionName, Extension][] {
  return [...SOURCE_NAMES, ...ASPECT_NAMES]
    .filter((name) => isOn(name, enabled))
    .map((name) => [name, EXTENSIONS[name]]);
}

/** Of these names, the sources that the run does not use. A page that such a source gave is not the page as served. */
export function inactiveSourcesAmong(names: string[], enabled: EnabledExtensions): ExtensionName[] {
  return SOURCE_NAMES.filter((name) => names.includes(name) && !isOn(name, enabled));
}

/** Turns the config's `compare` list into how the HTML is read, what counts besides, and the settings of that. */
export function chooseWhatCounts(
  compare: string[],
  input: SettingsInput,
): Pick<Comparison, 'mode'> & Partial<Comparison> {
  const named = compare.flatMap((name) => (name === 'all' ? ['markup', ...ASPECT_NAMES] : [name]));
  const also = [
    ...SOURCE_NAMES.filter((name) => SOURCES[name].isOn(input)),
    ...ASPECT_NAMES.filter((name) => named.includes(name)),
  ];
  return {
    mode: READINGS.find((name) => named.includes(name)) ?? READINGS[0],
    ...(also.length > 0 && { also }),
    ...Object.assign({}, ...also.map((name) => EXTENSIONS[name].settings(input))),
  };
}

/** The options that turn these on, such as `--compare assets,look --render`. */
export function formatFlags(names: string[] = []): string {
  const sources = SOURCE_NAMES.filter((name) => names.includes(name));
  const aspects = names.filter((name) => !Object.hasOwn(SOURCES, name));
  return [
    ...(aspects.length > 0 ? [`--compare ${aspects.join(',')}`] : []),
    ...sources.map((name) => SOURCES[name].flag),
  ].join(' ');
}
