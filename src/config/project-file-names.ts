import fs from 'node:fs';
import path from 'node:path';

export const DEFAULT_DIRECTORY = 'sitediff';
export const CONFIG_FILE = 'sitediff.yaml';
export const PATHS_FILE = 'paths.txt';
export const LEARNED_FILE = 'learned.yaml';
export const ACCEPTED_FILE = 'accepted.yaml';

/** Looks in the project folder, then beside the config, so that a shard with a folder of its own finds it too. */
export function findProjectFile(name: string, directory: string, configFile?: string): string | undefined {
  const folders = configFile ? [directory, path.dirname(configFile)] : [directory];
  return folders.map((folder) => path.join(folder, name)).find((file) => fs.existsSync(file));
}
