// Finds the generated names that a rebuild has merely replaced. Each needs proof that it names a file, a style or the
// build. A rename is one to one, and neither build contains the other's name, so builds that differ only by renames
// work alike.

import { type Pair, SIDES } from '../../../base/sides.js';
import { type ComparedFile, findRenamedFiles } from './find-changed-url-hashes.js';
import { toCommentForm, toSvelteKitGlobal, URL_WITH_BUILD_ID } from './find-framework-build-ids.js';
import { type RenameCandidate, selectOneToOne } from './find-rename-candidates.js';
import { type NameUse, STYLE_KINDS, toUseKey, type UseKind } from './name-usage-types-and-helpers.js';
import type { Renames } from './restore-old-generated-names.js';
import { findOldChunkHash, readTableEntry, renameUrl } from './restore-old-hashes-in-url.js';

/** What one side's page and files hold. */
export interface SideEvidence {
  hasWord(word: string): boolean;
  /** Whether a stylesheet defines the name, given as a use's key. */
  defines(key: string): boolean;
  /** Whether the word is in the folder's listing, as a build's id or as the hash of a chunk of another page. */
  isListed(word: string): boolean;
}

export interface RenameSearch {
  /** From the texts of the page and its files. */
  candidates: RenameCandidate[];
  files: ComparedFile[];
  buildId?: RenameCandidate;
  sides: Pair<SideEvidence>;
  /** The after side's uses that the before side may lack. */
  uses: NameUse[];
  getUrlPrefixes(): Set<string>;
}

/** Services read these from a URL or a class, whatever else they name. */
const SERVICE_ID = /^(?:(?:G|GT|GTM|UA|AW|DC)-[A-Z\d-]+$|[prs]k_(?:live|test)_|AIza|wistia_async_)/;

/** The kinds of use in which the candidate is proven to be a generated name. */
function findProvenKinds({ old, now }: RenameCandidate, sides: Pair<SideEvidence>): UseKind[] {
  const words = { before: old, after: now };
  const kinds: UseKind[] = STYLE_KINDS.filter((kind) =>
    SIDES.every((side) => sides[side].defines(toUseKey({ kind, text: words[side] }))),
  );
  if (kinds.length > 0) kinds.push('style');
  if (SIDES.every((side) => words[side].startsWith('__sveltekit_'))) kinds.push('global');
  if (SIDES.every((side) => sides[side].hasWord(toSvelteKitGlobal(words[side])))) kinds.push('version');
  return kinds;
}

export function findRenames({ candidates, files, buildId, sides, uses, getUrlPrefixes }: RenameSearch): Renames {
  const isAllowed = ({ old, now, hashes }: RenameCandidate): boolean =>
    ![old, now].some((word) => SERVICE_ID.test(word)) &&
    ![old, hashes[0]].some(sides.after.hasWord) &&
    ![now, hashes[1]].some(sides.before.hasWord);
  const renamedFiles = findRenamedFiles(files, isAllowed);
  const build = buildId && isAllowed(buildId) ? buildId : undefined;

  const names = new Map<string, string>();
  const listed = new Map<string, string>();
  for (const candidate of selectOneToOne(candidates.filter(isAllowed))) {
    const { old, now } = candidate;
    for (const kind of findProvenKinds(candidate, sides)) names.set(toUseKey({ kind, text: now }), old);
    if (sides.before.isListed(old) && sides.after.isListed(now)) listed.set(now, old);
  }
  if (build) {
    names.set(toUseKey({ kind: 'build', text: build.now }), build.old);
    names.set(toUseKey({ kind: 'comment', text: toCommentForm(build.now) }), toCommentForm(build.old));
  }

  const findOldText = (use: NameUse): string | undefined => {
    const { kind, text } = use;
    if (kind === 'url') {
      const url = renameUrl(text, renamedFiles, getUrlPrefixes) ?? text;
      return build && URL_WITH_BUILD_ID.test(url) ? url.replaceAll(build.now, build.old) : url;
    }
    if (kind !== 'entry') return names.get(toUseKey(use));
    const entry = readTableEntry(text);
    const mayNameChunk = /^\d+$|\.\w+$/.test(entry.key);
    const old = findOldChunkHash(entry, renamedFiles) ?? (mayNameChunk ? listed.get(entry.hash) : undefined);
    return old && text.slice(0, -entry.hash.length) + old;
  };
  const renames: Renames = {};
  for (const use of uses) {
    const old = findOldText(use);
    if (old && old !== use.text) renames[toUseKey(use)] = old;
  }
  return renames;
}
