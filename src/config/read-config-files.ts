import fs from 'node:fs';
import path from 'node:path';
import { SiteDiffError } from '../base/errors.js';
import type { Listener } from '../base/events.js';
import { checkVersion, packageFile } from '../base/files.js';
import type { Rule } from '../sanitize/rule-types.js';
import { readYaml } from './read-yaml.js';
import { type ConfigData, configSchema } from './schema.js';
import { isRecord, validate } from './schema-building-blocks.js';

export const CONFIG_VERSION = 1;

/** One checked source of configuration: a file, a preset or a flag. */
export interface Layer {
  name: string;
  origin: Rule['origin'];
  data: ConfigData;
}

/** Reads a config file and then, depth first, the files that it includes. A file that is included twice counts once. */
export function readLayers(file: string, origin: Rule['origin'], emit: Listener): Layer[] {
  const layers: Layer[] = [];
  const seen = new Set<string>();
  const read = (name: string, chain: { name: string; real: string }[]): void => {
    const real = fs.realpathSync(name);
    if (chain.some((link) => link.real === real)) {
      const names = [...chain.map((link) => link.name), name];
      throw new SiteDiffError(`${chain.at(-1)?.name}: includes: the files form a cycle: ${names.join(' → ')}`);
    }
    if (seen.has(real)) return;
    seen.add(real);
    const data = readConfigFile(name, name, emit);
    layers.push({ name, origin, data });
    for (const include of data.includes ?? []) {
      const included = path.isAbsolute(include) ? include : path.join(path.dirname(name), include);
      if (!fs.existsSync(included)) throw new SiteDiffError(`${name}: includes: ${included}: no such file`);
      read(included, [...chain, { name, real }]);
    }
  };
  read(file, []);
  return layers;
}

export function readPresetLayer(preset: string, emit: Listener): Layer {
  const name = `preset ${preset}`;
  return { name, origin: 'built-in', data: readConfigFile(packageFile(`presets/${preset}.yaml`), name, emit) };
}

function readConfigFile(file: string, name: string, emit: Listener): ConfigData {
  const written = readYaml(file, emit);
  if (isRecord(written)) checkVersion(name, written.version, CONFIG_VERSION);
  return validate(configSchema, written, name);
}
