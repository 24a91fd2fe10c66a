import { SiteDiffError } from '../base/errors.js';
import type { Listener } from '../base/events.js';
import { SIDES } from '../base/sides.js';
import { uniquePaths } from '../base/url-paths.js';
import type { Journey } from '../replay/journeys/journey-types.js';
import { findPathOnClosestSite } from '../site/url-path-mapping.js';
import type { Config } from './load-config.js';
import { readText } from './read-text-file.js';

export function readPathsFile(file: string, config: Config, emit: Listener): string[] {
  return cleanPaths(readText(file, emit).split('\n'), file, config, true);
}

/** A step such as `/cart#checkout:2` stands for its journey's first page, so that `failures.txt` runs it again. */
export function findJourneyOfStep(line: string, { journeys }: Config): Journey | undefined {
  const name = /^[^\s#]+#(.+):\d+$/.exec(line)?.[1];
  return journeys?.list.find((journey) => journey.name === name);
}

/** Takes paths as people list them: with blank lines, comments, quotes, repeats and whole URLs. */
export function cleanPaths(lines: string[], source: string, config: Config, isFile = false): string[] {
  const bases = SIDES.map((side) => config.sites[side].address)
    .filter((address) => address.kind === 'url')
    .map((address) => address.base);
  const paths = lines.flatMap((line, index) => {
    const entry = (findJourneyOfStep(line.trim(), config)?.path ?? line)
      .trim()
      .replace(/(?:^|\s+)#.*/s, '')
      .replace(/^"(.*)"$/s, '$1')
      .replace(/#.*/s, '')
      .trim();
    if (!entry) return [];
    const location = isFile ? `${source}:${index + 1}` : source;
    if (/[\t\n]/.test(entry)) throw new SiteDiffError(`${location}: holds a tab or a line break; list one path a line`);
    if (!/^https?:\/\//i.test(entry)) return [entry.startsWith('/') ? entry : `/${entry}`];
    const url = URL.canParse(entry) ? new URL(entry) : undefined;
    const path = url && findPathOnClosestSite(url, bases);
    if (path) return [path + url.search];
    const shown = url ? url.origin + url.pathname : 'the URL';
    throw new SiteDiffError(`${location}: ${shown} is on neither site. List its path alone.`);
  });
  if (paths.length === 0) throw new SiteDiffError(`${source}: lists no paths, so there is nothing to compare`);
  return uniquePaths(paths);
}
