import { KINDS } from '../aspects/change-kinds.js';
import { SiteDiffError } from '../base/errors.js';
import { listSome } from '../base/text-helpers.js';
import type { Change } from '../compare/change.js';
import type { Run } from '../review/results-file.js';
import { matchesPath } from '../sanitize/rules-for-path.js';
import type { BodyStore } from '../snapshot/body-store.js';
import {
  type AcceptableChange,
  describeRule,
  explainNoRule,
  type RuleAdvice,
} from './rule-command/describe-offered-rule.js';
import { RuleSearch } from './rule-command/search-narrowest-rule.js';
import { isRestOfPage } from './rule-command/try-rule-on-page.js';
import { ruleFromAspects } from './rule-command/try-rules-for-non-html-changes.js';
import { buildExactPathPattern } from './writing/build-page-path-regex.js';
import { formatYaml } from './writing/format-rules-as-yaml.js';

export type { RuleAdvice };

const TOO_MANY =
  'This stands for all the changes past the limit for one page. Rules for those that are listed make room.';

const NONE_WORKED = 'No rule was found that hides this change, lets what is around it count and causes no new change.';

/** The narrowest rule that hides a change in this and later runs, tried on the stored pages. `id` may be a prefix. */
export function ruleForChange(
  run: Run,
  bodies: BodyStore,
  id: string,
  commandLine: (words: string) => string,
): RuleAdvice {
  const known = findChange(run, id);
  const change = { ...known, acceptCommand: commandLine(`accept ${known.id}`) };
  if (change.kind === 'page-added' || change.kind === 'page-removed') return offerExclusion(change, run);
  const offered = ruleFromAspects(run, bodies, change);
  if (offered) return offered;
  const reason = isRestOfPage(change) ? TOO_MANY : KINDS[change.kind].noRule;
  const found = reason ? undefined : new RuleSearch(run, bodies, change).find();
  return found ? describeRule(found, change, run) : explainNoRule(change, reason ?? NONE_WORKED);
}

function findChange({ changes }: Run, written: string): Change {
  const start = written.trim().toLowerCase();
  const fitting = start.length >= 4 ? changes.filter(({ id }) => id.startsWith(start)) : [];
  if (fitting.length === 1) return fitting[0];
  if (fitting.length > 1)
    throw new SiteDiffError(`"${written}" fits several changes: ${listSome(fitting.map(({ id }) => id))}`);
  throw new SiteDiffError(`No change in the last diff has the id "${written}".`);
}

function offerExclusion(change: AcceptableChange, { pages }: Run): RuleAdvice {
  const { id, acceptCommand } = change;
  const paths = pages.filter(({ changes }) => changes.includes(id)).map(({ path }) => path);
  const pattern = { source: buildExactPathPattern(paths), flags: '' };
  const excluded = pages.filter(({ path }) => matchesPath(pattern, path));
  if (!paths.every((path) => excluded.some((page) => page.path === path))) return explainNoRule(change, NONE_WORKED);
  const others = excluded.filter(({ path }) => !paths.includes(path));
  return {
    id,
    yaml: formatYaml({ settings: { exclude: [pattern.source] } }, 'pasting'),
    summary: [
      'Paste this into sitediff.yaml. If the file has "settings" or "exclude" already, add to those.',
      'It keeps the page out of a crawl, with any page that only it links to. Take the path out of paths.txt or "paths" as well, or "diff" goes on asking for it.',
      others.length > 0
        ? `It also matches ${listSome(others.map(({ path }) => path))}.`
        : 'It matches no other path of this run.',
      'Beside "exclude", an "include" setting lists exceptions and no longer limits the crawl.',
      `If the page came or went on purpose, "${acceptCommand}" lets that pass.`,
    ],
    alsoHides: [...new Set(others.flatMap(({ changes }) => changes))],
    unchangedPlaces: others.filter(({ outcome }) => outcome === 'unchanged').length,
    isSampled: false,
  };
}
