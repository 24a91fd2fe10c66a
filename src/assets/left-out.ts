import type { Pair } from '../base/sides.js';
import { listSome, plural } from '../base/text.js';
import { allLinks, isPresent, type Loads } from './loads.js';
import { type AssetReach, whyUnread } from './reach.js';

/** Says which files were not compared. */
export function leftOutOf(pages: Iterable<Pair<Loads>>, reach: AssetReach): string[] {
  const names = { foreign: new Set<string>(), excluded: new Set<string>(), missing: new Set<string>() };
  for (const { before, after } of pages) {
    for (const { name, isGuess } of [...allLinks(before), ...allLinks(after)]) {
      const files = [before.files[name], after.files[name]];
      const reason = whyUnread(name, reach) ?? (files.every((file) => file && !isPresent(file)) && 'missing');
      if (reason && (!isGuess || reason === 'excluded')) names[reason].add(name);
    }
  }
  const hosts = [...new Set(Array.from(names.foreign, (name) => new URL(name).host))].sort();
  const count = (own: Set<string>): string => plural(own.size, 'file');
  const some = (own: Set<string>): string => listSome([...own].sort());
  return [
    hosts.length > 0 &&
      `Not compared: ${count(names.foreign)} on ${listSome(hosts, 5)}. Name a host in settings.asset_hosts to compare its files.`,
    names.excluded.size > 0 &&
      `Not compared: ${count(names.excluded)} that settings.asset_exclude names (${some(names.excluded)}).`,
    names.missing.size > 0 && `Not compared: ${count(names.missing)} that both sides lack (${some(names.missing)}).`,
  ].filter((line) => line !== false);
}
