import { type Pair, SIDES } from '../../base/sides.js';
import { listSome, plural } from '../../base/text-helpers.js';
import { withoutTokens } from '../../crawl/detect-state-changing-links.js';
import { hasGeneratedPart, LIKELY_HASH } from '../../noise/detect-build-hashes-in-names.js';
import { type ContentStore, loadContent } from '../../snapshot/save-and-load-aspect-records.js';
import type { AssetLink } from '../../subresources/asset-reference-types.js';
import { type AssetAllowlist, findExclusionReason } from '../../subresources/host-allowlist-and-excludes.js';
import { type AssetList, allLinks, getBaseName, isPresent, type LoadedFile } from './asset-list-format.js';
import { findCounterpart, isAnswering } from './diff-feed-form-media-statuses.js';
import { pairFiles } from './pair-before-and-after-files.js';
import { matchRevisions } from './reconcile-old-asset-lists.js';
import { wasRefused } from './report-integrity-failures.js';

const REASONS = {
  excluded: 'that settings.asset_exclude names',
  acting: 'whose fetching might log out or change the site',
  redirected: 'whose redirects were not followed',
  missing: 'that both sides lack',
  refused: 'that both sides refuse to give',
  replaced: 'for which both sides give an HTML page',

  silent: 'with no answer now, and none stored from before',
  unstored: 'that the baseline lacks, as an earlier release of SiteDiff stored it',
};

type SkipReason = keyof typeof REASONS | 'foreign' | 'misfit';

type Skip = [reason: SkipReason, name: string];

const isRedirected = (file: LoadedFile | undefined): boolean => !!file && !isPresent(file) && !!file.redirectsTo;

function classifyStatuses(statuses: number[]): SkipReason {
  if (statuses.some((status) => status === 404 || status === 410)) return 'missing';
  return statuses.every((status) => status === 200) ? 'replaced' : 'refused';
}

/** Any string may look like a file, but a hash comes from a build. The same file elsewhere means a wrong base. */
function isLikelyLoaded({ name, isGuess }: AssetLink, { files }: AssetList): boolean {
  if (!isGuess) return true;
  const baseName = getBaseName(name);
  const isFoundElsewhere = Object.keys(files).some(
    (other) => getBaseName(other) === baseName && isPresent(files[other]),
  );
  return (hasGeneratedPart(baseName) || LIKELY_HASH.test(`/${baseName}`)) && !isFoundElsewhere;
}

function* findUnreadFiles(sides: Pair<AssetList>, allowlist: AssetAllowlist): Iterable<Skip> {
  for (const { name, isGuess, mayAct } of [...new Set([sides.before, sides.after])].flatMap(allLinks)) {
    const unread = findExclusionReason(name, allowlist);
    if (unread && !(unread === 'foreign' && isGuess)) yield [unread, name];
    const files = SIDES.map((side) => sides[side].files[name]);
    if (unread || files.some(isPresent)) continue;
    if (mayAct && !files.some(Boolean)) yield ['acting', name];
    if (files.some(isRedirected)) yield ['redirected', name];
  }
}

/** The files that fail on both sides. They are paired, because a hash gives a file another name on each side. */
function* findFailingFiles(sides: Pair<AssetList>, allowlist: AssetAllowlist, store: ContentStore): Iterable<Skip> {
  if (!sides.after.misfits && Object.values(sides.after.files).every(isPresent)) return;
  const certain = new Set(
    SIDES.flatMap((side) => allLinks(sides[side]).flatMap(({ name, isGuess }) => (isGuess ? [] : name))),
  );
  for (const { before, after } of pairFiles(sides, () => 0)) {
    if (!before || !after || findExclusionReason(after.name, allowlist)) continue;
    const links = { before, after };
    if (sides.after.misfits?.[after.name] && wasRefused(links, sides, (record) => loadContent(store, record)))
      yield ['misfit', after.name];
    const statuses = SIDES.flatMap((side) => {
      const file = sides[side].files[links[side].name];
      return file && !isPresent(file) && !isRedirected(file) ? [file.missing] : [];
    });
    const isMeant = certain.has(after.name) || SIDES.some((side) => isLikelyLoaded(links[side], sides[side]));
    if (statuses.length === SIDES.length && isMeant) yield [classifyStatuses(statuses), after.name];
  }
}

function* findUncheckedTargets({ before, after }: Pair<AssetList>, allowlist: AssetAllowlist): Iterable<Skip> {
  for (const target of after.targets ?? []) {
    const { name, answer, isGuess } = target;
    const unread = findExclusionReason(name, allowlist);
    if (unread || target.mayAct) yield [unread ?? 'acting', name];
    else if (answer?.leadsTo) yield ['redirected', name];
    else if (answer && !isAnswering(answer) && !isGuess) {
      const old = findCounterpart(target, after, before)?.answer;
      if (!old) yield ['silent', name];
      else if (!isAnswering(old)) yield [classifyStatuses([old.status, answer.status]), name];
    }
  }
}

/** What only the newer of two lists has. */
function* findUnmatched(sides: Pair<AssetList>, matched: Pair<AssetList>): Iterable<Skip> {
  if (sides === matched) return;
  const side = sides.after.revision ? 'after' : 'before';
  for (const [name, file] of Object.entries(sides[side].files))
    if (!matched[side].files[name] && isPresent(file)) yield ['unstored', name];
  for (const { name, isGuess } of allLinks(sides[side]))
    if (!matched[side].files[name] && !isGuess && 'missing' in (sides[side].files[name] ?? {})) yield ['silent', name];
  for (const { name, answer } of sides[side].targets ?? []) if (answer && isAnswering(answer)) yield ['unstored', name];
}

/** Says which files were not compared. */
export function describeSkippedFiles(
  pages: Iterable<Pair<AssetList>>,
  allowlist: AssetAllowlist,
  browserLoaded: ReadonlySet<string>,
  store: ContentStore,
): string[] {
  const names = new Map<SkipReason, Set<string>>();
  let hasAnyFile = browserLoaded.size > 0;
  for (const sides of pages) {
    hasAnyFile ||= Object.values(sides).some(({ files }) => Object.values(files).some(isPresent));
    const matched = matchRevisions(sides);
    const skips = [
      ...findUnreadFiles(sides, allowlist),
      ...findFailingFiles(matched, allowlist, store),
      ...findUncheckedTargets(sides, allowlist),
      ...findUnmatched(sides, matched),
    ];
    for (const [reason, name] of skips)
      if (!(reason === 'foreign' && browserLoaded.has(name)))
        names.set(reason, (names.get(reason) ?? new Set<string>()).add(name));
  }
  const listNames = (reason: SkipReason): string[] => Array.from(names.get(reason) ?? [], withoutTokens).sort();
  const misfits = listNames('misfit');
  const lines = Object.entries(REASONS).flatMap(([reason, words]) => {
    const fileNames = listNames(reason as SkipReason);
    return fileNames.length > 0
      ? [`Not compared: ${plural(fileNames.length, 'file')} ${words} (${listSome(fileNames)}).`]
      : [];
  });
  return [
    ...(names.size > 0 && !hasAnyFile ? ['None of the files that the pages load was compared.'] : []),
    ...describeThirdPartyFiles([...(names.get('foreign') ?? [])], allowlist),
    ...lines,
    ...(misfits.length > 0
      ? [
          `On both sides, browsers refuse ${plural(misfits.length, 'file')} for a wrong integrity attribute (${listSome(misfits)}).`,
        ]
      : []),
  ];
}

function describeThirdPartyFiles(names: string[], { ownBases }: AssetAllowlist): string[] {
  if (names.length === 0) return [];
  const hosts = listSome([...new Set(names.map((name) => new URL(name).host))].sort(), 5);
  const advice = ownBases ? ', as other_hosts is false' : '. Name a host in settings.asset_hosts to compare its files';
  return [`Not compared: ${plural(names.length, 'file')} on ${hosts}${advice}.`];
}
