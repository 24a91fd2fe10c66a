// A new `<script src="/vat.js">` says nothing about what the script does. So the change that names a new file carries a
// digest of that file, and accepting the change covers only that content.

import { groupBy } from '../../base/group-by.js';
import { contentHash } from '../../base/hash.js';
import { decodeOrKeep, withoutQuery } from '../../base/url-paths.js';
import type { Change, ChangeLocation } from '../../compare/change.js';
import { fingerprint } from '../../compare/locate-change.js';
import type { PageChanges } from '../../compare/merge-edits-into-changes.js';
import { parseStyleRules } from '../../css/flatten-stylesheet-into-rules.js';
import { withoutGenerated } from '../../noise/detect-build-hashes-in-names.js';
import type { AssetLink } from '../../subresources/asset-reference-types.js';
import type { FileRules } from './apply-rules-to-files.js';
import type { AssetList } from './asset-list-format.js';
import { getBaseName, hasUsableType, isPresent } from './asset-list-format.js';
import type { AssetContext } from './diff-files-of-page.js';
import { unlessTooDeep } from './diffs/catch-stack-overflow.js';
import { ruleKey } from './diffs/diff-css.js';
import { MAX_CHARACTERS } from './diffs/diff-scripts.js';
import { toCanonicalKeys } from './diffs/scripts-equal-up-to-renaming.js';
import type { FormerChange } from './diffs/style-edit.js';
import { tokenizeScript } from './diffs/tokenize-script.js';
import type { FileCache } from './file-analysis-cache.js';
import type { FilePair } from './pair-before-and-after-files.js';

interface DigestContext {
  files: AssetList['files'];
  cache: FileCache;
  rules: FileRules;
}

/** Code without its comments, layout and minified names, which count in no other file either. */
function withoutFormatting(text: string, { role }: AssetLink): unknown {
  if (role === 'stylesheet') return parseStyleRules(text).map(ruleKey);
  const isScript = (role === 'script' || role === 'module') && 2 * text.length <= MAX_CHARACTERS;
  const tokens = isScript ? tokenizeScript(text, role === 'module') : undefined;
  return tokens && toCanonicalKeys(tokens);
}

function digestFile(link: AssetLink, { files, cache, rules }: DigestContext): string {
  const file = files[link.name];
  if (!isPresent(file)) return 'missing';

  if (!cache.isText(link.role, file)) return file.hash;
  const links = { before: link, after: link };
  return cache.digests.get(JSON.stringify([link.role, file.hash, file.type, rules.identify(links, file)]), () => {
    const content = cache.load(file);
    const text = rules.readTexts(links, { before: content, after: content }).after;
    const meaning = unlessTooDeep(() => withoutFormatting(text, link)) ?? text;
    return contentHash(JSON.stringify([meaning, hasUsableType(link.role, file)]));
  });
}

/** A digest of the files after the rules, with all that they load. `skipped` are files that are compared anyway. */
export function digestFiles(
  links: AssetLink[],
  context: DigestContext,
  skipped: ReadonlySet<string> = new Set(),
): string {
  const reached = new Map(links.map((link) => [link.name, link]));
  for (const { name } of reached.values()) {
    const file = context.files[name];
    for (const inner of (isPresent(file) && file.links) || [])
      if (!reached.has(inner.name) && !skipped.has(inner.name)) reached.set(inner.name, inner);
  }
  const read = [...reached.values()].filter(({ name }) => context.files[name]);
  return fingerprint(read.map((link) => `${withoutGenerated(withoutQuery(link.name))} ${digestFile(link, context)}`));
}

/** The changes that bring a new file in. Where none spells its name, as for a computed URL, it may be any nearby. */
function findIntroducingChanges({ after, parent }: FilePair, changes: Change[]): Change[] {
  const { name } = after as AssetLink;
  const baseName = getBaseName(name);
  const mayNameIt = ({ after: value, isCut }: Change): boolean =>
    value !== null &&
    (isCut || (!!baseName && [baseName, decodeOrKeep(baseName)].some((word) => value.includes(word))));
  const candidates = [
    changes.filter((change) => change.file === name || mayNameIt(change)),
    changes.filter(({ file }) => parent && file === parent.after.name),
    changes.filter(({ kind }) => kind === 'script' || kind === 'data'),
    changes,
  ];
  return candidates.find(({ length }) => length > 0) ?? [];
}

/**
 * Gives the locations of a page's changes, with a `content` digest for those that bring in new files. `formerChanges`
 * get theirs too, as they were accepted with it.
 */
export function tieToNewFiles(
  { changes, spots }: Pick<PageChanges, 'changes' | 'spots'>,
  { assets, cache, rules }: AssetContext,
  formerChanges: ReadonlySet<Change>,
): ChangeLocation[][] {
  const { files } = assets.loads.after;
  const isNew = ({ before, after }: FilePair): boolean => {
    const file = after && files[after.name];
    if (!file) return false;
    if (!before) return isPresent(file) || !after.isGuess;
    const old = assets.loads.before.files[before.name];
    return !!old && !isPresent(old) && isPresent(file);
  };
  const added = assets.pairs.filter(isNew);
  if (added.length === 0) return spots;
  const paired = new Set(
    assets.pairs.flatMap((pair) => (pair.before && pair.after && !isNew(pair) ? [pair.after.name] : [])),
  );
  const createDigestAdder = (candidates: Change[]): ((id: string, location: ChangeLocation) => ChangeLocation) => {
    const introduced = groupBy(
      added.flatMap((pair) =>
        findIntroducingChanges(pair, candidates).map(({ id }) => ({ id, link: pair.after as AssetLink })),
      ),
      ({ id }) => id,
    );
    const digests = new Map(
      Array.from(introduced, ([id, all]) => [
        id,
        digestFiles(
          all.map(({ link }) => link),
          { files, cache, rules },
          paired,
        ),
      ]),
    );
    return (id, location) => (digests.has(id) ? { ...location, content: digests.get(id) } : location);
  };
  const tie = createDigestAdder(changes);
  const unreplaced = changes.filter((_, index) => !spots[index].every((location) => location.formerChanges));
  const tieFormer = formerChanges.size > 0 ? createDigestAdder([...unreplaced, ...formerChanges]) : tie;
  return changes.map(({ id }, index) =>
    spots[index].map((location) => {
      const former = location.formerChanges?.map(
        ([formerId, at]): FormerChange => [formerId, at && tieFormer(formerId, at)],
      );
      return { ...tie(id, location), ...(former && { formerChanges: former }) };
    }),
  );
}
